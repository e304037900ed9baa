import { mergeBases } from '../../history/ancestry.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { loadLibgit2 } from '../../libgit2/libgit2.ts';
import { defined, fatal } from '../../primitives/errors.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { writeObject } from '../../repository/objects/write.ts';
import { isValidRefName } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { NOTES, notesRefOf } from '../log/notes.ts';
import { openNotes, type NotesChoice } from '../notes.ts';
import { concatenate, sortedLines } from './combine.ts';
import { StoppedNotesMerge } from './stopped-merge.ts';
import { NoteTree } from './tree.ts';

export type NotesStrategy = 'manual' | 'ours' | 'theirs' | 'union' | 'cat_sort_uniq';

export const NOTES_STRATEGIES = ['manual', 'ours', 'theirs', 'union', 'cat_sort_uniq'] as const;

export interface MergeNotesOptions extends NotesChoice {
  /** The notes to merge in: a revision such as `FETCH_HEAD`, or a name below `refs/notes/`. */
  readonly from: string;
  /** What settles a note that both sides changed. By default `notes.mergeStrategy`, or else `manual`, which stops. */
  readonly strategy?: NotesStrategy;
}

/** The blobs of a note that both sides changed. A side that has no such note is undefined. */
export interface NoteClash {
  readonly object: Oid;
  readonly base: Oid | undefined;
  readonly ours: Oid | undefined;
  readonly theirs: Oid | undefined;
}

export interface NoteConflict extends NoteClash {
  /** The absolute path of the file in which to settle it. Deleting the file removes the note. */
  readonly file: string;
}

export interface MergeNotesOutcome {
  /** `adopted` means that the ref had no notes yet, and `nothing` that the other side has none. */
  readonly result: 'nothing' | 'up-to-date' | 'adopted' | 'fast-forward' | 'merged' | 'conflicted';
  /** The full names of the two sides. */
  readonly ref: string;
  readonly from: string;
  readonly strategy: NotesStrategy;
  /** The notes that the strategy has settled. */
  readonly settled: readonly NoteClash[];
  readonly conflicts: readonly NoteConflict[];
}

/** Merges another line of notes into a notes ref. With conflicts, the ref stays until the merge is continued. */
export async function mergeNotes(repo: Repository, options: MergeNotesOptions): Promise<MergeNotesOutcome> {
  const notes = openNotes(repo, options.ref, 'merge');
  const { ref, tip: ours } = notes;
  const from = resolveCommit(repo, options.from) ? options.from : notesRefOf(repo, options.from);
  const theirs = resolveCommit(repo, from);
  const strategy = options.strategy ?? configuredStrategy(repo, ref);
  const outcome = { ref, from, strategy, settled: [], conflicts: [] };
  const message = `Merged notes from ${from} into ${ref}`;
  const moveTo = (commit: Oid): void => repo.refs.update(ref, commit, `notes: ${message}`);

  if (theirs === undefined) {
    if (!isValidRefName(from)) throw fatal('invalid-name', `Failed to resolve remote notes ref '${from}'`);
    if (ours !== undefined) return { ...outcome, result: 'nothing' };
    throw fatal('not-found', `Cannot merge empty notes ref (${from}) into empty notes ref (${ref})`);
  }
  const [base] = ours === undefined ? [] : mergeBases(repo, ours, theirs);
  if (base === theirs) return { ...outcome, result: 'up-to-date' };
  if (ours === undefined || base === ours) {
    moveTo(theirs);
    return { ...outcome, result: ours === undefined ? 'adopted' : 'fast-forward' };
  }

  const clashes = takeTheirChanges(notes, notesAt(repo, base), notesAt(repo, theirs));
  const commitAs = (text: string): Oid =>
    writeUnsignedCommit(repo, { tree: notes.writeTree(), parents: [ours, theirs], message: text }).oid;
  if (strategy !== 'manual' || clashes.length === 0) {
    for (const clash of clashes) notes.set(clash.object, settle(repo, clash, strategy));
    moveTo(commitAs(message));
    return { ...outcome, result: 'merged', settled: clashes };
  }

  const stopped = new StoppedNotesMerge(repo);
  stopped.checkAbsent();
  const drafts = await draftsOf(repo, clashes, ref, from);
  for (const { object } of clashes) notes.set(object, undefined);
  const listing = clashes.map(({ object }) => `\t${object}\n`).join('');
  stopped.begin(ref, commitAs(`${message}\n\nConflicts:\n${listing}`), drafts);
  const conflicts = clashes.map((clash) => ({ ...clash, file: stopped.fileOf(clash.object) }));
  return { ...outcome, result: 'conflicted', conflicts };
}

function configuredStrategy({ config }: Repository, ref: string): NotesStrategy {
  const own = config.get(`notes.${ref.slice(NOTES.length)}.mergeStrategy`);
  const name = own ?? config.get('notes.mergeStrategy') ?? 'manual';
  const strategy = NOTES_STRATEGIES.find((known) => known === name);
  if (strategy === undefined) throw fatal('invalid-config', `unknown notes merge strategy ${name}`);
  return strategy;
}

/** The blob of each note in a commit, by its object. */
function notesAt(repo: Repository, commit: Oid | undefined): Map<Oid, Oid> {
  const entries = commit === undefined ? [] : new NoteTree(repo, commit, commit).list();
  return new Map(entries.map(({ object, blob }) => [object, blob]));
}

/** Sets the notes that only the other side changed, and gives those that both changed in different ways. */
function takeTheirChanges(
  notes: NoteTree,
  baseNotes: ReadonlyMap<Oid, Oid>,
  theirNotes: ReadonlyMap<Oid, Oid>,
): NoteClash[] {
  const clashes: NoteClash[] = [];
  for (const object of [...new Set([...baseNotes.keys(), ...theirNotes.keys()])].sort()) {
    const base = baseNotes.get(object);
    const theirs = theirNotes.get(object);
    if (theirs === base) continue;
    const ours = notes.get(object);
    if (ours === base) notes.set(object, theirs);
    else if (ours !== theirs) clashes.push({ object, base, ours, theirs });
  }
  return clashes;
}

function settle(
  { objects }: Repository,
  { ours, theirs }: NoteClash,
  strategy: NotesStrategy,
): Oid | undefined {
  if (strategy === 'ours') return ours;
  if (strategy === 'theirs' || ours === undefined) return theirs;
  const textOf = (blob: Oid | undefined): string => (blob ? decodeText(objects.readBlob(blob)) : '');
  const combine = strategy === 'union' ? concatenate : sortedLines;
  return writeObject(objects, 'blob', encodeText(combine(textOf(ours), textOf(theirs))));
}

/** What a person starts from for each note: both sides with markers, or the one side that still has it. */
async function draftsOf(
  repo: Repository,
  clashes: readonly NoteClash[],
  ref: string,
  from: string,
): Promise<Map<Oid, Uint8Array>> {
  const libgit2 = await loadLibgit2(repo.invocation);
  const bytesOf = (blob: Oid | undefined): Uint8Array =>
    blob ? repo.objects.readBlob(blob) : new Uint8Array();
  const labels = { base: 'base', ours: ref, theirs: from };
  const draftOf = ({ base, ours, theirs }: NoteClash): Uint8Array => {
    if (ours === undefined || theirs === undefined) return bytesOf(ours ?? theirs);
    const sides = { base: bytesOf(base), ours: bytesOf(ours), theirs: bytesOf(theirs) };
    return defined(libgit2.mergeTexts([{ ...sides, labels, algorithm: 'myers' }])[0]).bytes;
  };
  return new Map(clashes.map((clash) => [clash.object, draftOf(clash)]));
}
