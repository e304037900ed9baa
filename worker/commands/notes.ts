import { resolveRevision } from '../history/revisions/revisions.ts';
import { fatal, refusal, type GitError } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { commentCharOf, commentLines, stripSpace } from '../repository/commits/message.ts';
import { subjectOf } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { editScratchText } from '../repository/programs/editor.ts';
import type { Repository } from '../repository/repository.ts';
import { NOTES, notesRefOf } from './log/notes.ts';
import { NoteTree, type NoteEntry } from './notes/tree.ts';
import { writeObject } from '../repository/objects/write.ts';

export interface NotesChoice {
  /** Such as `review` or `refs/notes/review`. By default `core.notesRef`, or `refs/notes/commits`. */
  readonly ref?: string;
}

export interface NoteChoice extends NotesChoice {
  /** The object that the note is about. By default HEAD. */
  readonly revision?: string;
}

export interface WriteNoteOptions extends NoteChoice {
  /** Without one, the editor asks for it. */
  readonly message?: string;
  /** Whether the editor is shown the message first. */
  readonly edit?: boolean;
  /** Keeps the message's white space as it is. */
  readonly verbatim?: boolean;
  /** Stores an empty note, which is otherwise removed. */
  readonly allowEmpty?: boolean;
}

export interface AddNoteOptions extends WriteNoteOptions {
  /** Replaces a note that is there. */
  readonly force?: boolean;
}

export interface CopyNoteOptions extends NotesChoice {
  readonly from: string;
  /** By default HEAD. */
  readonly to?: string;
  /** Replaces a note that is there. */
  readonly force?: boolean;
}

export interface DeleteNoteOptions extends NotesChoice {
  /** By default HEAD. */
  readonly revisions?: readonly string[];
  /** Passes over an object without a note, rather than failing. */
  readonly ignoreMissing?: boolean;
}

export interface Note extends NoteEntry {
  readonly text: string;
}

export interface NoteOutcome {
  readonly object: Oid;
  /** The note's blob. Undefined if it came out empty, so that there is none. */
  readonly blob: Oid | undefined;
  /** The blob of the note that the object had. */
  readonly previous: Oid | undefined;
}

export function listNotes(repo: Repository, { ref }: NotesChoice = {}): NoteEntry[] {
  return openNotes(repo, ref, 'list').list();
}

export function readNoteOn(repo: Repository, { ref, revision }: NoteChoice = {}): Note | undefined {
  const notes = openNotes(repo, ref, 'show');
  const object = objectOf(repo, revision);
  const blob = notes.get(object);
  return blob === undefined ? undefined : { object, blob, text: textOf(repo, blob) };
}

/** Without a message, a note that is there is edited. */
export async function addNote(repo: Repository, options: AddNoteOptions = {}): Promise<NoteOutcome> {
  const object = objectOf(repo, options.revision);
  const isTaken = openNotes(repo, options.ref, 'add').get(object) !== undefined;
  if (isTaken && !options.force && options.message !== undefined) throw noteInTheWay('add', object);
  return writeNote(repo, isTaken && !options.force ? 'edit' : 'add', options);
}

export function editNote(repo: Repository, options: WriteNoteOptions = {}): Promise<NoteOutcome> {
  return writeNote(repo, 'edit', options);
}

export function appendNote(repo: Repository, options: WriteNoteOptions = {}): Promise<NoteOutcome> {
  return writeNote(repo, 'append', options);
}

export function copyNote(repo: Repository, { ref, from, to, force }: CopyNoteOptions): NoteOutcome {
  const notes = openNotes(repo, ref, 'copy');
  const source = objectOf(repo, from);
  const object = objectOf(repo, to);
  const previous = notes.get(object);
  if (previous !== undefined && !force) throw noteInTheWay('copy', object);
  const blob = notes.get(source);
  if (blob === undefined)
    throw refusal('not-found', `missing notes on source object ${source}. Cannot copy.`);
  notes.set(object, blob);
  notes.commit("Notes added by 'git notes copy'");
  return { object, blob, previous };
}

