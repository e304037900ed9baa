/** An index holds what is staged, which crosses, and stamps, which are about the files of one side alone. */
import { unlessFailing } from '../../primitives/unless-failing.ts';
import { dirname } from '../../primitives/path.ts';
import { encodeText } from '../../primitives/text.ts';
import { encodeIndex, parseIndex } from '../../repository/index/format.ts';
import { NO_STAMP, type Index } from '../../repository/index/index.ts';
import { Objects } from '../../repository/objects/objects.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';
import { sameEntry } from '../../repository/state/undoable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Version } from './agreements.ts';

/** The index that is about to be replaced. */
export interface OldIndex {
  readonly bytes: Uint8Array;
  /** A stamp from this second or later may hide an edit. Git knows that by the index's own time, which will change. */
  readonly racyFrom: number;
}

/** The same for two indexes that stage the same, so that a `git status` on either side is no change. */
export function versionOfIndex(volume: Volume, path: string, bytes: Uint8Array): Version {
  const staged = read(volume, path, bytes)?.entries.map((entry) =>
    [
      entry.path,
      entry.mode,
      entry.oid,
      entry.stage,
      entry.assumeUnchanged,
      entry.skipWorktree,
      entry.intentToAdd,
    ].join('\0'),
  );
  return `index ${hashObject('blob', staged ? encodeText(staged.join('\0')) : bytes)}`;
}

/** An index for the side that has `old`. Its entries keep that side's stamps where they are safe, and else have none. */
export function restamped(volume: Volume, path: string, bytes: Uint8Array, old?: OldIndex): Uint8Array {
  const index = read(volume, path, bytes);
  if (index === undefined) return bytes;
  const before = old && read(volume, path, old.bytes);
  for (const entry of index.entries) {
    if (entry.stage !== 0) continue;
    const known = before?.get(entry.path);
    const isSafe = old && known && sameEntry(entry, known) && known.stamp.mtime < old.racyFrom;
    index.set({ ...entry, stamp: isSafe ? known.stamp : NO_STAMP });
  }
  return encodeIndex(index);
}

/** Undefined for an index that cannot be read. It crosses as it is. */
function read(volume: Volume, path: string, bytes: Uint8Array): Index | undefined {
  const gitDir = dirname(path);
  return unlessFailing(() =>
    parseIndex(bytes, {
      sharedIndex: (oid) => volume.readFile(`${gitDir}/sharedindex.${oid}`),
      leavesOf: (tree, directory) => listLeaves(objectsIn(volume, gitDir), tree, undefined, directory),
    }),
  );
}

export function objectsIn(volume: Volume, gitDir: string): Objects {
  return new Objects(volume, [`${gitDir}/objects`], `${gitDir}/shallow`);
}
