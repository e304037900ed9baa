import type { FetchOptions } from '../fetch/options.ts';
import type { MergeOptions } from '../merge/options.ts';

export interface PullOptions
  extends
    Omit<FetchOptions, 'atomic' | 'dryRun' | 'pruneTags'>,
    Pick<MergeOptions, 'allowUnrelatedHistories' | 'autostash' | 'verifySignatures'> {
  /**
   * How commits on both sides are joined. By default `pull.rebase`. If neither says, a branch that has diverged
   * is refused with `not-fast-forward`.
   */
  readonly mode?: 'merge' | 'rebase';
  /** Whether a branch that is merely behind is just moved. By default `pull.ff`, or `allow`. */
  readonly fastForward?: MergeOptions['fastForward'];
}

/** What the command line adds. */
export interface PullRequest extends Omit<PullOptions, 'mode'> {
  readonly mode?: PullOptions['mode'] | 'merges' | 'interactive';
}
