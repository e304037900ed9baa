import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { StashEntry } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import '../diff/file-diff.ts';
import { ROW_HEIGHT, type ListedFile } from '../diff/file-list.ts';
import { briefDate, fullDate } from '../history/dates.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { messageOf, visibleLine } from '../text.ts';
import '../work/splitter.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { changesStyles } from './changes-styles.ts';
import './commit-box.ts';
import { discard, pathspec, stage, unstage } from './file-actions.ts';
import { findSpot, groupsOf, spotAfter, type Group, type Spot } from './groups.ts';
import { fileActions, lineActions, stagingAll, waysFrom } from './staging.ts';
import { askToStash } from './stash-actions.ts';
import './stash-view.ts';

const TITLES = { conflicts: 'Conflicts', unstaged: 'Unstaged', staged: 'Staged' };
const LIST_NAMES = { conflicts: 'Conflicted files', unstaged: 'Unstaged files', staged: 'Staged files' };
const SIDES = { unstaged: { untracked: true }, staged: { staged: true } };

/** All that is not committed: conflicts, unstaged and staged files, and stashes. One of them is shown beside the lists. */
class ChangesPanel extends WorkPanel {
  static override styles = [panelStyles, changesStyles];

  private snapshot: Snapshot | undefined;
  private groups = groupsOf(undefined);
  private stashes: readonly StashEntry[] = [];
  private spot: Spot | undefined;
  /** The commit of the stash that is shown in place of a file. */
  private shownStash: string | undefined;
  /** The conflict view brings the editor with it, so it is loaded when there first is a conflict. */
  private conflictCode: Promise<unknown> | undefined;
  private problem: string | undefined;

