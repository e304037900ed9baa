import type { Lease } from './lease.ts';

export interface PushOptions {
  /** A remote's name, a URL or a path. By default the one that is configured for the current branch, or `origin`. */
  readonly remote?: string;
  /**
   * What to push, such as `main`, `HEAD:review`, or `:old` to delete a branch. By default, what `remote.<name>.push`
   * or `push.default` says, which is usually the current branch.
   */
  readonly refspecs?: readonly string[];
  /** In place of refspecs: all `branches`, or as a `mirror` every ref, by force and with deletions. */
  readonly all?: 'branches' | 'mirror';
  /** Which tags to push besides: `all`, or the annotated ones that `follow` what is pushed. By default `push.followTags`. */
  readonly tags?: 'none' | 'follow' | 'all';
  /** Whether each branch gets the one that it is pushed to as its upstream. */
  readonly setUpstream?: boolean;
  /** Whether the remote's refs are overwritten whatever they hold. */
  readonly force?: boolean;
  /** Overwrites the remote's refs only if they are where they were last fetched, or where a lease expects. */
  readonly forceWithLease?: boolean | readonly Lease[];
  /** Whether a lease also needs what was last fetched to have been part of the local branch at some time. */
  readonly forceIfIncludes?: boolean;
  /** Whether to delete the remote's refs that a pattern matches and that have no source here. */
  readonly prune?: boolean;
  /** Whether the remote must take all refs or none. */
  readonly atomic?: boolean;
  /** Strings for the remote's hooks. By default `push.pushOption`. */
  readonly pushOptions?: readonly string[];
  /** Whether only to report what would be sent. */
  readonly dryRun?: boolean;
}
