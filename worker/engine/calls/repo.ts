import { commitFormatter } from '../../commandline/output/commit-formatter.ts';
import { archive, type ArchiveOptions } from '../../commands/archive.ts';
import { add, addNothing, type AddOutcome } from '../../commands/add.ts';
import type { AddOptions } from '../../commands/add/options.ts';
import type { CheckoutOptions } from '../../commands/checkout.ts';
import { clean, type CleanOptions, type CleanOutcome } from '../../commands/clean.ts';
import { commit, commitNoPaths, type CommitOutcome } from '../../commands/commit.ts';
import type { CommitOptions } from '../../commands/commit/options.ts';
import { diff, type DiffOptions, type DiffOutcome } from '../../commands/diff.ts';
import { fetch, fetchNoRefspecs, type FetchOutcome } from '../../commands/fetch.ts';
import type { FetchOptions } from '../../commands/fetch/options.ts';
import { fsck, type FsckOptions, type FsckOutcome } from '../../commands/fsck.ts';
import { backfill, type BackfillOptions } from '../../commands/backfill.ts';
import { gc, type GcOptions, type GcOutcome } from '../../commands/gc.ts';
import { grep } from '../../commands/grep.ts';
import type { GrepListener, GrepOptions, GrepOutcome } from '../../commands/grep/options.ts';
import { log, type LogOptions, type LogOutcome } from '../../commands/log.ts';
import type { Preview } from '../../commands/preview.ts';
import { pull, type PullOutcome } from '../../commands/pull.ts';
import type { PullOptions } from '../../commands/pull/options.ts';
import { push, pushNoRefspecs, checkPushed, type PushOutcome } from '../../commands/push.ts';
import type { PushOptions } from '../../commands/push/options.ts';
import { reset, resetNoPaths, type ResetOptions, type ResetOutcome } from '../../commands/reset.ts';
import type { RestoreOptions, RestoreOutcome } from '../../commands/restore.ts';
import type { StatusOutcome } from '../../commands/status.ts';
import type { StatusOptions } from '../../commands/status/options.ts';
import type { SwitchOptions, SwitchOutcome } from '../../commands/switch.ts';
import { undo, redo, type PastCommand, type UndoOptions } from '../../commands/undo.ts';
import type { Head } from '../../repository/refs/refs.ts';
import {
  changesAnywhere,
  changesRepository,
  readsRepository,
  type CallsOf,
  type CoreCommand,
} from '../call-declaration.ts';
import type { CallOptions, NetworkCallOptions } from '../call-options.ts';
import { refuseEmptyMerge, unlessEmpty } from '../empty-selection.ts';
import type { BisectCommands } from './bisect.ts';
import type { AmCommands } from './am.ts';
import type { BranchCommands } from './branch.ts';
import type { BundleCommands } from './bundle.ts';
import type { CherryPickCommands } from './cherry-pick.ts';
import type { ConfigCommands } from './config.ts';
import type { FileCommands } from './file.ts';
import type { HistoryCommands } from './history.ts';
import type { HunkCommands } from './hunk.ts';
import type { LfsCommands } from './lfs.ts';
import type { LineCommands } from './line.ts';
import type { MergeCommands } from './merge.ts';
import type { NoteCommands } from './note.ts';
import type { ObjectCommands } from './object.ts';
import type { PatchCommands } from './patch.ts';
import type { RebaseCommands } from './rebase.ts';
import type { RefCommands } from './ref.ts';
import type { ReflogCommands } from './reflog.ts';
import type { RemoteCommands } from './remote.ts';
import type { RevertCommands } from './revert.ts';
import type { RevisionCommands } from './revision.ts';
import type { SparseCommands } from './sparse.ts';
import type { StashCommands } from './stash.ts';
import type { SubmoduleCommands } from './submodule.ts';
import type { TagCommands } from './tag.ts';
import type { TreeCommands } from './tree.ts';
import type { WorktreeCommands } from './worktree.ts';

/** A repository in the store. It holds no state, so it may be kept for as long as git is open. */
export interface Repo extends LocalCommands {
  /** The directory in which its commands run. Paths in options are from here, and in outcomes from the top. */
  readonly dir: string;
  /** The same commands, to learn what they would do. Nothing is changed. If one would refuse, so does this. */
  readonly preview: Previews<LocalCommands>;

