import { limitExceeded, LIMITS } from '../primitives/limits.ts';
import type { Directory, TreeNode } from './nodes.ts';

/** Room for the deepest tree that git may check out, below a directory that is as deep. */
const MOST_DEPTH = 2 * LIMITS.treeDepth;

/** A path whose node differs between two states. For a directory, only its own attributes count. */
export interface Change {
  readonly path: string;
  readonly before: TreeNode | undefined;
  readonly after: TreeNode | undefined;
}

export interface TreeDiff {
  /** Parents come before their children. */
  readonly changes: Change[];
  /** The new state's directories that are other objects than before, or at other paths, by inode number. */
  readonly directories: Map<number, Directory>;
  /** Those of them whose own record differs: not merely something further down. */
  readonly rewritten: Set<Directory>;
  /** The inode numbers of the directories that are gone. */
  readonly removed: number[];
}

/** Compares two states, never looking into what they share. */
export function diffTrees(before: Directory, after: Directory): TreeDiff {
  const changes: Change[] = [];
  const directories = new Map<number, Directory>();
  const rewritten = new Set<Directory>();
  const displaced: number[] = [];

  /** Returns whether the parent's record is affected. */
  function compare(
    path: string,
    old: TreeNode | undefined,
    now: TreeNode | undefined,
    depth: number,
  ): boolean {
    const from = old?.type === 'directory' ? old : undefined;
    const to = now?.type === 'directory' ? now : undefined;
    const sameDirectory = from !== undefined && from.ino === to?.ino;
    let differs = !sameDirectory || from.serial !== to.serial;
    if (differs) changes.push({ path: path || '/', before: old, after: now });
    if (from === undefined && to === undefined) return true;
    if (depth > MOST_DEPTH) throw limitExceeded('the depth of a directory', MOST_DEPTH);

    let shared = 0;
    to?.entries.forEach((node, name) => {
      const previous = from?.entries.get(name);
      if (previous !== undefined) shared++;
      if (previous !== node && compare(`${path}/${name}`, previous, node, depth + 1)) differs = true;
    });
    if (from !== undefined && shared < from.entries.size) {
      differs = true;
      from.entries.forEach((node, name) => {
        if (!to?.entries.has(name)) compare(`${path}/${name}`, node, undefined, depth + 1);
      });
    }
    if (from && !sameDirectory) displaced.push(from.ino);
    if (to) directories.set(to.ino, to);
    if (to && differs) rewritten.add(to);
    return !sameDirectory;
  }

  if (before !== after) compare('', before, after, 0);
  return { changes, directories, rewritten, removed: displaced.filter((ino) => !directories.has(ino)) };
}

/** False for a reference that was only given other sources. */
export function isVisible({ before, after }: Change): boolean {
  return before?.serial !== after?.serial;
}
