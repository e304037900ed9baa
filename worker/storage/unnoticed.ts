/** Files that only hold what was promised anyway. Making them is no change: no watcher hears of it, nor does undo. */
import { UNNOTICED } from './nodes.ts';
import { diffTrees, nodesBelow } from './tree-diff.ts';
import type { TreeVolume } from './tree-volume.ts';

/** Runs `write`, and marks the files and directories that it has added. */
export function unnoticed(volume: TreeVolume, write: () => void): void {
  const { tree } = volume;
  const start = tree.snapshot();
  write();
  for (const { path, before } of diffTrees(start, tree.snapshot()).changes) {
    if (before !== undefined) continue;
    const slot = volume.existing(path, false);
    tree.set(slot, slot.node.with({ serial: UNNOTICED }));
  }
}

/** Removes what is so marked from below a directory, which it would otherwise keep from being undone. */
export function removeUnnoticed(volume: TreeVolume, directory: string): void {
  const top = volume.lstat(directory);
  if (top?.type !== 'directory') return;
  for (const [path, node] of [...nodesBelow(top, directory)].reverse()) {
    if (node.serial !== UNNOTICED) continue;
    if (node.type !== 'directory') volume.unlink(path);
    else if (volume.list(path)?.size === 0) volume.rmdir(path);
  }
}
