// Exported types that belong to no one command. A command's own are exported by its file in worker/engine/calls/.

export type { Position } from '../../worker/checkout/head.ts';
export type { FilePatch, PatchHunk } from '../../worker/checkout/hunks/patch.ts';
export type { CommitSummary } from '../../worker/checkout/left-behind.ts';
export type { FileChange, SparseException } from '../../worker/checkout/plan.ts';
export type { SparseCheckoutOutcome } from '../../worker/checkout/sparsify.ts';
export type { Track, UpstreamSetup } from '../../worker/checkout/tracking.ts';
export type {
  Effects,
  LostWork,
  PathEffect,
  Preview,
  ReachableCommit,
  RefEffect,
  UnreachableCommit,
} from '../../worker/commands/preview.ts';
export type { Hunk, HunkLine } from '../../worker/libgit2/hunks.ts';
export type { ConflictStyle } from '../../worker/libgit2/merge-text.ts';
export type { Commit, Header, Signature, Tag } from '../../worker/repository/objects/commit.ts';
export type { ObjectType, Oid } from '../../worker/repository/objects/oid.ts';
export type { Head, Ref } from '../../worker/repository/refs/refs.ts';
export type { Version } from '../../worker/repository/objects/tree.ts';
export type { Tracking } from '../../worker/history/tracking.ts';
export type { Cleanup } from '../../worker/repository/commits/message.ts';
export type { Conflict, Stage } from '../../worker/repository/index/index.ts';
export type { Detection } from '../../worker/diff/renames.ts';
export type { DiffAlgorithm, IgnoredWhitespace } from '../../worker/libgit2/diff.ts';
export type { LocalChange } from '../../worker/checkout/local-changes.ts';
export type { MergeMessage } from '../../worker/checkout/merge/slots.ts';
export type { Operation } from '../../worker/repository/state/operation-state.ts';
export type { StagedPath } from '../../worker/repository/work-tree/stager.ts';
export type { StalePath } from '../../worker/repository/work-tree/refresh.ts';
export type { SubmoduleIgnore } from '../../worker/repository/work-tree/submodules.ts';
export type { AutostashResult } from '../../worker/commands/stash/autostash.ts';
export type { Committer } from '../../worker/engine/call-options.ts';
