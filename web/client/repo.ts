import type { CallOptions, NetworkCallOptions } from './options.ts';
import type {
  CherryPickCommands,
  MergeCommands,
  RebaseCommands,
  RevertCommands,
  StashCommands,
} from './repo-combining.ts';
import type {
  FileCommands,
  HunkCommands,
  SubmoduleCommands,
  TreeCommands,
  WorktreeCommands,
} from './repo-files.ts';
import type {
  BranchCommands,
  ConfigCommands,
  HistoryCommands,
  RefCommands,
  ReflogCommands,
  RemoteCommands,
  RevisionCommands,
  SparseCommands,
  TagCommands,
} from './repo-objects.ts';
import type * as T from './types.ts';

/** A repository in the store. It holds no state, so it may be kept for as long as git is open. */
export interface Repo extends LocalCommands {
  /** The directory in which its commands run. Paths in options are from here, and in outcomes from the top. */
  readonly dir: string;
  /** The same commands, to learn what they would do. Nothing is changed. If one would refuse, so does this. */
  readonly preview: Previews<LocalCommands>;

  /** Takes back the last command, with every byte that it changed. */
  undo(options?: T.UndoOptions & CallOptions): Promise<T.PastCommand>;
  /** Makes the changes of the command that was last undone again. */
  redo(options?: T.UndoOptions & CallOptions): Promise<T.PastCommand>;
  /** The commands that `undo` and `redo` move through. */
  readonly history: HistoryCommands;
  /** Gets what a remote has and this repository lacks, and moves the refs that stand for the remote's. */
  fetch(options?: T.FetchOptions & NetworkCallOptions): Promise<T.FetchOutcome>;
  /** Sends commits, and moves the remote's refs. It rejects if any is refused, though others may have moved. */
  push(options?: T.PushOptions & NetworkCallOptions): Promise<T.PushOutcome>;
  /** Fetches, and merges what came into the current branch, or rebases the branch onto it. */
  pull(options?: T.PullOptions & NetworkCallOptions): Promise<T.PullOutcome>;
}

/** The commands that can be previewed. In a preview, none reaches a server. */
export interface LocalCommands {
  /** Where HEAD is. */
  head(options?: CallOptions): Promise<T.Head>;
  /** Moves HEAD, index and work tree to a branch or a commit, keeping local changes unless told otherwise. */
  switch(options: T.SwitchOptions & CallOptions): Promise<T.SwitchOutcome>;
  /** Like `switch`, but its `target` may be any revision. For paths, there is `restore`. */
  checkout(options: T.CheckoutOptions & CallOptions): Promise<T.SwitchOutcome>;
  /** Overwrites paths in the work tree, the index or both with their content in a commit or the index. */
  restore(options: T.RestoreOptions & CallOptions): Promise<T.RestoreOutcome>;
  /** How the index differs from HEAD, and the work tree from the index. */
  status(options?: T.StatusOptions & CallOptions): Promise<T.StatusOutcome>;
  /** Stages files as they are in the work tree. */
  add(options?: T.AddOptions & CallOptions): Promise<T.AddOutcome>;
  /** Records what is staged. Without a `message`, `onEdit` is asked for one. */
  commit(options?: T.CommitOptions & CallOptions): Promise<T.CommitOutcome>;
  /** Moves the current branch, or with `paths` unstages them. */
  reset(options?: T.ResetOptions & CallOptions): Promise<T.ResetOutcome>;
  /** A page of history. */
  log(options?: T.LogOptions & CallOptions): Promise<T.LogOutcome>;
  /** The files that differ between commits, the index and the work tree, with their changed lines. */
  diff(options?: T.DiffOptions & CallOptions): Promise<T.DiffOutcome>;
  /** Removes untracked files from the work tree. */
  clean(options?: T.CleanOptions & CallOptions): Promise<T.CleanOutcome>;
  /** Packs objects and refs, and removes old reflog entries and the old objects that nothing leads to. */
  gc(options?: T.GcOptions & CallOptions): Promise<T.GcOutcome>;
  /** Reads every object, ref and index, and reports what is damaged or missing. */
  fsck(options?: T.FsckOptions & CallOptions): Promise<T.FsckOutcome>;

  readonly branch: BranchCommands;
  readonly cherryPick: CherryPickCommands;
  readonly config: ConfigCommands;
  readonly file: FileCommands;
  readonly hunk: HunkCommands;
  readonly merge: MergeCommands;
  readonly rebase: RebaseCommands;
  readonly ref: RefCommands;
  readonly reflog: ReflogCommands;
  readonly remote: RemoteCommands;
  readonly revert: RevertCommands;
  readonly revision: RevisionCommands;
  readonly sparse: SparseCommands;
  readonly stash: StashCommands;
  readonly submodule: SubmoduleCommands;
  readonly tag: TagCommands;
  readonly tree: TreeCommands;
  readonly worktree: WorktreeCommands;
}

export type Previews<Commands> = {
  readonly [Name in keyof Commands]: Commands[Name] extends (...args: infer Args) => Promise<infer Outcome>
    ? (...args: Args) => Promise<T.Preview<Outcome>>
    : Previews<Commands[Name]>;
};
