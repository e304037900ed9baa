import { EditorView } from '@codemirror/view';
import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { mayMarkResolved } from '../conflicts/mark-resolved.ts';
import { leftoverMarkers } from '../conflicts/markers.ts';
import { NamedSides } from '../conflicts/named-sides.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { relativePath } from '../paths.ts';
import type { FileState } from '../session/file-states.ts';
import { Place } from '../session/place.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { gitLine } from '../shell/words.ts';
import { visibleLine } from '../text.ts';
import { workOf } from '../work/work.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { nameSides } from './conflicts.ts';
import { diffState, diffWords, type Side } from './diff-view.ts';
import './file-tree.ts';
import { MOST_BYTES, OpenFile } from './open-file.ts';

type Mode = 'edit' | Side;

const styles = css`
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(116px, 26%, 240px) minmax(0, 1fr);
    min-height: 0;
  }
  .files,
  .file {
    display: flex;
    flex-direction: column;
  }
  .files {
    border-right: 1px solid var(--rule);
  }
  .files > button {
    margin: 6px;
    justify-content: center;
  }
  switchyard-file-tree,
  .code {
    flex: 1;
    min-height: 0;
  }
  .bar {
    gap: 4px;
    padding-inline: 10px;
  }
  .bar b {
    flex-basis: 60px;
    font-size: 13.5px;
  }
  .sides {
    padding: 5px 10px;
    border-bottom: 1px solid var(--rule);
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .alert {
    margin: 6px;
  }
`;

