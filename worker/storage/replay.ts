import { equalBytes } from '../primitives/bytes.ts';
import { dirname, joinPath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { Body } from './body.ts';
import type { SameEffect } from './history.ts';
import type { Leaf, TreeNode } from './nodes.ts';
import { isPromised } from './promised.ts';
import type { Change } from './tree-diff.ts';
import type { TreeVolume } from './tree-volume.ts';

export function inverse(changes: readonly Change[]): Change[] {
  return changes.map(({ path, before, after }) => ({ path, before: after, after: before }));
}

/**
 * Makes changes again, on a volume that may have moved on. Returns the paths at which that overwrote
 * something which the changes did not expect. The caller decides whether the result stands.
 */
export function replay(volume: TreeVolume, changes: readonly Change[], sameEffect: SameEffect): string[] {
  const overwritten = new Set<string>();
  const at = (path: string): TreeNode | undefined =>
    volume.realpath(dirname(path)) === dirname(path) ? volume.lstat(path) : undefined;
  const put = (path: string, node: TreeNode | undefined): void =>
    volume.tree.set(volume.tree.slot(path, false), node);

  function holds(path: string, node: TreeNode | undefined): boolean {
    const present = at(path);
    if (present === undefined || node === undefined) {
      const only = present ?? node;
      if (only === undefined) return true;
      return only.type === 'file' && only.data instanceof Body && sameEffect(path, only.data, undefined);
    }
    if (present.type === 'directory' || node.type === 'directory') return present.type === node.type;
    if (sameLeaf(volume, present, node)) return true;
    return (
      present.data instanceof Body && node.data instanceof Body && sameEffect(path, present.data, node.data)
    );
  }

  function makeDirectory(path: string, mode?: number): void {
    if (at(path)?.type === 'directory') return;
    makeDirectory(dirname(path));
    if (at(path) !== undefined) {
      overwritten.add(path);
      put(path, undefined);
    }
    volume.mkdir(path, mode);
  }

  for (const { path, before, after } of changes) {
    // Directories hold no work of their own, so only what is in them can be in the way.
    const leaf = [before, after, at(path)].some((node) => node !== undefined && node.type !== 'directory');
    if (leaf && !holds(path, before) && !holds(path, after)) overwritten.add(path);
  }
  for (const { path, after } of changes.toReversed()) {
    const present = at(path);
    if (present === undefined) continue;
    if (present.type !== 'directory') put(path, undefined);
    else if (after === undefined && present.entries.size === 0) put(path, undefined);
  }
  for (const { path, before, after } of changes) {
    if (after?.type === 'directory') {
      makeDirectory(path, after.mode);
      if (before?.type === 'directory' && before.mode !== after.mode) volume.chmod(path, after.mode);
    } else if (after !== undefined) {
      makeDirectory(dirname(path));
      for (const name of volume.list(path)?.keys() ?? []) overwritten.add(joinPath(path, name));
      put(path, after);
    }
  }
  return [...overwritten].sort(compareText);
}

/** Whether two files or symlinks are the same to git. */
export function sameLeaf(volume: TreeVolume, a: Leaf, b: Leaf): boolean {
  if (a.serial === b.serial) return true;
  if (a.type === 'symlink' || b.type === 'symlink') return a.data === b.data;
  if ((a.mode & 0o100) !== (b.mode & 0o100)) return false;
  if (a.blob !== undefined && b.blob !== undefined) return a.blob === b.blob;
  // Hashing the other file spares a download.
  const promised = [a, b].find(isPromised);
  const bytes = promised && volume.bytesOf(promised === a ? b : a);
  if (bytes && volume.blobs.idOf) return volume.blobs.idOf(bytes) === promised.blob;
  if (volume.sizeOf(a) !== volume.sizeOf(b)) return false;
  const x = volume.bytesOf(a);
  const y = volume.bytesOf(b);
  return x !== undefined && y !== undefined && equalBytes(x, y);
}
