import { leafOf } from '../../storage/nodes.ts';
import { sameLeaf } from '../../storage/replay.ts';
import type { Change } from '../../storage/tree-diff.ts';
import type { TreeVolume } from '../../storage/tree-volume.ts';

export interface PathEffect {
  /** From the top of the work tree, or from the current directory if that is in no repository. */
  readonly path: string;
  /** Only the index has `unmerged`. */
  readonly change: 'added' | 'modified' | 'deleted' | 'unmerged';
}

/** The files and symlinks that differ to git, by their absolute paths. */
export function fileEffects(volume: TreeVolume, changes: readonly Change[]): PathEffect[] {
  return changes.flatMap(({ path, before, after }) => {
    const old = leafOf(before);
    const now = leafOf(after);
    if (old && now ? sameLeaf(volume, old, now) : old === now) return [];
    return { path, change: kindOfChange(old, now) };
  });
}

export function kindOfChange(before: unknown, after: unknown): PathEffect['change'] {
  if (before === undefined) return 'added';
  return after === undefined ? 'deleted' : 'modified';
}
