import type { Oid } from '../../repository/objects/oid.ts';

export type Place = 'index' | 'worktree';

/** Which differences are offered, and what becomes of those that are chosen. */
export interface PatchMode {
  /**
   * `stage` and `stash` offer the work tree's changes, and make the chosen ones in the index. `discard` offers
   * local changes, and undoes the chosen ones. `apply` offers the changes that lead to `tree`, and makes the
   * chosen ones.
   */
  readonly action: 'stage' | 'stash' | 'discard' | 'apply';
  /** What the work tree or the index is compared with. Without one, they are compared with each other. */
  readonly tree: Oid | undefined;
  /** What the chosen hunks change. */
  readonly places: readonly Place[];
  /** Without a `tree`: whether untracked files are offered too, each as an addition. */
  readonly untracked?: boolean;
}

export const STAGING: PatchMode = { action: 'stage', tree: undefined, places: ['index'] };

/** The mode for restoring. Git shows a difference from the index or HEAD as the local change that it is. */
export function restoring(
  source: { readonly name: string; readonly tree: Oid } | undefined,
  { staged, worktree }: { readonly staged: boolean; readonly worktree: boolean },
): PatchMode {
  const places: Place[] = [];
  if (staged && source !== undefined) places.push('index');
  if (worktree) places.push('worktree');
  return {
    action: source === undefined || source.name === 'HEAD' ? 'discard' : 'apply',
    tree: source?.tree,
    places,
  };
}
