import type { CallOptions } from './options.ts';
import type * as T from './types.ts';

export interface BranchCommands {
  list(options?: T.ListBranchOptions & CallOptions): Promise<T.Branch[]>;
  /** Creates a branch, and does not switch to it. */
  create(options: T.CreateBranchOptions & CallOptions): Promise<T.CreatedBranch>;
  /** Deletes branches with their reflogs and settings: all of them, or none. */
  delete(options: T.DeleteBranchOptions & CallOptions): Promise<T.DeletedBranch[]>;
  /** Renames a branch with its reflog and settings. Every worktree that is on it stays on it. */
  rename(options: T.MoveBranchOptions & CallOptions): Promise<void>;
  /** Copies a branch with its reflog and settings. */
  copy(options: T.MoveBranchOptions & CallOptions): Promise<void>;
  /** Makes a branch, by default the current one, track another. Undefined if that is the branch itself. */
  setUpstream(
    options: { branch?: string; upstream: string } & CallOptions,
  ): Promise<T.UpstreamSetup | undefined>;
  unsetUpstream(options?: { branch?: string } & CallOptions): Promise<void>;
}

export interface TagCommands {
  /** Patterns are matched against the name without `refs/tags/`. */
  list(options?: T.ListRefOptions & CallOptions): Promise<T.ListedTag[]>;
  create(options: T.CreateTagOptions & CallOptions): Promise<T.CreatedTag>;
  /** Deletes tags: all of them, or none. It gives what each pointed at. */
  delete(options: { names: readonly string[] } & CallOptions): Promise<{ name: string; oid: T.Oid }[]>;
}

export interface RefCommands {
  /** Refs by their full names. A pattern is a glob, or the start of a name up to a slash. */
  list(options?: T.ListRefOptions & CallOptions): Promise<T.Ref[]>;
}

export interface HistoryCommands {
  /** The newest first. */
  list(options?: CallOptions): Promise<T.PastCommand[]>;
  /** Forgets them, which frees the room that only they needed. */
  clear(options?: CallOptions): Promise<void>;
}

export interface SparseCommands {
  list(options?: CallOptions): Promise<T.SparseListing>;
  /** Checks out just some directories or patterns, and the files at the top. */
  set(options: T.SparseSetOptions & CallOptions): Promise<T.SparseCheckoutOutcome>;
  /** Checks out some more directories or patterns. */
  add(options: T.SparseAddOptions & CallOptions): Promise<T.SparseCheckoutOutcome>;
  /** Hides again what other commands had to bring out, and brings out what could not be before. */
  reapply(options?: T.SparseModeOptions & CallOptions): Promise<T.SparseCheckoutOutcome>;
  /** Checks out every tracked file. */
  disable(options?: CallOptions): Promise<T.SparseCheckoutOutcome>;
}

export interface RemoteCommands {
  /** In order of their names. */
  list(options?: CallOptions): Promise<T.RemoteInfo[]>;
  /** Names a remote, and fetches nothing. */
  add(options: T.AddRemoteOptions & CallOptions): Promise<void>;
  /** Forgets a remote, its remote-tracking refs, and that any branch has its upstream there. */
  delete(options: T.RemoteNameOptions & CallOptions): Promise<T.DeleteRemoteOutcome>;
  /** Renames a remote, and with it its remote-tracking refs and every setting that names it. */
  rename(options: T.RenameRemoteOptions & CallOptions): Promise<void>;
  setUrl(options: T.SetRemoteUrlOptions & CallOptions): Promise<void>;
}

export interface RevisionCommands {
  /** The object that a revision names, or undefined if it names none. */
  resolve(options: T.ResolveOptions & CallOptions): Promise<T.ResolvedRevision | undefined>;
  /** The best common ancestors, newest first. Unrelated histories have none. */
  listMergeBases(options: T.MergeBaseOptions & CallOptions): Promise<T.Oid[]>;
  /** Names a commit after the nearest tag that it reaches. */
  describe(options?: T.DescribeOptions & CallOptions): Promise<T.DescribeOutcome>;
}

export interface ConfigCommands {
  /** Settings in the order in which they are read, so that the last of a key wins. */
  list(options?: T.ListConfigOptions & CallOptions): Promise<T.ConfigSetting[]>;
  /** The value that counts, or undefined if the key is not set. */
  get(options: T.GetConfigOptions & CallOptions): Promise<string | undefined>;
  /** Gives a key one value, in place of all that it had in that file. */
  set(options: T.SetConfigOptions & CallOptions): Promise<void>;
  /** Gives a key one more value. */
  add(options: T.SetConfigOptions & CallOptions): Promise<void>;
  /** Removes all of a key's values from one file. False if it had none. */
  delete(options: T.DeleteConfigOptions & CallOptions): Promise<boolean>;
}

export interface ReflogCommands {
  /** Where a ref has been, the newest first. */
  list(options?: T.ListReflogOptions & CallOptions): Promise<T.ReflogListing>;
}
