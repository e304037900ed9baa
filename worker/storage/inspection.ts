import { GitError } from '../primitives/errors.ts';
import { Body, type Chunk } from './body.ts';
import { bodiesOf, type Leaf } from './nodes.ts';
import { unlessUnreadable } from './store-errors.ts';
import { nodesBelow } from './tree-diff.ts';
import type { TreeVolume } from './tree-volume.ts';

const STEP_BYTES = 4 * 1024 * 1024;

/** The paths of the files that cannot be read. It reads each stored byte of the tree once. */
export function findDamagedFiles(volume: TreeVolume, onFile: (count: number) => void): string[] {
  const verdicts = new Map<Chunk, boolean>();
  const isSound = (chunk: Chunk): boolean => {
    const verdict = verdicts.get(chunk) ?? canRead(chunk);
    verdicts.set(chunk, verdict);
    return verdict;
  };
  const damaged: string[] = [];
  let count = 0;
  for (const [path, node] of nodesBelow(volume.tree.snapshot())) {
    if (node.type !== 'file') continue;
    onFile(++count);
    if (bodiesOf(node).every(({ chunks = [] }) => chunks.every(isSound))) continue;
    // A reference needs only a part of its pack.
    if (node.data instanceof Body || !canInflate(volume, node)) damaged.push(path);
  }
  return damaged;
}

function canRead({ segment, offset, size }: Chunk): boolean {
  for (let at = 0; at < size; at += STEP_BYTES) {
    if (!unlessUnreadable(() => segment.read(offset + at, Math.min(STEP_BYTES, size - at)))) return false;
  }
  return true;
}

function canInflate(volume: TreeVolume, leaf: Leaf): boolean {
  try {
    volume.bytesOf(leaf);
    return true;
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}
