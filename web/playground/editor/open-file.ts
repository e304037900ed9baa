import { Annotation, EditorState, Transaction, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { pictureType } from '../diff/pictures.ts';
import { reasonOf, unlessMissing } from '../files.ts';
import { baseName } from '../paths.ts';
import type { Seen } from '../session/edits.ts';
import type { Session } from '../session/session.ts';
import { changedSpan } from './changed-span.ts';
import { basics, languageOf } from './code-view.ts';
import { conflictChoices } from './conflicts.ts';
import { contentsOf, lineBreakOf, MOST_BYTES, SHOWN_BYTES, type Contents } from './contents.ts';
import { fingerprint, keepDraft, restoreDrafts } from './drafts.ts';

/** Larger pictures are not drawn. */
const MOST_PICTURE_BYTES = 20_000_000;

const fromStore = Annotation.define<true>();

/** A file in an editor: saved as it is edited, and read again when something else changes it. */
export class OpenFile {
  /** Why the file is not shown, or cannot be edited. */
  notice: string | undefined;
  /** Whether there is a text to show. */
  hasText = false;
  picture: Uint8Array<ArrayBuffer> | undefined;
  /** Why the last edit is not stored. */
  saveFailure: string | undefined;
  private state: EditorState | undefined;
  private edits = 0;
  private readonly seen: Seen = { text: '' };
  /** Fingerprints of the text that is stored, and of those that are being written. */
  private versions: number[] = [];
  private dropDraft: (() => void) | undefined;

  constructor(
    readonly path: string,
    private readonly session: Pick<Session, 'git' | 'edits'>,
    private readonly onSaveChange: () => void,
  ) {}

  /** Tells of a version that an edit could not be merged with. */
  get clash(): string | undefined {
    const { displacedTo } = this.seen;
    if (displacedTo === undefined) return undefined;
    return `This file was changed elsewhere as you typed. Your text is saved, and the other version is kept as ${baseName(displacedTo)}.`;
  }

  /** Shows the file as it is stored, unless `isWanted` no longer holds by the time that it is read. */
  async showIn(view: EditorView, isWanted: () => boolean): Promise<void> {
    const { edits } = this;
    const [contents, language] = await Promise.all([this.read(), languageOf(this.path).catch(() => [])]);
    if (!isWanted()) return;
    // What was typed meanwhile, or could not be saved, is newer than what was read.
    if (edits === this.edits && this.saveFailure === undefined) this.take(contents, language, view);
    if (this.state && view.state !== this.state) view.setState(this.state);
  }

  /** Tries again to store an edit that could not be. */
  retry(): void {
    if (this.state) void this.save(this.state.sliceDoc());
  }

  private take(contents: Contents, language: Extension, view: EditorView): void {
    this.notice = contents.kind === 'editable' ? undefined : contents.notice;
    this.hasText = contents.kind !== 'unshown';
    if (contents.kind === 'unshown') return;
    const { text } = contents;
    const lineBreak = lineBreakOf(text);
    const isReadOnly = contents.kind === 'read-only';
    this.seen.text = text;
    this.versions = [fingerprint(text)];
    if (this.state?.lineBreak === lineBreak && this.state.readOnly === isReadOnly)
      this.follow(text, this.state, view);
    else this.state = this.newState(text, lineBreak, language, isReadOnly);
  }

  private async read(): Promise<Contents> {
    const fs = this.session.git.fs.promises;
    const unshown = (notice: string): Contents => {
      this.picture = undefined;
      return { kind: 'unshown', notice };
    };
    try {
      await this.session.edits.whenSaved();
      // A draft that cannot be stored stays where it is, for the next time.
      if (this.state === undefined) await restoreDrafts(this.session.git).catch(() => undefined);
      const stats = await unlessMissing(fs.lstat(this.path));
      if (stats === undefined) return unshown('This file is not in the work tree now.');
      if (stats.type === 'dir') return unshown('This is a directory.');
      if (stats.type === 'symlink') return unshown(`This is a link to ${await fs.readlink(this.path)}.`);
      const isPicture = pictureType(this.path) !== undefined && stats.size <= MOST_PICTURE_BYTES;
      const whole = isPicture || stats.size <= MOST_BYTES ? await fs.readFile(this.path) : undefined;
      this.picture = isPicture ? whole : undefined;
      if (whole && whole.length <= MOST_BYTES) return contentsOf(whole, whole.length);
      return contentsOf(await this.readStart(), Math.max(stats.size, SHOWN_BYTES + 1));
    } catch (error) {
      return unshown(`This file cannot be read: ${reasonOf(error)}`);
    }
  }

  private async readStart(): Promise<Uint8Array> {
    const file = await this.session.git.fs.promises.open(this.path);
    try {
      const start = new Uint8Array(SHOWN_BYTES);
      const { bytesRead } = await file.read(start, 0, SHOWN_BYTES, 0);
      return start.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  }

  private newState(doc: string, lineBreak: string, language: Extension, isReadOnly: boolean): EditorState {
    const saving = EditorView.updateListener.of(({ state, docChanged, transactions }) => {
      this.state = state;
      if (docChanged && !isReadOnly && !transactions.every((it) => it.annotation(fromStore)))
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
      isReadOnly ? EditorState.readOnly.of(true) : [language, conflictChoices],
      saving,
    ];
    return EditorState.create({ doc, extensions });
  }

  private follow(content: string, state: EditorState, view: EditorView): void {
    if (content === state.sliceDoc()) return;
    const insert = state.toText(content);
    // The cursor stays with the text around it.
    const { from, to, end } = changedSpan(state.doc.toString(), insert.toString());
    const { head } = state.selection.main;
    const transaction = state.update({
      changes: { from, to, insert: insert.slice(from, end) },
      selection: { anchor: head > to ? head + end - to : Math.min(head, end) },
      annotations: [fromStore.of(true), Transaction.addToHistory.of(false)],
    });
    this.state = transaction.state;
    if (view.state === state) view.dispatch(transaction);
  }

  private async save(text: string): Promise<void> {
    const { path } = this;
    const { git, edits } = this.session;
    const edit = ++this.edits;
    const version = fingerprint(text);
    this.dropDraft?.();
    if (git.storage !== 'memory')
      this.dropDraft = keepDraft({ store: git.name, path, text, earlier: this.versions });
    this.versions = [...this.versions, version];
    const { clash } = this;
    const failure = await edits.save(path, text, this.seen).then(() => undefined, reasonOf);
    if (failure === undefined && edit === this.edits) {
      this.dropDraft?.();
      this.versions = [version];
    }
    if (failure === this.saveFailure && clash === this.clash) return;
    this.saveFailure = failure;
    this.onSaveChange();
  }
}
