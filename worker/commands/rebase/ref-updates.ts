import { compareText, joinLines } from '../../primitives/text.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { isValidRefName } from '../../repository/refs/names.ts';
import type { RebaseState } from './state.ts';
import type { Todo } from './todo.ts';

// The refs that `update-ref` lines move when a rebase ends.

interface RefUpdate {
  readonly ref: string;
  readonly before: Oid;
  /** All zeros until its line has had its turn. */
  readonly after: Oid;
}

/** The `update-refs` file has three lines for each ref: its name, its old id and its new one. */
function read(state: RebaseState): RefUpdate[] {
  const lines = state.lines('update-refs');
  return lines.flatMap((ref, at) =>
    at % 3 === 0 ? { ref, before: lines[at + 1] ?? ZERO_OID, after: lines[at + 2] ?? ZERO_OID } : [],
  );
}

function write(state: RebaseState, updates: readonly RefUpdate[]): void {
  const sorted = updates.toSorted((a, b) => compareText(a.ref, b.ref));
  if (sorted.length === 0) state.remove('update-refs');
  else
    state.write('update-refs', joinLines(sorted.flatMap(({ ref, before, after }) => [ref, before, after])));
}

/** Brings the `update-refs` file in line with a to-do list, which a person may have edited. */
export function trackRefUpdates(repo: Repository, state: RebaseState, items: readonly Todo[]): void {
  const listed = new Set(items.flatMap(({ verb, text }) => (verb === 'update-ref' ? text : [])));
  const updates: RefUpdate[] = [];
  for (const update of read(state)) {
    const isListed = listed.delete(update.ref);
    const isDone = update.after !== ZERO_OID;
    if (isListed || isDone) updates.push(update);
  }
  // The refs that are left in `listed` are new.
  for (const ref of listed)
    updates.push({ ref, before: repo.refs.resolve(ref) ?? ZERO_OID, after: ZERO_OID });
  write(state, updates);
}

export function noteRefUpdate(state: RebaseState, ref: string, after: Oid): void {
  write(
    state,
    read(state).map((update) => (update.ref === ref ? { ...update, after } : update)),
  );
}

/** Moves each ref that nobody has moved meanwhile. Gives those that were moved, and those that were not. */
export function applyRefUpdates(repo: Repository, state: RebaseState): { moved: string[]; failed: string[] } {
  const updates = read(state).filter(({ after }) => after !== ZERO_OID);
  const isUnmoved = ({ ref, before }: RefUpdate): boolean =>
    isValidRefName(ref) && (repo.refs.resolve(ref) ?? ZERO_OID) === before;
  const safe = updates.filter(isUnmoved);
  const unsafe = updates.filter((update) => !isUnmoved(update));
  for (const { ref, after } of safe) repo.refs.update(ref, after, 'rewritten during rebase');
  return { moved: safe.map(({ ref }) => ref), failed: unsafe.map(({ ref }) => ref) };
}
