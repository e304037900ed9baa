import type { ConflictStyle } from '../libgit2/merge-text.ts';

/** What a switch may do to the files. */
export interface FileOptions {
  /**
   * What becomes of changes to tracked files. By default they are kept, and the switch is refused if one is in
   * a file that has to change. `merge` then merges them into the target's version, which may leave conflicts.
   */
  readonly localChanges?: 'keep' | 'merge' | 'discard';
  /** How conflicts are marked. By default `merge.conflictStyle`. */
  readonly conflictStyle?: ConflictStyle;
  /** When changes are discarded, whether untracked files that are in the way are destroyed too. */
  readonly overwriteUntracked?: boolean;
  /** Whether ignored files that are in the way are overwritten. They are by default. */
  readonly overwriteIgnored?: boolean;
  /** Whether active submodules move to the commits that are recorded for them. By default `submodule.recurse`. */
  readonly recurseSubmodules?: boolean;
}
