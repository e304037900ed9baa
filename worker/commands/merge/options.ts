import type { CommitOptions } from '../commit/options.ts';
import type { MergeMessage } from '../../checkout/merge/slots.ts';
import type { FileChange } from '../../checkout/plan.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { MergeStrategy, StrategyOptions } from '../combining/strategies.ts';
import type { MergeCommitOptions } from './conclude.ts';
import type { MergeMessageOptions } from './message.ts';
import type { AutostashResult } from '../stash/autostash.ts';

export interface MergeOptions
  extends MergeMessageOptions, MergeCommitOptions, Omit<StrategyOptions, 'strategy'> {
  /** The commits to merge. By default the current branch's upstream. */
  readonly commits?: readonly string[];
  /** Whether a branch that is merely behind is just moved. By default `merge.ff`, or `allow`. */
  readonly fastForward?: 'allow' | 'never' | 'only';
  /** What is done with a clean result. `stop` leaves it to `commit`, and `squash` forgets that it is a merge. */
  readonly conclude?: 'commit' | 'stop' | 'squash';
  /** By default `ort`, or `octopus` for several commits. Of several strategies, the most successful counts. */
  readonly strategy?: MergeStrategy | readonly MergeStrategy[];
  /** Whether histories with no commit in common may be merged. */
  readonly allowUnrelatedHistories?: boolean;
  /** Refuses unless the tip of each history has a good signature by a trusted key. By default `merge.verifySignatures`. */
  readonly verifySignatures?: boolean;
  /** Whether local changes are stashed first, and brought back afterwards. By default `merge.autoStash`. */
  readonly autostash?: boolean;
  /** Whether a fast-forward overwrites ignored files that are in the way. It does by default. */
  readonly overwriteIgnored?: boolean;
}

export interface MergeOutcome {
  /** `uncommitted` is a clean merge that was told to stop, or to squash. */
  readonly status: 'up-to-date' | 'fast-forwarded' | 'merged' | 'uncommitted' | 'conflicted';
  /** Where HEAD was. Undefined on a branch with no commit. */
  readonly previous: Oid | undefined;
  /** Where HEAD is now. */
  readonly commit: Oid;
  /** The paths that were left unmerged. */
  readonly conflicts: readonly string[];
  /** What the merge had to say of each path. */
  readonly messages: readonly MergeMessage[];
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  /** What became of the changes that were put aside. Undefined if there were none, or they still wait. */
  readonly autostash?: AutostashResult | undefined;
}

export interface ContinueMergeOptions extends Pick<
  CommitOptions,
  'author' | 'date' | 'signoff' | 'verify' | 'sign'
> {
  /** By default the one that the merge prepared, without its comments. */
  readonly message?: string;
  /** Whether the message goes through `onEdit`. By default it does not. */
  readonly edit?: boolean;
}
