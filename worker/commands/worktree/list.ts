import { branchNameOf } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { listWorktrees } from '../../repository/worktrees/worktrees.ts';
import { expiryOf, whyPrunable } from './prune.ts';
import { lockReason } from './registry.ts';

export interface ListWorktreeOptions {
  /** A date, as `2.weeks.ago`. A missing worktree that was used since then is not `prunable`. */
  readonly expire?: string;
}

export interface ListedWorktree {
  /** The top of its files, or the git directory of a bare repository. */
  readonly path: string;
  /** Whether it is the one that holds the repository. */
  readonly main: boolean;
  readonly bare: boolean;
  /** Whether the call was made in it. */
  readonly current: boolean;
  /** The full name of the ref that its HEAD is on. Undefined when that is detached. */
  readonly ref: string | undefined;
  /** The same without `refs/heads/`. */
  readonly branch: string | undefined;
  /** Undefined on a branch with no commit yet. */
  readonly commit: string | undefined;
  /** The reason for its lock, which may be empty. Undefined if it has none. */
  readonly locked: string | undefined;
  /** Why pruning would forget it. Undefined if it would not. */
  readonly prunable: string | undefined;
}

/** The main worktree, then the linked ones in order of their paths. */
export function listAllWorktrees(repo: Repository, { expire }: ListWorktreeOptions = {}): ListedWorktree[] {
  const limit = expiryOf(repo, expire);
  return listWorktrees(repo).map((worktree) => {
    const { id, path, bare, current, ref, oid, gitDir } = worktree;
    const locked = lockReason(repo, worktree);
    const prunable = id === undefined || locked !== undefined ? undefined : whyPrunable(repo, gitDir, limit);
    return {
      path,
      main: id === undefined,
      bare,
      current,
      ref,
      branch: branchNameOf(ref),
      commit: oid,
      locked,
      prunable,
    };
  });
}
