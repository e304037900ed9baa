import {
  checkDownloaded,
  checkOutLfs,
  fetchLfs,
  pullLfs,
  type LfsCheckoutOutcome,
  type LfsFetchOptions,
  type LfsPullOptions,
  type LfsPullOutcome,
} from '../../commands/lfs/fetch.ts';
import { listLfsFiles, type LfsFile, type LfsListOptions } from '../../commands/lfs/list.ts';
import { pushLfs, type LfsPushOptions, type LfsPushOutcome } from '../../commands/lfs/push.ts';
import {
  listLfsPatterns,
  trackLfs,
  untrackLfs,
  type LfsPattern,
  type LfsTrackOptions,
  type LfsTrackOutcome,
} from '../../commands/lfs/track.ts';
import type { LfsPathOptions } from '../../remote/lfs/settings.ts';
import type { LfsTransferOutcome } from '../../remote/lfs/transfer.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions, NetworkCallOptions } from '../call-options.ts';

export interface LfsCommands {
  /** Has Git LFS keep the files that match some patterns, by a line for each in `.gitattributes`. */
  track(options: LfsTrackOptions & CallOptions): Promise<LfsTrackOutcome>;
  /** Takes those lines out again. */
  untrack(options: LfsTrackOptions & CallOptions): Promise<LfsTrackOutcome>;
  /** The patterns that are tracked, and those that are excepted. */
  patterns(options?: CallOptions): Promise<LfsPattern[]>;
  /** The files that are stored as pointers, and whether their contents are here. */
  list(options?: LfsListOptions & CallOptions): Promise<LfsFile[]>;
  /** Downloads contents, and changes no file. If one cannot be had it fails, and the others are kept. */
  fetch(options?: LfsFetchOptions & NetworkCallOptions): Promise<LfsTransferOutcome>;
  /** Puts the contents that are here in place of their pointers. An edited file stays. */
  checkout(options?: LfsPathOptions & CallOptions): Promise<LfsCheckoutOutcome>;
  /** Both of those, for the files that are checked out. */
  pull(options?: LfsPullOptions & NetworkCallOptions): Promise<LfsPullOutcome>;
  /** Uploads contents, and moves no ref. `repo.push` does this by itself. */
  push(options?: LfsPushOptions & NetworkCallOptions): Promise<LfsPushOutcome>;
}

export default {
  track: changesRepository(trackLfs),
  untrack: changesRepository(untrackLfs),
  patterns: readsRepository(listLfsPatterns),
  list: readsRepository(listLfsFiles),
  fetch: changesRepository(fetchLfs, checkDownloaded),
  checkout: changesRepository(checkOutLfs),
  pull: changesRepository(pullLfs, checkDownloaded),
  push: changesRepository(pushLfs),
} satisfies CallsOf<LfsCommands>;

export type {
  LfsCheckoutOutcome,
  LfsFetchOptions,
  LfsPullOptions,
  LfsPullOutcome,
} from '../../commands/lfs/fetch.ts';
export type { LfsFile, LfsListOptions } from '../../commands/lfs/list.ts';
export type { LfsPushOptions, LfsPushOutcome } from '../../commands/lfs/push.ts';
export type { LfsPattern, LfsTrackOptions, LfsTrackOutcome } from '../../commands/lfs/track.ts';
export type { LfsFailure } from '../../remote/lfs/failures.ts';
export type { LfsPathOptions } from '../../remote/lfs/settings.ts';
export type { LfsTransferOutcome } from '../../remote/lfs/transfer.ts';
