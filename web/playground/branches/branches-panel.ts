import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Branch, RemoteInfo } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { problemOf } from '../problem.ts';
import { counted, visible, visibleLine } from '../text.ts';
import type { Choice } from '../work/action.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { briefDate } from '../history/dates.ts';
import { deleteBranch, localName, mergeBranch, rebaseOnto, shortRef } from './branch-actions.ts';
import './branch-bar.ts';
import { addRemote, askToRename, changeUrl, newBranch, publishSomewhere } from './forms.ts';
import { deleteOnRemote, fetchFrom } from './remote-actions.ts';
import { listBranches, localNames, readTimes, switchActionOf } from './switcher.ts';

/** In each list. The filter finds the rest. */
const MOST_ROWS = 60;

const styles = css`
  .bar input {
    flex: 1 1 140px;
    max-width: 320px;
    padding-block: 3px;
  }
  switchyard-branch-bar {
    flex: 1;
  }
  .lists {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 18px 32px;
    align-items: start;
    padding: 14px 12px;
  }
  .caption {
    padding: 0 6px 4px;
  }
  li {
    display: flex;
    gap: 8px;
    align-items: center;
    padding: 5px 6px;
    border-top: 1px solid var(--rule);
  }
  li[aria-current] {
    background: var(--link-wash);
  }
  li .grow {
    display: grid;
  }
  small {
    color: var(--soft);
    font-size: 12.5px;
  }
  .standing {
    flex: none;
  }
  .more {
    padding-inline: 6px;
  }
  .far {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 18px;
  }
  @container (width >= 900px) {
    .lists {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
  }
`;