/** Gives the notes that were removed. If it fails, none is. */
export function deleteNotes(repo: Repository, options: DeleteNoteOptions = {}): NoteEntry[] {
  const notes = openNotes(repo, options.ref, 'remove');
  const removed: NoteEntry[] = [];
  for (const revision of options.revisions ?? ['HEAD']) {
    const object = objectOf(repo, revision);
    const blob = notes.get(object);
    if (blob === undefined && options.ignoreMissing) continue;
    if (blob === undefined) throw refusal('not-found', `Object ${revision} has no note`);
    notes.set(object, undefined);
    removed.push({ object, blob });
  }
  notes.commit("Notes removed by 'git notes remove'");
  return removed;
}

/** Removes the notes on objects that the repository lacks, and gives them. */
export function pruneNotes(repo: Repository, { ref }: NotesChoice = {}, dryRun = false): NoteEntry[] {
  const notes = openNotes(repo, ref, 'prune');
  const stale = notes.list().filter(({ object }) => !repo.objects.hasOrIsPromised(object));
  if (dryRun) return stale;
  for (const { object } of stale) notes.set(object, undefined);
  notes.commit("Notes removed by 'git notes prune'");
  return stale;
}

/** `action` is the subcommand that a refusal names. */
export function openNotes(repo: Repository, name: string | undefined, action: string): NoteTree {
  const ref = notesRefOf(repo, name);
  if (!ref.startsWith(NOTES))
    throw fatal('invalid-name', `refusing to ${action} notes in ${ref} (outside of refs/notes/)`);
  return new NoteTree(repo, ref);
}

/** A tag is not peeled, as it can have a note of its own. */
export function objectOf(repo: Repository, revision = 'HEAD'): Oid {
  const object = resolveRevision(repo, revision);
  if (object === undefined)
    throw fatal('unknown-revision', `failed to resolve '${revision}' as a valid ref.`);
  return object;
}

async function writeNote(
  repo: Repository,
  action: 'add' | 'edit' | 'append',
  { ref, revision, message, edit, verbatim, allowEmpty }: WriteNoteOptions,
): Promise<NoteOutcome> {
  const notes = openNotes(repo, ref, action);
  const object = objectOf(repo, revision);
  const previous = notes.get(object);
  const present = previous === undefined ? '' : textOf(repo, previous);
  let text = message ?? (action === 'append' ? '' : present);
  if (message === undefined || edit) text = await askForNote(repo, object, text);
  else if (!verbatim) text = stripSpace(text);
  if (action === 'append') text = [present, text].filter(Boolean).join('\n');

  const blob = text !== '' || allowEmpty ? writeObject(repo.objects, 'blob', encodeText(text)) : undefined;
  if (blob !== undefined || previous !== undefined) notes.set(object, blob);
  notes.commit(`Notes ${blob === undefined ? 'removed' : 'added'} by 'git notes ${action}'`);
  return { object, blob, previous };
}

async function askForNote(repo: Repository, object: Oid, draft: string): Promise<string> {
  const { objects, config, gitDir } = repo;
  const commentChar = commentCharOf(config);
  const isCommit = objects.has(object) && objects.typeOf(object) === 'commit';
  const subject = isCommit ? ` ${subjectOf(objects.readCommit(object).message)}` : '';
  const guide = `Write the note above. An empty one is removed. It is about:\n\n${object}${subject}`;
  const text = `${draft}\n${commentLines(guide, commentChar)}`;
  const edited = await editScratchText(repo, { purpose: 'other', path: `${gitDir}/NOTES_EDITMSG`, text });
  return stripSpace(edited, commentChar);
}

function textOf({ objects }: Repository, blob: Oid): string {
  return decodeText(objects.readBlob(blob));
}

function noteInTheWay(action: string, object: Oid): GitError {
  return refusal(
    'already-exists',
    `Cannot ${action} notes. Found existing notes for object ${object}. Use '-f' to overwrite existing notes`,
  );
}
