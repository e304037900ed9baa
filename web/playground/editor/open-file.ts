import { Annotation, EditorState, Transaction, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import type { FileSystemPromises } from '../../client/index.ts';
import { reasonOf, unlessMissing } from '../files.ts';
import { baseName } from '../paths.ts';
import { formatBytes } from '../text.ts';
import { basics, languageOf } from './code-view.ts';
import { conflictChoices } from './conflicts.ts';

/** Larger files and diffs get a notice. Each edit saves the whole file. */
export const MOST_BYTES = 1_000_000;

const fromStore = Annotation.define<true>();

/** A file in an editor: saved as it is edited, and read again when something else changes it. */
export class OpenFile {
  /** Why the file is not shown. */
  notice: string | undefined;
  /** Why the last edit is not stored. */
  saveFailure: string | undefined;
  private state: EditorState | undefined;
  private edits = 0;

  constructor(
    readonly path: string,
    private readonly fs: FileSystemPromises,
    private readonly onSaveChange: () => void,
  ) {}

  /** Shows the file as it is stored, unless `isWanted` no longer holds by the time that it is read. */
  async showIn(view: EditorView, isWanted: () => boolean): Promise<void> {
    const { edits } = this;
    const [content, language] = await Promise.all([this.read(), languageOf(this.path).catch(() => [])]);
    if (!isWanted()) return;
    // What was typed meanwhile, or could not be saved, is newer than what was read.
    if (edits === this.edits && this.saveFailure === undefined) {
      this.notice = typeof content === 'string' ? undefined : content.notice;
      if (typeof content !== 'string') return;
      const lineBreak = content.includes('\r\n') && !/(?<!\r)\n/.test(content) ? '\r\n' : '\n';
      if (this.state?.lineBreak === lineBreak) this.follow(content, this.state, view);
      else this.state = this.newState(content, lineBreak, language);
    }
    if (this.state && view.state !== this.state) view.setState(this.state);
  }

  private async read(): Promise<string | { notice: string }> {
    try {
      const stats = await unlessMissing(this.fs.lstat(this.path));
      if (stats === undefined) return { notice: 'This file is not in the work tree now.' };
      if (stats.type === 'dir') return { notice: 'This is a directory.' };
      if (stats.type === 'symlink')
        return { notice: `This is a link to ${await this.fs.readlink(this.path)}.` };
      const size = formatBytes(stats.size);
      if (stats.size > MOST_BYTES) return { notice: `At ${size}, this file is too large to edit here.` };
      return (
        textOf(await this.fs.readFile(this.path)) ?? {
          notice: `This is a binary file of ${size}, or not in UTF-8.`,
        }
      );
    } catch (error) {
      return { notice: `This file cannot be read: ${reasonOf(error)}` };
    }
  }

  private newState(doc: string, lineBreak: string, language: Extension): EditorState {
    const saving = EditorView.updateListener.of(({ state, docChanged, transactions }) => {
      this.state = state;
      if (docChanged && !transactions.every((it) => it.annotation(fromStore)))
        void this.save(state.sliceDoc());
    });
    const lineEnds = [
      EditorState.lineSeparator.of(lineBreak),
      EditorView.clipboardInputFilter.of((text) => text.replace(/\r?\n/g, lineBreak)),
    ];
    const extensions = [
      basics(baseName(this.path)),
      lineNumbers(),
      lineEnds,
      language,
      conflictChoices,
      saving,
    ];
    return EditorState.create({ doc, extensions });
  }

  private follow(content: string, state: EditorState, view: EditorView): void {
    if (content === state.sliceDoc()) return;
    const insert = state.toText(content);
    const transaction = state.update({
      changes: { from: 0, to: state.doc.length, insert },
      selection: { anchor: Math.min(state.selection.main.head, insert.length) },
      annotations: [fromStore.of(true), Transaction.addToHistory.of(false)],
    });
    this.state = transaction.state;
    if (view.state === state) view.dispatch(transaction);
  }

  private async save(text: string): Promise<void> {
    this.edits++;
    const failure = await this.fs.writeFile(this.path, text).then(() => undefined, reasonOf);
    if (failure === this.saveFailure) return;
    this.saveFailure = failure;
    this.onSaveChange();
  }
}

function textOf(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0)
      ? undefined
      : new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
