import type { CallOptions, NetworkCallOptions } from './options.ts';
import type * as T from './types.ts';

export interface FileCommands {
  /** Reads a file at a revision or a conflict stage, without a checkout. Undefined if it is not there. */
  read(options: T.ReadFileOptions & CallOptions): Promise<T.StoredFile | undefined>;
  /** Those of some paths that are ignored. A tracked path never is. */
  listIgnored(options: T.ListIgnoredOptions & CallOptions): Promise<T.IgnoredPath[]>;
  /** The index, in order of path and stage. */
  list(options?: T.ListFileOptions & CallOptions): Promise<T.TrackedFile[]>;
  /** Removes tracked files from the index and the work tree. */
  delete(options: T.DeleteFileOptions & CallOptions): Promise<T.DeleteFileOutcome>;
  /** Moves or renames tracked paths, in the work tree and the index. */
  move(options: T.MoveFileOptions & CallOptions): Promise<T.MoveFileOutcome>;
  /** Finds the commit that last changed each line of a file, through renames. */
  blame(options: T.BlameOptions & CallOptions): Promise<T.BlameOutcome>;
}

export interface HunkCommands {
  /** The hunks that could be staged or restored one by one. */
  list(options: T.ListHunksOptions & CallOptions): Promise<T.HunkListing>;
  /** Stages or restores some hunks. If a file has changed since it was listed, or a hunk does not apply, none is. */
  apply(options: T.ApplyHunksOptions & CallOptions): Promise<T.ApplyHunksOutcome>;
}

export interface TreeCommands {
  /** What a directory holds at a revision, in git's order. */
  list(options?: T.ListTreeOptions & CallOptions): Promise<T.ListedTreeEntry[]>;
}

export interface WorktreeCommands {
  /** The main worktree, then the linked ones in order of their paths. */
  list(options?: T.ListWorktreeOptions & CallOptions): Promise<T.ListedWorktree[]>;
  /** Makes another work tree of this repository, with a HEAD and an index of its own. */
  add(options: T.AddWorktreeOptions & CallOptions): Promise<T.AddedWorktree>;
  /** Deletes a worktree with its files, ignored ones too. Its branch stays. */
  delete(options: T.DeleteWorktreeOptions & CallOptions): Promise<void>;
  move(options: T.MoveWorktreeOptions & CallOptions): Promise<void>;
  /** Keeps a worktree from being pruned, moved or deleted. */
  lock(options: T.LockWorktreeOptions & CallOptions): Promise<void>;
  unlock(options: T.WorktreeOptions & CallOptions): Promise<void>;
  /** Forgets the worktrees whose directories are gone, unless they are locked. */
  prune(options?: T.PruneWorktreeOptions & CallOptions): Promise<T.PrunedWorktree[]>;
  /** Mends the links between the repository and its worktrees, after either was moved. */
  repair(options?: T.RepairWorktreeOptions & CallOptions): Promise<T.WorktreeRepair[]>;
}

export interface SubmoduleCommands {
  /** The submodules that the index has, in order of their paths. */
  list(options?: T.NestedSubmoduleOptions & CallOptions): Promise<T.SubmoduleInfo[]>;
  /** Clones a repository into the work tree, and stages it with its entry in `.gitmodules`. */
  add(options: T.AddSubmoduleOptions & NetworkCallOptions): Promise<T.SubmoduleOutcome>;
  /** Makes submodules active, and copies their URLs from `.gitmodules` to the repository's own config. */
  init(options?: T.SubmoduleOptions & CallOptions): Promise<T.SubmoduleOutcome>;
  /** Clones the active submodules that are missing, and brings each to the commit that is recorded for it. */
  update(options?: T.UpdateSubmodulesOptions & NetworkCallOptions): Promise<T.SubmoduleOutcome>;
  /** Copies the URLs in `.gitmodules` to the config of the repository, and to that of each active submodule. */
  sync(options?: T.NestedSubmoduleOptions & CallOptions): Promise<T.SubmoduleOutcome>;
  /** Empties submodules' directories, and forgets their settings. Their repositories stay, in this one's. */
  deinit(options: T.DeinitSubmodulesOptions & CallOptions): Promise<T.SubmoduleOutcome>;
}