/** Every branch and remote, with what can be done to each. */
class BranchesPanel extends WorkPanel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = {
    branches: { state: true },
    filter: { state: true },
    problem: { state: true },
  };
  declare private branches: readonly Branch[] | undefined;
  declare private filter: string | undefined;
  declare private problem: string | undefined;
  private times: ReadonlyMap<string, number> = new Map();
  private readFor: Snapshot | undefined;

  override willUpdate(): void {
    const { snapshot } = this.session;
    if (this.hidden || snapshot === undefined || snapshot === this.readFor) return;
    this.readFor = snapshot;
    void this.read(snapshot);
  }

  override render(): TemplateResult {
    const { work } = this;
    const { snapshot } = this.session;
    if (snapshot === undefined) return html`<p class="empty">There is no repository here.</p>`;
    const filter = this.filter?.trim().toLowerCase() ?? '';
    const shown = (this.branches ?? []).filter(({ name }) => name.toLowerCase().includes(filter));
    const setFilter = (event: Event): unknown => (this.filter = (event.target as HTMLInputElement).value);
    return html`
      ${work.teaches ? html`<div class="bar"><switchyard-branch-bar .session=${this.session}></switchyard-branch-bar></div>` : nothing}
      <div class="bar">
        <input type="search" aria-label="Filter branches" placeholder="Filter branches" @input=${setFilter} />
        ${work.button({ label: 'New branch', choose: () => newBranch(work) })}
        ${work.button({ label: 'Add remote', choose: () => addRemote(work) })}
      </div>
      <div class="scroller">
        ${this.problem ? html`<p class="alert" role="alert">${visible(this.problem)}</p>` : nothing}
        <div class="lists" ?hidden=${this.branches === undefined}>
          ${this.list(
            'Branches',
            shown.filter(({ remote }) => !remote),
            snapshot,
          )}
          <div class="far">
            <section>
              <h2 class="caption">Remotes</h2>
              <ul aria-label="Remotes">
                ${snapshot.remotes.map((remote) => this.remoteRow(remote))}
                ${snapshot.remotes.length === 0 ? html`<li class="soft">None. Add one to keep a copy on a server.</li>` : nothing}
              </ul>
            </section>
            ${this.list(
              'Remote branches',
              shown.filter(({ remote }) => remote),
              snapshot,
            )}
          </div>
        </div>
      </div>
    `;
  }

  private async read(snapshot: Snapshot): Promise<void> {
    try {
      const [branches, times] = await Promise.all([listBranches(this.work), readTimes(this.work)]);
      if (snapshot !== this.readFor) return;
      this.branches = branches;
      this.times = times;
      this.problem = undefined;
    } catch (error) {
      this.problem = problemOf(error);
    }
  }

  private list(title: string, branches: readonly Branch[], snapshot: Snapshot): TemplateResult {
    const locals = localNames(this.branches ?? []);
    const left = branches.length - MOST_ROWS;
    return html`<section>
      <h2 class="caption">${title}</h2>
      <ul aria-label=${title}>
        ${repeat(
          branches.slice(0, MOST_ROWS),
          ({ ref }) => ref,
          (branch) => this.row(branch, locals, snapshot),
        )}
        ${left > 0 ? html`<li class="soft">And ${counted(left, 'other')}, which the filter finds.</li>` : nothing}
        ${branches.length === 0 ? html`<li class="soft">${this.filter ? 'None matches.' : 'None yet.'}</li>` : nothing}
      </ul>
    </section>`;
  }

  private row(branch: Branch, locals: ReadonlySet<string>, snapshot: Snapshot): TemplateResult {
    const remotes = snapshot.remotes.map(({ name }) => name);
    const isHere = (branch.remote ? localName(branch, remotes) : branch.name) === snapshot.head.branch;
    const time = this.times.get(branch.ref);
    return html`<li aria-current=${branch.current ? 'true' : nothing}>
      <span class="grow">
        <b class="clip">${visibleLine(branch.name)}</b>
        <small class="clip"
          >${time ? `${briefDate({ time })} – ` : ''}${visibleLine(branch.subject ?? '')}</small
        >
      </span>
      <small class="standing">${standingOf(branch)}</small>
      ${isHere ? nothing : this.work.button(switchActionOf(branch, locals, remotes), { content: 'Switch' })}
      ${this.menuButton(branch.name, () => this.choicesFor(branch, snapshot))}
    </li>`;
  }

  private choicesFor(branch: Branch, { head, history, remotes }: Snapshot): Choice[] {
    const { work } = this;
    const { name, ref, current, tracking } = branch;
    const here = head.branch ?? 'HEAD';
    const isAmbiguous = name.startsWith('-') || history.labels.filter((it) => it.name === name).length > 1;
    const choices: Choice[] = [];
    if (!current) choices.push(mergeBranch(branch, here, isAmbiguous), rebaseOnto(branch, here, isAmbiguous));
    choices.push({ label: 'New branch from here…', choose: () => newBranch(work, isAmbiguous ? ref : name) });
    if (work.navigation.has('history'))
      choices.push({
        label: 'Show in History',
        choose: () => work.navigation.show({ panel: 'history', commit: branch.oid }),
      });
    if (branch.remote) {
      const remote = remotes.findLast((it) => name.startsWith(`${it.name}/`))?.name;
      return remote === undefined ? choices : [...choices, deleteOnRemote(branch, remote)];
    }
    if (tracking === undefined || tracking.gone)
      choices.push({ label: 'Publish', choose: () => publishSomewhere(work, name) });
    choices.push({ label: 'Rename…', choose: () => askToRename(work, name) });
    return current ? choices : [...choices, deleteBranch(name)];
  }

  private remoteRow(remote: RemoteInfo): TemplateResult {
    const { name, url } = remote;
    const choices = (): Choice[] => [
      { label: 'Change its URL…', choose: () => changeUrl(this.work, remote) },
      { label: `Remove ${name}`, argv: ['remote', 'remove', '--', name], confirm: 'always' },
    ];
    return html`<li>
      ${icon('remote')}
      <span class="grow">
        <b class="clip">${visibleLine(name)}</b>
        <small class="clip">${visibleLine(url.replace(/\/\/[^/]*@/, '//'))}</small>
      </span>
      ${this.work.button({ ...fetchFrom(name), label: `Fetch ${name}` }, { content: 'Fetch' })}
      ${this.menuButton(name, choices)}
    </li>`;
  }

  private menuButton(name: string, choices: () => Choice[]): TemplateResult {
    const label = `More for ${visibleLine(name)}`;
    const open = (event: Event): void =>
      this.work.menu({ label, opener: event.currentTarget as HTMLElement, choices: choices() });
    return html`<button class="button more" aria-label=${label} aria-haspopup="menu" @click=${open}>
      ${icon('more')}
    </button>`;
  }
}

function standingOf({ remote, tracking }: Branch): string {
  if (remote) return '';
  if (tracking === undefined) return 'not published';
  if (tracking.gone) return `${visibleLine(shortRef(tracking.upstream))} is gone`;
  const parts = [
    tracking.ahead > 0 && `${tracking.ahead} ahead`,
    tracking.behind > 0 && `${tracking.behind} behind`,
  ];
  return parts.filter(Boolean).join(', ') || 'up to date';
}

define('switchyard-branches', BranchesPanel);