  /** Takes back the last command, with every byte that it changed. */
  undo(options?: UndoOptions & CallOptions): Promise<PastCommand>;
  /** Makes the changes of the command that was last undone again. */
  redo(options?: UndoOptions & CallOptions): Promise<PastCommand>;
  /** The commands that `undo` and `redo` move through. */
  readonly history: HistoryCommands;
  /** Gets what a remote has and this repository lacks, and moves the refs that stand for the remote's. */
  fetch(options?: FetchOptions & NetworkCallOptions): Promise<FetchOutcome>;
  /** Sends commits, and moves the remote's refs. It rejects if any is refused, though others may have moved. */
  push(options?: PushOptions & NetworkCallOptions): Promise<PushOutcome>;
  /** Fetches, and merges what came into the current branch, or rebases the branch onto it. */
  pull(options?: PullOptions & NetworkCallOptions): Promise<PullOutcome>;
}

/** The commands that can be previewed. In a preview, none reaches a server. */
export interface LocalCommands {
  /** Where HEAD is. */
  head(options?: CallOptions): Promise<Head>;
  /** Moves HEAD, index and work tree to a branch or a commit, keeping local changes unless told otherwise. */
  switch(options: SwitchOptions & CallOptions): Promise<SwitchOutcome>;
  /** Like `switch`, but its `target` may be any revision. For paths, there is `restore`. */
  checkout(options: CheckoutOptions & CallOptions): Promise<SwitchOutcome>;
  /** Overwrites paths in the work tree, the index or both with their content in a commit or the index. */
  restore(options: RestoreOptions & CallOptions): Promise<RestoreOutcome>;
  /** How the index differs from HEAD, and the work tree from the index. */
  status(options?: StatusOptions & CallOptions): Promise<StatusOutcome>;
  /** Stages files as they are in the work tree. */
  add(options?: AddOptions & CallOptions): Promise<AddOutcome>;
  /** Records what is staged. Without a `message`, `onEdit` is asked for one. */
  commit(options?: CommitOptions & CallOptions): Promise<CommitOutcome>;
  /** Moves the current branch, or with `paths` unstages them. */
  reset(options?: ResetOptions & CallOptions): Promise<ResetOutcome>;
  /** A page of history. */
  log(options?: LogOptions & CallOptions): Promise<LogOutcome>;
  /** The files that differ between commits, the index and the work tree, with their changed lines. */
  diff(options?: DiffOptions & CallOptions): Promise<DiffOutcome>;
  /** The lines that match a pattern, in the work tree, the index or revisions. */
  grep(options: GrepOptions & GrepListener & CallOptions): Promise<GrepOutcome>;
  /** Removes untracked files from the work tree. */
  clean(options?: CleanOptions & CallOptions): Promise<CleanOutcome>;
  /** Packs objects and refs, and removes old reflog entries and the old objects that nothing leads to. */
  gc(options?: GcOptions & CallOptions): Promise<GcOutcome>;
  /** Downloads what a partial or lazy clone has left out, for work offline. It is no change, and cannot be undone. */
  backfill(options?: BackfillOptions & NetworkCallOptions): Promise<void>;
  /** Reads every object, ref and index, and reports what is damaged or missing. */
  fsck(options?: FsckOptions & CallOptions): Promise<FsckOutcome>;
  /** The files of a revision as a tar or a zip, without those that have the attribute `export-ignore`. */
  archive(options?: ArchiveOptions & CallOptions): Promise<Blob>;

  readonly bisect: BisectCommands;
  readonly am: AmCommands;
  readonly branch: BranchCommands;
  readonly bundle: BundleCommands;
  readonly cherryPick: CherryPickCommands;
  readonly config: ConfigCommands;
  readonly file: FileCommands;
  readonly hunk: HunkCommands;
  readonly lfs: LfsCommands;
  readonly line: LineCommands;
  readonly merge: MergeCommands;
  readonly note: NoteCommands;
  readonly object: ObjectCommands;
  readonly patch: PatchCommands;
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
    ? (...args: Args) => Promise<Preview<Outcome>>
    : Previews<Commands[Name]>;
};

