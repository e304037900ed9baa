import { defined } from '../../primitives/errors.ts';
import type { Conflict, Index } from '../../repository/index/index.ts';
import type { Mode } from '../../repository/objects/tree.ts';
import type { PathFilter } from '../../repository/objects/tree-walk.ts';
import type { WorkTree } from '../../repository/work-tree/work-tree.ts';

/** By which versions there are: 1 for the base, 2 for ours and 4 for theirs, summed, less one. */
const KINDS = [
  'both-deleted',
  'added-by-us',
  'deleted-by-them',
  'added-by-them',
  'deleted-by-us',
  'both-added',
  'both-modified',
] as const;

export type StatusConflictKind = (typeof KINDS)[number];

export interface StatusConflict {
  readonly path: string;
  readonly kind: StatusConflictKind;
  /** The base, ours and theirs, where each has the path. */
  readonly versions: Conflict;
  /** Undefined if there is no file. */
  readonly workTreeMode: Mode | undefined;
}

export function listConflicts(
  index: Index,
  workTree: WorkTree,
  filter: PathFilter | undefined,
): StatusConflict[] {
  const paths = index.unmergedPaths().filter((path) => filter?.matches(path) ?? true);
  return paths.map((path) => {
    const [base, ours, theirs] = defined(index.conflictAt(path)).map(
      (it) => it && { mode: it.mode, oid: it.oid },
    );
    const stat = workTree.isGone(path) ? undefined : workTree.lstat(path);
    return {
      path,
      kind: defined(KINDS[(base ? 1 : 0) + (ours ? 2 : 0) + (theirs ? 4 : 0) - 1]),
      versions: [base, ours, theirs],
      workTreeMode: stat && workTree.modeOf(stat, (theirs ?? ours ?? base)?.mode),
    };
  });
}
