// The options and outcomes of the typed commands. All are plain data, and all are exported from the package.

export type { Position } from '../../worker/checkout/head.ts';
export type { FilePatch, PatchHunk } from '../../worker/checkout/hunks/patch.ts';
export type { CommitSummary } from '../../worker/checkout/left-behind.ts';
export type { FileChange } from '../../worker/checkout/plan.ts';
export type { SparseCheckoutOutcome } from '../../worker/checkout/sparsify.ts';
export type { Track, UpstreamSetup } from '../../worker/checkout/tracking.ts';
export type { AddOptions, AddOutcome } from '../../worker/commands/add.ts';
export type { BlamedCommit, BlamedLine, BlameOptions, BlameOutcome } from '../../worker/commands/blame.ts';
export type {
  Branch,
  CreateBranchOptions,
  CreatedBranch,
  DeleteBranchOptions,
  DeletedBranch,
  ListBranchOptions,
  MoveBranchOptions,
} from '../../worker/commands/branch.ts';
export type { IgnoredPath, ListIgnoredOptions } from '../../worker/commands/check-ignore.ts';
export type { CheckoutOptions } from '../../worker/commands/checkout.ts';
export type { CherryPickOptions, SequenceOutcome, SequenceStop } from '../../worker/commands/cherry-pick.ts';
export type { CleanedPath, CleanOptions, CleanOutcome } from '../../worker/commands/clean.ts';
export type { CloneOptions } from '../../worker/commands/clone.ts';
export type { CommitOptions, CommitOutcome } from '../../worker/commands/commit.ts';
export type {
  ConfigSetting,
  DeleteConfigOptions,
  GetConfigOptions,
  ListConfigOptions,
  SetConfigOptions,
} from '../../worker/commands/config.ts';
export type { DescribeOptions, DescribeOutcome } from '../../worker/commands/describe.ts';
export type { DiffedFile, DiffedVersion, DiffOptions, DiffOutcome } from '../../worker/commands/diff.ts';
export type { ExportZipOptions } from '../../worker/commands/export.ts';
export type { FetchOptions, FetchOutcome, FetchUpdate } from '../../worker/commands/fetch.ts';
export type { ListRefOptions } from '../../worker/commands/for-each-ref.ts';
export type { FsckOptions, FsckOutcome, FsckProblem, UnreachableObject } from '../../worker/commands/fsck.ts';
export type { GcOptions, GcOutcome } from '../../worker/commands/gc.ts';
export type {
  ApplyHunksOptions,
  ApplyHunksOutcome,
  HunkListing,
  ListedHunk,
  ListHunksOptions,
} from '../../worker/commands/hunk.ts';
export type {
  FolderFile,
  ImportFolderOptions,
  ImportLightningFsOptions,
  ImportOutcome,
  ImportZipOptions,
} from '../../worker/commands/import.ts';
export type { InitOptions } from '../../worker/commands/init.ts';
export type { LoggedCommit, LogOptions, LogOutcome } from '../../worker/commands/log.ts';
export type { ListFileOptions, TrackedFile } from '../../worker/commands/ls-files.ts';
export type {
  ListRemoteRefsOptions,
  ListRemoteRefsOutcome,
  RemoteRef,
} from '../../worker/commands/ls-remote.ts';
export type { ListedTreeEntry, ListTreeOptions, TreeEntryKind } from '../../worker/commands/ls-tree.ts';
export type { MergeBaseOptions } from '../../worker/commands/merge-base.ts';
export type { MergeAbortOutcome, MergeOptions, MergeOutcome } from '../../worker/commands/merge.ts';
export type { MovedPath, MoveFileOptions, MoveFileOutcome } from '../../worker/commands/mv.ts';
export type { Effects, LostWork, PathEffect, Preview, RefEffect } from '../../worker/commands/preview.ts';
export type { PullOptions, PullOutcome } from '../../worker/commands/pull.ts';
export type { Lease, PushOptions, PushOutcome, PushResult, PushUpdate } from '../../worker/commands/push.ts';
export type { ReadFileOptions, StoredFile } from '../../worker/commands/read-file.ts';
export type {
  RebaseAbortOutcome,
  RebaseOptions,
  RebaseOutcome,
  RebasePlanOptions,
  RebaseStep,
  RebaseStop,
} from '../../worker/commands/rebase.ts';
export type { ListedReflogEntry, ListReflogOptions, ReflogListing } from '../../worker/commands/reflog.ts';
export type {
  AddRemoteOptions,
  DeleteRemoteOutcome,
  RemoteInfo,
  RemoteNameOptions,
  RenameRemoteOptions,
  SetRemoteUrlOptions,
} from '../../worker/commands/remote.ts';
export type { ResetMode, ResetOptions, ResetOutcome } from '../../worker/commands/reset.ts';
export type { RestoreOptions, RestoreOutcome } from '../../worker/commands/restore.ts';
export type { ResolvedRevision, ResolveOptions } from '../../worker/commands/rev-parse.ts';
export type { RevertOptions } from '../../worker/commands/revert.ts';
export type { DeleteFileOptions, DeleteFileOutcome } from '../../worker/commands/rm.ts';
export type {
  SparseAddOptions,
  SparseListing,
  SparseModeOptions,
  SparseSetOptions,
} from '../../worker/commands/sparse-checkout.ts';
export type {
  StashApplyOptions,
  StashApplyOutcome,
  StashChoice,
  StashDeleteOutcome,
  StashEntry,
  StashPushOptions,
  StashPushOutcome,
} from '../../worker/commands/stash.ts';
export type {
  StatusChange,
  StatusChangeKind,
  StatusConflict,
  StatusConflictKind,
  StatusOptions,
  StatusOutcome,
  SubmoduleState,
} from '../../worker/commands/status.ts';
export type {
  AddSubmoduleOptions,
  DeinitSubmodulesOptions,
  NestedSubmoduleOptions,
  SubmoduleEvent,
  SubmoduleInfo,
  SubmoduleOptions,
  SubmoduleOutcome,
  UpdateSubmodulesOptions,
} from '../../worker/commands/submodule.ts';
export type { SwitchOptions, SwitchOutcome } from '../../worker/commands/switch.ts';
export type { CreatedTag, CreateTagOptions, ListedTag } from '../../worker/commands/tag.ts';
export type { PastCommand, UndoOptions } from '../../worker/commands/undo.ts';
export type {
  AddedWorktree,
  AddWorktreeOptions,
  DeleteWorktreeOptions,
  ListedWorktree,
  ListWorktreeOptions,
  LockWorktreeOptions,
  MoveWorktreeOptions,
  PrunedWorktree,
  PruneWorktreeOptions,
  RepairWorktreeOptions,
  WorktreeOptions,
  WorktreeRepair,
} from '../../worker/commands/worktree.ts';
export type { Hunk, HunkLine } from '../../worker/libgit2/hunks.ts';
export type { ConflictStyle } from '../../worker/libgit2/merge-text.ts';
export type { Commit, Signature } from '../../worker/repository/objects/commit.ts';
export type { Oid } from '../../worker/repository/objects/oid.ts';
export type { Head, Ref } from '../../worker/repository/refs/refs.ts';
export type { Mode, Version } from '../../worker/repository/objects/tree.ts';
export type { Tracking } from '../../worker/history/tracking.ts';