/** The file tree, and one file to edit or to see the changes of. */
class EditorPanel extends Panel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = { mode: { state: true }, notice: { state: true } };
  declare private mode: Mode;
  declare private notice: string | undefined;

  private readonly sides = new NamedSides(this);
  private view: EditorView | undefined;
  private file: OpenFile | undefined;
  /** What the view shows, or is being brought to show. */
  private shown: { file?: OpenFile; mode?: Mode; snapshot?: Snapshot; patch?: string } = {};

  override willUpdate(): void {
    const { openPath, git } = this.session;
    if (openPath !== this.file?.path) {
      this.file = openPath ? new OpenFile(openPath, git.fs.promises, () => this.requestUpdate()) : undefined;
      this.mode = 'edit';
    }
    if (this.mode !== 'edit' && !this.sidesOf(this.state()).includes(this.mode)) this.mode = 'edit';
  }

  override firstUpdated(): void {
    const parent = this.renderRoot.querySelector('.code') as HTMLElement;
    this.view = new EditorView({ parent, root: this.renderRoot as ShadowRoot });
  }

  override updated(): void {
    const { file, mode, shown, view } = this;
    const { snapshot } = this.session;
    if (view) nameSides(view, this.sides.value);
    const isSame = file === shown.file && mode === shown.mode;
    if (file === undefined || view === undefined || (isSame && snapshot === shown.snapshot)) return;
    this.shown = { file, mode, snapshot, patch: isSame ? shown.patch : undefined };
    void (mode === 'edit' ? this.showText(file, view) : this.showDiff(mode, view));
  }

  override render(): TemplateResult {
    const { file, session } = this;
    const notice = file ? this.notice : 'Choose a file. Edits are saved as you type.';
    const suggestName = (): void => session.keyboard?.suggest('edit new-file.txt');
    return html`
      <div class="split">
        <div class="files">
          <switchyard-file-tree .session=${session}></switchyard-file-tree>
          <button class="button" ?hidden=${!session.keyboard} @click=${suggestName}>
            ${icon('plus')} New file
          </button>
        </div>
        <div class="file">
          ${file ? this.toolbar(file) : nothing}
          ${file?.saveFailure ? html`<p class="alert" role="alert">This edit is not saved: ${file.saveFailure}</p>` : nothing}
          ${notice ? html`<p class="empty">${visibleLine(notice)}</p>` : nothing}
          <div class="code" ?hidden=${notice !== undefined}></div>
        </div>
      </div>
    `;
  }

  private toolbar(file: OpenFile): TemplateResult {
    const state = this.state();
    const sides = this.sidesOf(state);
    const name = visibleLine(relativePath(this.session.snapshot?.top ?? '/', file.path));
    const modeButton = (mode: Mode): TemplateResult => html`
      <button class="button" aria-pressed=${mode === this.mode} @click=${() => (this.mode = mode)}>
        ${{ edit: 'Edit', unstaged: 'Unstaged', staged: 'Staged' }[mode]}
      </button>
    `;
    return html`
      <div class="bar">
        <b class="grow clip" title=${name}>${name}</b>
        ${sides.length > 0 ? (['edit', ...sides] as const).map(modeButton) : nothing}
        ${state ? this.fileActions(state) : nothing}
      </div>
      ${state?.kind === 'conflicted' ? this.legend() : nothing}
    `;
  }

  private legend(): TemplateResult | typeof nothing {
    if (this.sides.value === undefined) return nothing;
    const { ours, theirs, caution } = this.sides.value;
    return html`<p class="sides">
      Ours is <b>${visibleLine(ours.name)}</b>, and theirs is <b>${visibleLine(theirs.name)}</b>. ${caution}
    </p>`;
  }

  private async markResolved(path: string, line: string): Promise<void> {
    const conflicts = this.session.snapshot?.status?.conflicts.filter((it) => it.path === path) ?? [];
    // With nothing to ask, the line is entered at once, ahead of whatever is typed next.
    const text = this.notice === undefined ? this.view?.state.sliceDoc() : undefined;
    const isSettled = text !== undefined && leftoverMarkers(text).length === 0;
    if (isSettled || (await mayMarkResolved(workOf(this.session), conflicts))) await this.session.enter(line);
  }

  private fileActions({ path, kind, staged, unstaged }: FileState): TemplateResult[] {
    const button = (label: string, ...words: string[]): TemplateResult =>
      this.commandButton(label, gitLine(...words, '--', this.session.pathspec(path)));
    if (kind === 'conflicted') {
      const sides = [button('All ours', 'restore', '--ours'), button('All theirs', 'restore', '--theirs')];
      const line = gitLine('add', '--', this.session.pathspec(path));
      const resolve = (): unknown => this.markResolved(path, line);
      return [...sides, html`<button class="button" title=${line} @click=${resolve}>Mark resolved</button>`];
    }
    if (unstaged && this.mode !== 'staged') return [button('Stage file', 'add')];
    if (staged && this.mode === 'staged') return [button('Unstage file', 'reset', '-q')];
    return staged ? [this.commandButton('Commit…', 'git commit')] : [];
  }

  private state(): FileState | undefined {
    const { snapshot } = this.session;
    const path = snapshot && this.file && relativePath(snapshot.top, this.file.path);
    return snapshot?.files.find((it) => it.path === path);
  }

  private sidesOf(state: FileState | undefined): Side[] {
    return state?.kind === 'tracked' ? (['unstaged', 'staged'] as const).filter((side) => state[side]) : [];
  }

  private async showText(file: OpenFile, view: EditorView): Promise<void> {
    const { shown } = this;
    await file.showIn(view, () => this.shown === shown);
    if (this.shown !== shown) return;
    this.notice = file.notice;
    nameSides(view, this.sides.value);
  }

  private async showDiff(side: Side, view: EditorView): Promise<void> {
    const { shown, session } = this;
    const path = this.state()?.path ?? '';
    const patch = await new Place(session.git, shown.snapshot?.top ?? '/').attempt(...diffWords(side, path));
    if (this.shown !== shown || (patch !== undefined && patch === shown.patch)) return;
    shown.patch = patch;
    const isSmall = patch !== undefined && patch.length <= MOST_BYTES;
    const state = isSmall ? diffState(patch, side, path, session) : undefined;
    if (state) view.setState(state);
    const reason = isSmall
      ? 'There are no lines to compare: the file is binary, or only its mode changed.'
      : 'These changes are too large to show here.';
    this.notice = state ? undefined : reason;
  }
}

define('switchyard-editor', EditorPanel);