export default {
  add: changesRepository(unlessEmpty('paths', add, addNothing)),
  commit: changesRepository(unlessEmpty('paths', commit, commitNoPaths)),
  reset: changesRepository(unlessEmpty('paths', reset, resetNoPaths)),
  fetch: changesRepository(unlessEmpty('refspecs', fetch, fetchNoRefspecs)),
  push: changesRepository(unlessEmpty('refspecs', push, pushNoRefspecs), checkPushed),
  log: readsRepository(log),
  diff: readsRepository(diff),
  grep: readsRepository(grep),
  clean: changesRepository(unlessEmpty('paths', clean, () => ({ paths: [] }))),
  pull: changesRepository(unlessEmpty('refspecs', pull, refuseEmptyMerge)),
  gc: changesRepository(gc),
  backfill: readsRepository(backfill),
  fsck: readsRepository(fsck),
  archive: readsRepository((repo, options: ArchiveOptions) =>
    archive(repo, options, commitFormatter(repo.invocation)),
  ),
  undo: changesAnywhere(undo),
  redo: changesAnywhere(redo),
} satisfies CallsOf<Omit<Repo, CoreCommand>>;

export type { AddOutcome } from '../../commands/add.ts';
export type { AddOptions } from '../../commands/add/options.ts';
export type { ArchiveFile, ArchiveOptions } from '../../commands/archive.ts';
export type { BackfillOptions } from '../../commands/backfill.ts';
export type { CheckoutOptions } from '../../commands/checkout.ts';
export type { CleanedPath, CleanOptions, CleanOutcome } from '../../commands/clean.ts';
export type { CommitOutcome } from '../../commands/commit.ts';
export type { CommitOptions } from '../../commands/commit/options.ts';
export type { DiffOptions, DiffOutcome } from '../../commands/diff.ts';
export type { DiffedFile, DiffedVersion } from '../../commands/diff/diffed-file.ts';
export type { FetchOutcome, FetchUpdate } from '../../commands/fetch.ts';
export type { FetchOptions } from '../../commands/fetch/options.ts';
export type { FsckOptions, FsckOutcome, FsckProblem, UnreachableObject } from '../../commands/fsck.ts';
export type { GcOptions, GcOutcome } from '../../commands/gc.ts';
export type {
  GrepFile,
  GrepLine,
  GrepListener,
  GrepOptions,
  GrepOutcome,
  MatchRange,
  PatternKind,
} from '../../commands/grep/options.ts';
export type { GraphLine, GraphRow } from '../../history/lanes.ts';
export type { FollowedFile, LoggedCommit, LogOptions, LogOutcome } from '../../commands/log.ts';
export type { PullOutcome } from '../../commands/pull.ts';
export type { PullOptions } from '../../commands/pull/options.ts';
export type { Lease, PushOutcome, PushResult, PushUpdate } from '../../commands/push.ts';
export type { PushOptions } from '../../commands/push/options.ts';
export type { PushRejection } from '../../remote/transport.ts';
export type { ResetMode, ResetOptions, ResetOutcome } from '../../commands/reset.ts';
export type { RestoreOptions, RestoreOutcome } from '../../commands/restore.ts';
export type {
  StatusChange,
  StatusChangeKind,
  StatusConflict,
  StatusConflictKind,
  StatusOutcome,
  SubmoduleState,
} from '../../commands/status.ts';
export type { RebaseProgress } from '../../commands/status/rebase.ts';
export type { StatusOptions, UntrackedMode } from '../../commands/status/options.ts';
export type { SwitchOptions, SwitchOutcome } from '../../commands/switch.ts';
export type { PastCommand, UndoOptions } from '../../commands/undo.ts';

export type * from './bisect.ts';
export type * from './am.ts';
export type * from './branch.ts';
export type * from './bundle.ts';
export type * from './cherry-pick.ts';
export type * from './config.ts';
export type * from './file.ts';
export type * from './history.ts';
export type * from './hunk.ts';
export type * from './lfs.ts';
export type * from './line.ts';
export type * from './merge.ts';
export type * from './note.ts';
export type * from './object.ts';
export type * from './patch.ts';
export type * from './rebase.ts';
export type * from './ref.ts';
export type * from './reflog.ts';
export type * from './remote.ts';
export type * from './revert.ts';
export type * from './revision.ts';
export type * from './sparse.ts';
export type * from './stash.ts';
export type * from './submodule.ts';
export type * from './tag.ts';
export type * from './tree.ts';
export type * from './worktree.ts';
