import type { CommitOutcome } from '../../commands/commit.ts';
import { merge, continueMerge, abortMerge, quitMerge, type MergeAbortOutcome } from '../../commands/merge.ts';
import type { ContinueMergeOptions, MergeOptions, MergeOutcome } from '../../commands/merge/options.ts';
import { changesRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';
import { refuseEmptyMerge, unlessEmpty } from '../empty-selection.ts';

export interface MergeCommands {
  /** Joins other histories to the current branch. Local changes stay, and refuse the merge if they are in its way. */
  start(options?: MergeOptions & CallOptions): Promise<MergeOutcome>;
  /** Commits a merge whose conflicts have been resolved and staged, by default with the prepared message. */
  continue(options?: ContinueMergeOptions & CallOptions): Promise<CommitOutcome>;
  /** Goes back to before a merge that has stopped. Unstaged changes to files that it did not touch stay. */
  abort(options?: CallOptions): Promise<MergeAbortOutcome>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export default {
  start: changesRepository(unlessEmpty('commits', merge, refuseEmptyMerge)),
  continue: changesRepository(continueMerge),
  abort: changesRepository(abortMerge),
  quit: changesRepository(quitMerge),
} satisfies CallsOf<MergeCommands>;

export type { MergeAbortOutcome } from '../../commands/merge.ts';
export type { ContinueMergeOptions, MergeOptions, MergeOutcome } from '../../commands/merge/options.ts';
export type { MergeStrategy } from '../../commands/combining/strategies.ts';
