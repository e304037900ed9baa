import { moveLineDown, moveLineUp } from '@codemirror/commands';
import { EditorState, Prec } from '@codemirror/state';
import { Decoration, EditorView, highlightActiveLine, keymap } from '@codemirror/view';
import { css, html, nothing, type TemplateResult } from 'lit';
import type { EditRequest } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import type { PendingEdit } from '../session/session.ts';
import { Unsent } from '../session/unsent.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { basics } from './code-view.ts';

const TITLES: Record<EditRequest['purpose'], string> = {
  'commit-message': 'Commit message',
  'tag-message': 'Tag message',
  'todo-list': 'Rebase to-do list',
  hunk: 'Edit the hunk',
  other: 'Edit the text',
};
const VERBS = ['pick', 'reword', 'edit', 'squash', 'fixup', 'drop'];

/** A longer text would take the room in `localStorage` that unsaved edits need. */
const MOST_KEPT = 100_000;

/** What was typed in place of the text `from`, and neither saved nor cancelled. */
interface Interrupted {
  readonly path: string;
  readonly from: string;
  readonly text: string;
}

const styles = css`
  :host {
    position: absolute;
    inset: 0;
    z-index: 20;
    padding: 16px;
    background: #0b141399;
  }
  [role='dialog'] {
    display: flex;
    flex-direction: column;
    width: min(720px, 100%);
    height: min(460px, 100%);
    margin: auto;
    overflow: hidden;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
    box-shadow: 0 16px 50px #0006;
  }
  h2 {
    font-size: 16px;
  }
  .warning {
    padding: 6px 12px;
    background: var(--caution-wash);
    font-size: 13px;
  }
  .code {
    flex: 1;
    min-height: 0;
  }
  .code .cm-editor .cm-activeLine {
    background: var(--wash);
  }
`;

const remarks = EditorView.decorations.compute(['doc'], ({ doc }) => {
  const starts = [...doc.toString().matchAll(/^#/gm)].map(({ index }) => index);
  return Decoration.set(starts.map((at) => Decoration.line({ class: 'remark' }).range(at)));
});

/** Stands in for git's editor: a commit message, a tag message, a to-do list or a hunk. */
class MessageEditor extends Panel {
  static override styles = [panelStyles, styles];
  private view: EditorView | undefined;
  private editing: PendingEdit | undefined;
  /** The text that Escape was last pressed on. */
  private warnedOf: string | undefined;
  private unsent: Unsent<Interrupted> | undefined;
  private isResumed = false;

  override updated(): void {
    const { pendingEdit } = this.session;
    if (pendingEdit === undefined || pendingEdit === this.editing) return;
    this.editing = pendingEdit;
    this.warnedOf = undefined;
    this.view?.destroy();
    const { path, text: from } = pendingEdit;
    this.unsent = new Unsent(this.session, 'edit');
    const left = this.unsent.read();
    const resumed = left?.path === path && left.from === from ? left.text : from;
    this.isResumed = resumed !== from;
    this.requestUpdate();
    const keep = EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged || from.length + state.doc.length > MOST_KEPT) return;
      this.unsent?.write({ path, from, text: state.sliceDoc() });
    });
    const keys = keymap.of([
      { key: 'Mod-Enter', run: () => this.finish(true) },
      // It is how nano is left. With a selection, it cuts.
      { key: 'Ctrl-x', run: ({ state }) => state.selection.main.empty && this.finish(true) },
      { key: 'Escape', run: () => this.escape() },
    ]);
    const look = [basics(TITLES[pendingEdit.purpose]), remarks, highlightActiveLine()];
    this.view = new EditorView({
      doc: resumed,
      // A carriage return in a hunk is content.
      extensions: [Prec.high(keys), EditorState.lineSeparator.of('\n'), look, keep],
      parent: this.renderRoot.querySelector('.code') as HTMLElement,
      root: this.renderRoot as ShadowRoot,
    });
    this.view.focus();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.view?.destroy();
    this.editing = undefined;
  }

  override render(): TemplateResult {
    const purpose = this.session.pendingEdit?.purpose ?? 'other';
    return html`
      <div role="dialog" aria-labelledby="title">
        <div class="bar">
          <h2 id="title" class="grow">${TITLES[purpose]}</h2>
          <button class="button" title="Escape" @click=${() => this.finish(false)}>Cancel</button>
          <button class="button primary" title="Ctrl+Enter" @click=${() => this.finish(true)}>
            Save and go on
          </button>
        </div>
        ${purpose === 'todo-list' ? this.todoTools() : nothing}
        <div class="code"></div>
        ${this.isResumed ? html`<p class="warning" role="status">This is what you had typed when the page was closed. Cancel throws it away.</p>` : nothing}
        ${this.warnedOf === undefined ? nothing : html`<p class="warning" role="alert">Escape once more throws away what you typed. Ctrl+Enter saves it.</p>`}
      </div>
    `;
  }

  private todoTools(): TemplateResult {
    const act = (command: (view: EditorView) => unknown) => (): void => {
      if (this.view) command(this.view);
      this.view?.focus();
    };
    return html`
      <div class="bar" role="group" aria-label="For the line with the cursor">
        ${VERBS.map((verb) => html`<button class="button" @click=${act((view) => setVerb(view, verb))}>${verb}</button>`)}
        <span class="grow"></span>
        <button class="button" title="Alt+Up" @click=${act(moveLineUp)}>${icon('up')} Earlier</button>
        <button class="button" title="Alt+Down" @click=${act(moveLineDown)}>${icon('down')} Later</button>
      </div>
    `;
  }

  /** Users of vim press Escape to save, so it takes two to give up a text that was typed. */
  private escape(): true {
    const text = this.view?.state.sliceDoc();
    if (text === this.editing?.text || text === this.warnedOf) return this.finish(false);
    this.warnedOf = text;
    this.requestUpdate();
    return true;
  }

  private finish(keep: boolean): true {
    if (this.unsent?.read()?.path === this.editing?.path) this.unsent?.write(undefined);
    this.editing?.finish(keep ? this.view?.state.sliceDoc() : undefined);
    return true;
  }
}

function setVerb(view: EditorView, insert: string): void {
  const { from, text } = view.state.doc.lineAt(view.state.selection.main.head);
  const verb = /^\w+(?= [\da-f]{4,}\b)/.exec(text)?.[0];
  if (verb) view.dispatch({ changes: { from, to: from + verb.length, insert } });
}

define('switchyard-message', MessageEditor);
