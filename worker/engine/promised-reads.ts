import { defined, GitError } from '../primitives/errors.ts';
import type { FsResult, FsValue, PostponedRead } from '../storage/fs-protocol.ts';
import type { Transactor } from '../storage/store.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import { invoke, type Surroundings } from './transaction.ts';

/**
 * Downloads what some calls of `git.fs` have found to be only promised, and gives their results. Those are of the files
 * as each call found them, whatever has been written since.
 */
export function finishReads(
  store: Transactor,
  surroundings: Surroundings,
  reads: readonly PostponedRead[],
): Promise<FsResult[]> {
  return invoke(store, surroundings, ({ volume }) => {
    if (!(volume instanceof TreeVolume))
      throw new GitError('internal', 'a store has a volume of another kind');
    const all = reads.map(({ file }) => file);
    try {
      volume.redeem(all, false);
    } catch (error) {
      // Each read meets this again below, unless its own file has come.
      if (!(error instanceof GitError)) throw error;
    }
    return reads.map((read): FsResult => {
      try {
        return { ok: true, value: valueOf(volume, read) };
      } catch (error) {
        if (!(error instanceof GitError) || error.code === 'aborted') throw error;
        return { ok: false, code: error.code, message: error.message, path: read.path };
      }
    });
  });
}

function valueOf(volume: TreeVolume, { file, stat }: PostponedRead): FsValue {
  const reference = defined(volume.redeem([file], false)[0]);
  return stat ? { ...stat, size: volume.blobs.size(reference) } : volume.blobs.read(reference);
}
