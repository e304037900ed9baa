/** The calls of `git.fs` that change nothing. */
import { defined, GitError } from '../primitives/errors.ts';
import { compareText } from '../primitives/text.ts';
import type { FileType, FsEntry, FsStat, ListOptions, ReadOptions } from './fs-protocol.ts';
import { bodiesOf, rareAttributes, type Directory, type TreeNode } from './nodes.ts';
import { isPromised } from './promised.ts';
import { nodesBelow } from './tree-diff.ts';
import type { TreeVolume } from './tree-volume.ts';
import { VolumeError } from './volume.ts';

const TYPE_BITS = { file: 0o100000, directory: 0o040000, symlink: 0o120000 };

/** What a path leads to. With `ino`, that must be the file which was opened. */
export function nodeAt(volume: TreeVolume, path: string, ino?: number): TreeNode {
  if (ino !== undefined && volume.stat(path)?.ino !== ino)
    throw new VolumeError('ESTALE', path, 'The open file was moved, replaced or removed');
  return volume.existing(path, true).node;
}

export function readFile(volume: TreeVolume, path: string, { range, ino }: ReadOptions): Uint8Array {
  const node = nodeAt(volume, path, ino);
  if (node.type === 'directory') throw new VolumeError('EISDIR', path);
  if (range) return defined(volume.open(path)).read(range.offset, range.length);
  return defined(volume.bytesOf(node));
}

/** Nothing is denied to the one user of a store, who still cannot run a file that nobody may. */
export function access(volume: TreeVolume, path: string, toExecute: boolean): void {
  const { type, mode } = nodeAt(volume, path);
  if (toExecute && type === 'file' && (mode & 0o111) === 0)
    throw new VolumeError('EACCES', path, 'Permission denied');
}

/** Names are sorted, and what is in a directory comes right after it. Symlinks below `path` are not followed. */
export function readdir(volume: TreeVolume, path: string, options: ListOptions): string[] | FsEntry[] {
  const top = nodeAt(volume, path);
  if (top.type !== 'directory') throw new VolumeError('ENOTDIR', path);
  const skipped = new Set(options.skip);
  const pending: { path: string; node: TreeNode }[] = [];
  const enter = ({ entries }: Directory, prefix: string): void => {
    for (const name of [...entries.keys()].sort(compareText).reverse())
      if (!skipped.has(name)) pending.push({ path: prefix + name, node: defined(entries.get(name)) });
  };

  const found: FsEntry[] = [];
  enter(top, '');
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { path, node } = next;
    found.push({
      path,
      type: typeOf(node),
      ...(options.details === 'stat' && { stat: statOf(volume, node) }),
    });
    if (options.recursive && node.type === 'directory') enter(node, `${path}/`);
  }
  return options.details ? found : found.map(({ path }) => path);
}

export function statOf(volume: TreeVolume, node: TreeNode): FsStat {
  return {
    type: typeOf(node),
    mode: TYPE_BITS[node.type] | node.mode,
    size: shownSize(volume, node),
    ino: node.ino,
    mtimeMs: node.mtimeMs,
    ...rareAttributes(node),
  };
}

export function sizeBelow(volume: TreeVolume, node: TreeNode): number {
  if (node.type !== 'directory') return shownSize(volume, node);
  let size = 0;
  for (const [, child] of nodesBelow(node)) size += shownSize(volume, child);
  return size;
}

function typeOf({ type }: TreeNode): FileType {
  return type === 'directory' ? 'dir' : type;
}

/** A damaged file can still be listed, and so be found and removed. A promised one takes no room. */
function shownSize(volume: TreeVolume, node: TreeNode): number {
  if (isPromised(node)) return 0;
  if (node.type === 'file' && bodiesOf(node).some(({ chunks }) => chunks?.some(({ isLost }) => isLost)))
    return 0;
  try {
    return volume.sizeOf(node);
  } catch (error) {
    if (error instanceof GitError && error.code === 'corrupt-store') return 0;
    throw error;
  }
}
