import type { CallOptions } from './options.ts';
import type * as T from './types.ts';

export interface StashCommands {
  /** The newest first. */
  list(options?: CallOptions): Promise<T.StashEntry[]>;
  /** Saves the local changes as a new entry, and takes them out of the index and the work tree. */
  push(options?: T.StashPushOptions & CallOptions): Promise<T.StashPushOutcome>;
  /** Merges an entry into the work tree. It stays in the list. */
  apply(options?: T.StashApplyOptions & CallOptions): Promise<T.StashApplyOutcome>;
  /** Merges an entry into the work tree, and deletes it unless there was a conflict. */
  pop(options?: T.StashApplyOptions & CallOptions): Promise<T.StashApplyOutcome>;
  delete(options?: T.StashChoice & CallOptions): Promise<T.StashDeleteOutcome>;
  /** Deletes every entry. */
  clear(options?: CallOptions): Promise<void>;
}

export interface MergeCommands {
  /** Joins other histories to the current branch. Local changes stay, and refuse the merge if they are in its way. */
  start(options?: T.MergeOptions & CallOptions): Promise<T.MergeOutcome>;
  /** Commits a merge whose conflicts have been resolved and staged, with the prepared message. */
  continue(options?: CallOptions): Promise<T.CommitOutcome>;
  /** Goes back to before a merge that has stopped. Unstaged changes to files that it did not touch stay. */
  abort(options?: CallOptions): Promise<T.MergeAbortOutcome>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export interface CherryPickCommands {
  /** Makes the changes of some commits again on the current branch. It stops at the first that conflicts. */
  start(options: T.CherryPickOptions & CallOptions): Promise<T.SequenceOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<T.SequenceOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<T.SequenceOutcome>;
  /** Goes back to before the first commit was picked. */
  abort(options?: CallOptions): Promise<void>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export interface RevertCommands {
  /** Takes the changes of some commits back, each in a new commit. It stops at the first that conflicts. */
  start(options: T.RevertOptions & CallOptions): Promise<T.SequenceOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<T.SequenceOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<T.SequenceOutcome>;
  /** Goes back to before the first commit was reverted. */
  abort(options?: CallOptions): Promise<void>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export interface RebaseCommands {
  /** The steps that a rebase would take. Change them, and pass them to `start` as `steps`. */
  plan(options?: T.RebasePlanOptions & CallOptions): Promise<T.RebaseStep[]>;
  /** Makes a branch's commits again on a new base. It stops at the first that conflicts, or where a step says so. */
  start(options?: T.RebaseOptions & CallOptions): Promise<T.RebaseOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<T.RebaseOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<T.RebaseOutcome>;
  /** Goes back to before the rebase. */
  abort(options?: CallOptions): Promise<T.RebaseAbortOutcome>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}
