import type { Conflict } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { isRegular, type Version } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import type { Draft } from '../draft.ts';
import type { MergedTree, MergeResult } from './trees.ts';

/**
 * A merge as git's older `recursive` strategy records it, which is the one that `switch -m` uses.
 *
 * - A file that one side renamed and the other deleted has no base.
 * - A file that has to make way, as `name~side`, is unmerged under its own name.
 * - Of a file and a symlink at one path, only the file is written.
 */
export function withRecursiveConflicts(
  { objects, newObjects }: Draft,
  { tree, conflicts, messages }: MergedTree,
  sides: readonly Oid[],
): MergeResult {
  const pathsOf = (kind: string): Set<string> =>
    new Set(messages.filter(({ conflict }) => conflict === kind).map(({ path }) => path));
  const renamedAndDeleted = pathsOf('rename/delete');
  const ofTwoKinds = pathsOf('distinct types');
  const recorded = new Map<string, Conflict>();
  const edits = new Map<string, Version | undefined>();
  for (const [place, [base, ours, theirs]] of conflicts) {
    const isMadeUp = sides.every((side) => lookUpPath(objects, side, place) === undefined);
    const path = isMadeUp ? place.replace(/~[^/]*$/, '') : place;
    const [otherBase, otherOurs, otherTheirs] = recorded.get(path) ?? [];
    const conflict: Conflict = [
      renamedAndDeleted.has(path) ? undefined : (base ?? otherBase),
      ours ?? otherOurs,
      theirs ?? otherTheirs,
    ];
    recorded.set(path, conflict);
    if (!ofTwoKinds.has(path)) continue;
    edits.set(place, undefined);
    const [, ourVersion, theirVersion] = conflict;
    edits.set(path, ourVersion && isRegular(ourVersion.mode) ? ourVersion : theirVersion);
  }
  return { tree: editTree(objects, tree, edits), conflicts: recorded, newObjects };
}
