import { defined, GitError } from '../primitives/errors.ts';
import { callFs } from '../storage/fs-calls.ts';
import type { FsResult, FsValue, PostponedRead } from '../storage/fs-protocol.ts';
import { notDownloaded } from '../storage/promised.ts';
import type { Transactor } from '../storage/store.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import type { Surroundings } from './command.ts';
import { invoke } from './transaction.ts';

/**
 * Downloads what some calls of `git.fs` have found to be only promised, and gives their results. Those are of the files
 * as each call found them, whatever has been written since. An append is made to the file as it is now.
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
        if (read.call.method !== 'writeFile') return { ok: true, value: valueOf(volume, read) };
        volume.redeem([read.file], false);
        return callFs(volume, read.call, true);
      } catch (error) {
        if (!(error instanceof GitError) || error.code === 'aborted') throw error;
        return { ok: false, code: error.code, message: explain(error, read.path), path: read.path };
      }
    });
  });
}

/** An error of `git.fs` has no hint, so its message says why a read needed credentials, and where it takes them from. */
function explain(error: GitError, path: string): string {
  if (error.code !== 'unauthorized' && error.code !== 'forbidden') return error.message;
  const { message } = notDownloaded(`'${path}'`, error);
  return `${message}. \`git.fs\` has only the \`onAuth\` and \`headers\` that \`openGit\` was given`;
}

function valueOf(volume: TreeVolume, { file, call, stat }: PostponedRead): FsValue {
  const reference = defined(volume.redeem([file], false)[0]);
  if (stat) return { ...stat, size: volume.blobs.size(reference) };
  const bytes = volume.blobs.read(reference);
  const range = call.method === 'readFile' ? call.range : undefined;
  return range ? bytes.subarray(range.offset, range.offset + range.length) : bytes;
}
