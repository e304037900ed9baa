export interface AddOptions {
  /** Pathspecs. Each must match something. By default, the whole work tree. An empty list adds nothing. */
  readonly paths?: readonly string[];
  /** Whether untracked files are added. They are by default. */
  readonly untracked?: boolean;
  /** Whether files that are gone are removed from the index. They are by default. */
  readonly removals?: boolean;
  /** Whether ignored files are added too. */
  readonly force?: boolean;
  /** Whether new files are only marked as to be added later. */
  readonly intentToAdd?: boolean;
  /** Whether all tracked files are read again, so that new attributes take effect. No new file is added then. */
  readonly renormalize?: boolean;
  /** Sets or clears the executable bit of the matching entries. The files keep theirs. */
  readonly executable?: boolean;
  /** Whether paths outside a sparse checkout may be changed. */
  readonly sparse?: boolean;
  /** Whether a file that cannot be added is passed over. By default `add.ignoreErrors`. */
  readonly ignoreErrors?: boolean;
  /** Whether a pathspec may match nothing. It is still reported if it would be ignored. */
  readonly ignoreMissing?: boolean;
  /** Reports what would be done, and changes nothing. */
  readonly dryRun?: boolean;
}
