import { defined } from '../../primitives/errors.ts';
import type { Conflict, Index } from '../../repository/index/index.ts';
import type { Mode } from '../../repository/objects/tree.ts';
import type { PathFilter } from '../../repository/objects/tree-walk.ts';
import type { WorkTree } from '../../repository/work-tree/work-tree.ts';

export type StatusConflictKind =
  | 'both-deleted'
  | 'added-by-us'
  | 'deleted-by-them'
  | 'added-by-them'
  | 'deleted-by-us'
  | 'both-added'
  | 'both-modified';

export interface StatusConflict {
  readonly path: string;
  readonly kind: StatusConflictKind;
  /** The base, ours and theirs, where each has the path. */
  readonly versions: Conflict;
  /** Undefined if there is no file. */
  readonly workTreeMode: Mode | undefined;
}

/** Names a conflict by which of its three versions exist. */
function kindOf([base, ours, theirs]: Conflict): StatusConflictKind {
  if (ours && theirs) return base ? 'both-modified' : 'both-added';
  if (ours) return base ? 'deleted-by-them' : 'added-by-us';
  if (theirs) return base ? 'deleted-by-us' : 'added-by-them';
  return 'both-deleted';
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
      kind: kindOf([base, ours, theirs]),
      versions: [base, ours, theirs],
      workTreeMode: stat && workTree.modeOf(stat, (theirs ?? ours ?? base)?.mode),
    };
  });
}
