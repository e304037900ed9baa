import { EditorView } from '@codemirror/view';
import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { NamedSides } from '../conflicts/named-sides.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { pictureType } from '../diff/pictures.ts';
import { baseName, relativePath } from '../paths.ts';
import type { FileState } from '../session/file-states.ts';
import { Place } from '../session/place.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { visibleLine } from '../text.ts';
import type { Destination } from '../work/navigation.ts';
import '../work/splitter.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { nameSides } from './conflicts.ts';
import { MOST_BYTES } from './contents.ts';
import { diffState, diffWords, type Side } from './diff-view.ts';
import { editorStyles } from './editor-styles.ts';
import { newFile } from './file-actions.ts';
import { teachingTools, workTools } from './file-tools.ts';
import './file-tree.ts';
import { OpenFile } from './open-file.ts';

type Mode = 'edit' | Side;

/** The file tree, and one file to edit or to see the changes of. */
class EditorPanel extends WorkPanel {
  static override styles = [panelStyles, editorStyles];
  static override properties: PropertyDeclarations = { mode: { state: true }, notice: { state: true } };
  declare private mode: Mode;
  declare private notice: string | undefined;

  private readonly sides = new NamedSides(this);
  private view: EditorView | undefined;
  private file: OpenFile | undefined;
  /** Where the cursor and the focus go, once the file is shown. */
  private arrival: (Destination & { panel: 'editor' }) | undefined;
  private showsList = false;
  /** Whether a command such as `nano` opened the file. */
  private isCalledByShell = false;
  /** What the view shows, or is being brought to show. */
  private shown: { file?: OpenFile; mode?: Mode; snapshot?: Snapshot; patch?: string } = {};

  override willUpdate(): void {
    const { openPath, wantsEditorFocus } = this.session;
    if (openPath !== this.file?.path) {
      this.file = openPath ? new OpenFile(openPath, this.session, () => this.requestUpdate()) : undefined;
      this.mode = 'edit';
      this.notice = undefined;
      this.showsList = false;
      this.isCalledByShell = false;
    }
    this.session.wantsEditorFocus = false;
    const fromShell = wantsEditorFocus ? ({ panel: 'editor', takesFocus: true } as const) : undefined;
    this.isCalledByShell ||= wantsEditorFocus;
    const arrival = this.work.navigation.take('editor') ?? fromShell;
    if (arrival) {
      this.arrival = arrival;
      this.showsList = false;
      this.mode = 'edit';
      this.shown = {};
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
    if (this.hidden || file === undefined || view === undefined || (isSame && snapshot === shown.snapshot))
      return;
    this.shown = { file, mode, snapshot, patch: isSame ? shown.patch : undefined };
    void (mode === 'edit' ? this.showText(file, view) : this.showDiff(mode, view));
  }

  override render(): TemplateResult {
    const { file, session } = this;
    const notice = file ? this.notice : 'Choose a file. Edits are saved as you type.';
    const keyboard = this.work.teaches ? session.keyboard : undefined;
    const create = (): unknown => (keyboard ? keyboard.suggest('edit new-file.txt') : newFile(this.work));
    const isEditing = this.mode === 'edit';
    const hasText = file !== undefined && (isEditing ? file.hasText : notice === undefined);
    const picture = isEditing ? file?.picture : undefined;
    return html`
      <div class="split ${this.work.teaches ? '' : 'roomy'} ${file && !this.showsList ? 'reading' : ''}">
        <div class="files">
          <switchyard-file-tree .session=${session} ?hidden=${this.hidden}></switchyard-file-tree>
          <button class="button" ?hidden=${!session.snapshot && !keyboard} @click=${create}>
            ${icon('plus')} New file
          </button>
        </div>
        <switchyard-splitter name="files" aria-label="Width of the list of files"></switchyard-splitter>
        <div class="file">
          ${file ? this.toolbar(file) : nothing}
          ${file?.saveFailure ? html`<p class="alert" role="alert">This edit is not saved: ${file.saveFailure} <button class="button" @click=${() => file.retry()}>Try again</button></p>` : nothing}
          ${file?.clash ? html`<p class="caveat" role="alert">${visibleLine(file.clash)}</p>` : nothing}
          ${file && picture ? html`<switchyard-picture .bytes=${picture} type=${pictureType(file.path)} label=${visibleLine(baseName(file.path))}></switchyard-picture>` : nothing}
          ${notice && (hasText || !picture) ? html`<p class=${hasText ? 'caveat' : 'empty'}>${visibleLine(notice)}</p>` : nothing}
          <div class="code" ?hidden=${!hasText} @keydown=${this.leaveByKey}></div>
          ${hasText && this.isCalledByShell ? html`<p class="way-out">Saved as you type. Escape or Ctrl+X goes back to the terminal.</p>` : nothing}
        </div>
      </div>
    `;
  }

  private toolbar(file: OpenFile): TemplateResult {
    const state = this.state();
    const sides = this.sidesOf(state);
    const name = visibleLine(relativePath(this.work.repo.dir, file.path));
    const text = (): string | undefined =>
      this.notice === undefined ? this.view?.state.sliceDoc() : undefined;
    const commandButton = this.commandButton.bind(this);
    const modeButton = (mode: Mode): TemplateResult => html`
      <button class="button" aria-pressed=${mode === this.mode} @click=${() => (this.mode = mode)}>
        ${{ edit: 'Edit', unstaged: 'Unstaged', staged: 'Staged' }[mode]}
      </button>
    `;
    return html`
      <div class="bar">
        <button class="button back" aria-label="Back to the list of files" @click=${this.showList}>
          ${icon('left')}
        </button>
        <b class="grow clip" title=${name}>${name}</b>
        ${sides.length > 0 ? (['edit', ...sides] as const).map(modeButton) : nothing}
        ${state ? teachingTools(this.work, state, { showsStaged: this.mode === 'staged', text, commandButton }) : nothing}
        ${this.work.teaches ? nothing : workTools(this.work, file.path)}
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

  /** People leave nano and vim by these keys. Left to the editor, Ctrl+X would cut the line. */
  private leaveByKey(event: KeyboardEvent): void {
    if (!this.isCalledByShell || event.defaultPrevented) return;
    const isExit = event.ctrlKey && event.key === 'x' && this.view?.state.selection.main.empty;
    const isSave = event.ctrlKey && (event.key === 'o' || event.key === 's');
    if (isSave) event.preventDefault();
    if (!isExit && event.key !== 'Escape') return;
    event.preventDefault();
    this.session.keyboard?.focus();
  }

  private showList(): void {
    this.showsList = true;
    this.requestUpdate();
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
    this.requestUpdate();
    await this.updateComplete;
    const { line, takesFocus } = this.arrival ?? {};
    this.arrival = undefined;
    if (line !== undefined) {
      const { from } = view.state.doc.line(Math.min(Math.max(line, 1), view.state.doc.lines));
      view.dispatch({
        selection: { anchor: from },
        effects: EditorView.scrollIntoView(from, { y: 'center' }),
      });
    }
    if (takesFocus || line !== undefined) view.focus();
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