  override willUpdate(): void {
    if (this.hidden) return;
    const { snapshot } = this.session;
    if (snapshot !== this.snapshot) {
      const hadConflicts = this.groups.conflicts.length > 0;
      this.snapshot = snapshot;
      this.groups = groupsOf(snapshot?.status);
      const hasNewConflicts = !hadConflicts && this.groups.conflicts.length > 0;
      if (hasNewConflicts) this.shownStash = undefined;
      this.spot = spotAfter(this.groups, hasNewConflicts ? undefined : this.spot);
      void this.readStashes();
    }
    const arrival = this.work.navigation.take('changes');
    const wanted = findSpot(this.groups, arrival?.path);
    if (wanted) this.show(wanted);
    if (arrival?.takesFocus) this.takeFocus();
  }

  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement;
    super.update(changed);
    if (focused && (!focused.isConnected || focused.matches(':disabled'))) this.takeFocus();
  }

  /** Once all is drawn, the list of the shown file takes the focus, or else the message. */
  private takeFocus(): void {
    const find = (selector: string): HTMLElement | null => this.renderRoot.querySelector(selector);
    void this.updateComplete.then(() =>
      (find(`switchyard-file-list.${this.spot?.group}`) ?? find('switchyard-commit-box'))?.focus(),
    );
  }

  override render(): TemplateResult {
    const { session, snapshot, work } = this;
    if (snapshot?.status === undefined) {
      const reason = snapshot
        ? 'A bare repository has no files to change.'
        : 'This directory is in no repository.';
      return html`<p class="empty">${visibleLine(session.problem ?? reason)}</p>`;
    }
    const { conflicts, unstaged, staged } = this.groups;
    return html`
      <div class="layout ${conflicts.length > 0 ? 'conflicted' : ''}" style="--row-height: ${ROW_HEIGHT}px">
        <div class="lists">
          ${conflicts.length > 0 ? this.drawGroup('conflicts', []) : nothing}
          ${this.drawGroup('unstaged', [
            work.button(discard(session, unstaged, true), {
              content: icon('undo'),
              class: 'button sign',
              disabled: unstaged.length === 0,
            }),
            work.button(stagingAll(work), { disabled: unstaged.length + conflicts.length === 0 }),
          ])}
          ${this.drawGroup('staged', [work.button(unstage(session, staged, true), { disabled: staged.length === 0 })])}
          ${this.drawStashes(snapshot)}
        </div>
        <switchyard-commit-box .session=${session} ?hidden=${this.hidden}></switchyard-commit-box>
        <switchyard-splitter name="changes" aria-label="Width of the lists"></switchyard-splitter>
        <div class="detail">${this.drawDetail(snapshot)}</div>
      </div>
    `;
  }

  private drawGroup(group: Group, buttons: TemplateResult[]): TemplateResult {
    const files = this.groups[group];
    const isShown = this.spot?.group === group && this.shownStash === undefined;
    const list = html`<switchyard-file-list
      class=${group}
      style="--rows: ${files.length}"
      label=${LIST_NAMES[group]}
      .files=${files}
      .selected=${isShown ? this.spot?.file.path : undefined}
      .actions=${fileActions(this.work)[group]}
      @choose=${({ detail }: CustomEvent<ListedFile>) => this.show(findSpot(this.groups, detail.path, group))}
      @keydown=${this.enterDetail}
    ></switchyard-file-list>`;
    return html`
      <div class="heading ${group} ${files.length === 0 ? 'unused' : ''}">
        ${drawTitle(TITLES[group], files.length)} ${buttons}
      </div>
      ${files.length > 0 ? list : nothing}
    `;
  }

  private drawStashes({ head }: Snapshot): TemplateResult {
    const { conflicts, unstaged, staged } = this.groups;
    const canStash = head.oid !== undefined && conflicts.length === 0 && unstaged.length + staged.length > 0;
    const stash = { label: 'Stash…', choose: () => askToStash(this.work, staged.length > 0) };
    const drawEntry = ({ commit, committer, message, name }: StashEntry): TemplateResult => {
      const show = (): void => {
        this.shownStash = commit;
        this.requestUpdate();
      };
      return html`<li>
        <button
          title="${name}, ${fullDate(committer)}"
          aria-current=${commit === this.shownStash}
          @click=${show}
        >
          <span class="grow clip">${visibleLine(message)}</span>
          <small class="soft" aria-hidden="true">${briefDate(committer)}</small>
        </button>
      </li>`;
    };
    return html`
      <div class="heading stashing">
        ${drawTitle('Stashes', this.stashes.length)} ${this.work.button(stash, { disabled: !canStash })}
      </div>
      <ul class="stashes" aria-label="Stashes">
        ${this.stashes.map(drawEntry)}
      </ul>
    `;
  }

  private drawDetail(snapshot: Snapshot): TemplateResult {
    const { session, spot, work } = this;
    const entry = this.stashes.find(({ commit }) => commit === this.shownStash);
    if (entry) return html`<switchyard-stash .session=${session} .entry=${entry}></switchyard-stash>`;
    if (spot === undefined)
      return html`<p class="empty">
        <b>Nothing to commit</b>Files that you change, add or delete are listed here.
      </p>`;
    const { group, file } = spot;
    if (group === 'conflicts') return this.drawConflict(snapshot, file);

    const buttons =
      group === 'staged'
        ? [work.button(unstage(session, [file]))]
        : [work.button(stage([file])), work.button(discard(session, [file]), { class: 'button danger' })];
    const openMenu = ({ currentTarget }: Event): void => {
      const argv = ['stash', 'push', '--include-untracked', '--', pathspec(file.path)];
      const choices = [...waysFrom(work, file), { label: 'Stash this file', argv }];
      work.menu({ label: 'More for this file', opener: currentTarget as HTMLElement, choices });
    };
    return html`<switchyard-diff
      .comparison=${{ git: session.git, top: snapshot.top, sides: SIDES[group] }}
      .file=${file}
      .version=${snapshot}
      .actions=${lineActions(work)[group]}
      @keydown=${this.leaveDetail}
    >
      <div class="file-buttons">
        ${buttons}
        <button class="button sign" aria-label="More for this file" aria-haspopup="menu" @click=${openMenu}>
          ${icon('more')}
        </button>
      </div>
    </switchyard-diff>`;
  }

  private drawConflict({ status }: Snapshot, { path }: ListedFile): TemplateResult {
    this.conflictCode ??= import('../conflicts/conflict-view.ts').catch((error: unknown) => {
      this.problem = `The view for conflicts could not be loaded: ${messageOf(error)}`;
      this.requestUpdate();
    });
    if (this.problem) return html`<p class="empty" role="alert">${this.problem}</p>`;
    const conflict = status?.conflicts.find((it) => it.path === path);
    return html`<switchyard-conflict
      .session=${this.session}
      .conflict=${conflict}
      ?hidden=${this.hidden}
    ></switchyard-conflict>`;
  }

  private show(spot: Spot | undefined): void {
    this.spot = spot;
    this.shownStash = undefined;
    this.requestUpdate();
  }

  /** The right arrow leads from a list to the file's lines, and Escape leads back. */
  private enterDetail({ key }: KeyboardEvent): void {
    if (key === 'ArrowRight') this.renderRoot.querySelector<HTMLElement>('.detail > *')?.focus();
  }

  private leaveDetail({ key, defaultPrevented }: KeyboardEvent): void {
    if (key !== 'Escape' || defaultPrevented) return;
    this.renderRoot.querySelector<HTMLElement>(`switchyard-file-list.${this.spot?.group}`)?.focus();
  }

  private async readStashes(): Promise<void> {
    const { snapshot } = this;
    const stashes = snapshot?.status ? await this.work.repo.stash.list().catch(() => []) : [];
    if (snapshot !== this.snapshot) return;
    this.stashes = stashes;
    if (!stashes.some(({ commit }) => commit === this.shownStash)) this.shownStash = undefined;
    this.requestUpdate();
  }
}

function drawTitle(title: string, count: number): TemplateResult {
  return html`<h2 class="caption grow clip">
    ${title} <span class="count">${count > 0 ? count.toLocaleString('en') : ''}</span>
  </h2>`;
}

define('switchyard-changes', ChangesPanel);
