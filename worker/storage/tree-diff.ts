import { limitExceeded, LIMITS } from '../primitives/limits.ts';
import { forEachDifference } from './entries.ts';
import { UNNOTICED, type Directory, type TreeNode } from './nodes.ts';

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
  /** The inode numbers of the directories that are gone. */
  readonly removed: number[];
}

/** By the earlier state, a comparison that is about to be asked for again. */
const keptDiffs = new WeakMap<Directory, { readonly after: Directory; readonly diff: TreeDiff }>();

/** Like `diffTrees`, for a command that looks at its own changes. Saving them then needs no second comparison. */
export function diffBeforeSaving(before: Directory, after: Directory): TreeDiff {
  const diff = diffTrees(before, after);
  if (before !== after) keptDiffs.set(before, { after, diff });
  return diff;
}

/** Compares two states, never looking into what they share. A worker's stack is too small to recurse on. */
export function diffTrees(before: Directory, after: Directory): TreeDiff {
  const kept = keptDiffs.get(before);
  keptDiffs.delete(before);
  if (kept?.after === after) return kept.diff;

  const changes: Change[] = [];
  const directories = new Map<number, Directory>();
  const displaced: number[] = [];
  const pending: Change[] = before === after ? [] : [{ path: '/', before, after }];

  for (let change = pending.pop(); change !== undefined; change = pending.pop()) {
    const from = change.before?.type === 'directory' ? change.before : undefined;
    const to = change.after?.type === 'directory' ? change.after : undefined;
    const sameDirectory = from !== undefined && from.ino === to?.ino;
    if (!sameDirectory || from.serial !== to.serial) changes.push(change);
    if (from === undefined && to === undefined) continue;
    if (isTooDeep(change.path)) throw limitExceeded('the depth of a directory', MOST_DEPTH);
    if (from && !sameDirectory) displaced.push(from.ino);
    if (to) directories.set(to.ino, to);

    const prefix = change.path === '/' ? '/' : `${change.path}/`;
    const children: Change[] = [];
    forEachDifference(from?.entries, to?.entries, (name, old, now) => {
      // `+` would give a string in two parts, which V8 is slow to search and to serialize.
      children.push({ path: [prefix, name].join(''), before: old, after: now });
    });
    for (const child of children.reverse()) pending.push(child);
  }
  return { changes, directories, removed: displaced.filter((ino) => !directories.has(ino)) };
}

function isTooDeep(path: string): boolean {
  return path.length > 2 * MOST_DEPTH && path.split('/').length > MOST_DEPTH + 1;
}

/** False for a reference that was only given other sources, and for a promised object that has come. */
export function isVisible({ before, after }: Change): boolean {
  if (before === undefined && after?.serial === UNNOTICED) return false;
  return before?.serial !== after?.serial;
}

/** Every node below a directory, with its path. Parents come before their children. */
export function* nodesBelow(top: Directory, topPath = ''): Generator<[path: string, node: TreeNode]> {
  const pending = [{ path: topPath, directory: top }];
  for (const { path, directory } of pending) {
    for (const [name, node] of directory.entries) {
      yield [`${path}/${name}`, node];
      if (node.type === 'directory') pending.push({ path: `${path}/${name}`, directory: node });
    }
  }
}
