import { GitError } from '../../primitives/errors.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { diffBeforeSaving, type Change } from '../../storage/tree-diff.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';
import { leafOf } from '../../storage/nodes.ts';
import { findLostWork } from '../preview/lost-work.ts';

/** Runs a command, and tells the undo history if its entry will be the only way back to uncommitted work. */
export async function notingDiscards<T>(invocation: Invocation, command: () => T | Promise<T>): Promise<T> {
  const { volume } = invocation;
  if (!(volume instanceof TreeVolume) || !volume.history?.description) return command();
  const before = volume.fork();
  const outcome = await command();
  const { history } = volume;
  if (history.description && discardsWork(invocation, before, volume)) {
    history.description = { ...history.description, discardsWork: true };
  }
  return outcome;
}

function discardsWork(invocation: Invocation, before: TreeVolume, after: TreeVolume): boolean {
  const { changes } = diffBeforeSaving(before.tree.snapshot(), after.tree.snapshot());
  const isFile = ({ path }: Change): boolean => !path.includes('/.git/') && !path.endsWith('/.git');
  if (!changes.some(isFile)) return changes.some((change) => dropsStash(before, change));
  if (!changes.some((change) => replacesOwnBytes(change) && isFile(change))) return false;

  const on = (volume: TreeVolume): Invocation => ({ ...invocation, volume, warn: () => undefined });
  const touched = changes.filter(isFile).flatMap((file) => {
    if (replacesOwnBytes(file)) return { path: file.path, change: 'modified' };
    return leafOf(file.after) ? { path: file.path, change: 'added' } : [];
  });
  try {
    return findLostWork(on(before), on(after), undefined, touched).length > 0;
  } catch (error) {
    // A repository that cannot be read vouches for nothing.
    if (error instanceof GitError) return true;
    throw error;
  }
}

/**
 * Whether a change replaces a file that held bytes of its own. One that refers to a blob was checked out, and
 * so is nobody's work.
 */
function replacesOwnBytes({ before }: Change): boolean {
  const leaf = leafOf(before);
  return leaf !== undefined && leaf.blob === undefined;
}

function dropsStash(volume: TreeVolume, { path, before, after }: Change): boolean {
  if (!path.endsWith('/logs/refs/stash')) return false;
  const [old = 0, now = 0] = [leafOf(before), leafOf(after)].map((leaf) => leaf && volume.sizeOf(leaf));
  return now < old;
}
