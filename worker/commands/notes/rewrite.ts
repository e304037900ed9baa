import { wildmatch } from '../../primitives/patterns/wildmatch.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { NOTES } from '../log/notes.ts';
import { concatenate, sortedLines } from './combine.ts';
import { NoteTree } from './tree.ts';
import { writeObject } from '../../repository/objects/write.ts';

type Combine = (present: string, copied: string) => string;

/** What `notes.rewriteMode` makes of two notes that meet on one commit. */
const MODES = new Map<string, Combine>([
  ['overwrite', (_present, copied) => copied],
  ['ignore', (present) => present],
  ['concatenate', concatenate],
  ['cat_sort_uniq', sortedLines],
]);

export interface Rewritten {
  readonly from: Oid;
  readonly to: Oid;
}

/** What the commit on the notes ref says of its origin. */
interface Credit {
  /** The command that its message names. */
  readonly by?: string;
  readonly author?: Signature;
}

/** Copies the notes of an amended commit. */
export function carryNotesOfAmend(repo: Repository, from: Oid, to: Oid, author?: Signature): void {
  carryNotes(repo, 'amend', [{ from, to }], { by: 'git commit --amend', author });
}

/** Copies notes to rewritten commits, as `notes.rewriteRef` asks. */
export function carryNotes(
  repo: Repository,
  command: string,
  rewritten: readonly Rewritten[],
  { by = 'git notes copy', author }: Credit = {},
): void {
  const { objects, config } = repo;
  const refs = refsToCarry(repo);
  if (refs.length === 0 || config.bool(`notes.rewrite.${command}`) === false) return;
  const mode = repo.invocation.env.GIT_NOTES_REWRITE_MODE ?? config.get('notes.rewriteMode') ?? 'concatenate';
  const combine = MODES.get(mode.toLowerCase());
  if (combine === undefined) return repo.invocation.warn(`Bad notes.rewriteMode value: '${mode}'`, 'error');

  const textOf = (blob: Oid): string => decodeText(objects.readBlob(blob));
  for (const ref of refs) {
    const notes = new NoteTree(repo, ref);
    for (const { from, to } of rewritten) {
      const copied = notes.get(from);
      const present = notes.get(to);
      if (copied === undefined && present === undefined) continue;
      if (copied === undefined || present === undefined || present === copied)
        notes.set(to, copied ?? present);
      else notes.set(to, writeObject(objects, 'blob', encodeText(combine(textOf(present), textOf(copied)))));
    }
    notes.commit(`Notes added by '${by}'`, author);
  }
}

function refsToCarry({ invocation, config, refs }: Repository): string[] {
  const globs = invocation.env.GIT_NOTES_REWRITE_REF?.split(':') ?? config.getAll('notes.rewriteRef');
  const usable = globs.filter((glob) => {
    if (glob !== '' && !glob.startsWith(NOTES))
      invocation.warn(`Refusing to rewrite notes in ${glob} (outside of refs/notes/)`);
    return glob.startsWith(NOTES);
  });
  if (usable.length === 0) return [];
  return refs.names(NOTES).filter((name) => usable.some((glob) => wildmatch(glob, name)));
}
