// Exported types that belong to no one command. A command's own are exported by its file in worker/engine/calls/.

export type { Position } from '../../worker/checkout/head.ts';
export type { FilePatch, PatchHunk } from '../../worker/checkout/hunks/patch.ts';
export type { CommitSummary } from '../../worker/checkout/left-behind.ts';
export type { FileChange } from '../../worker/checkout/plan.ts';
export type { SparseCheckoutOutcome } from '../../worker/checkout/sparsify.ts';
export type { Track, UpstreamSetup } from '../../worker/checkout/tracking.ts';
export type { Effects, LostWork, PathEffect, Preview, RefEffect } from '../../worker/commands/preview.ts';
export type { Hunk, HunkLine } from '../../worker/libgit2/hunks.ts';
export type { ConflictStyle } from '../../worker/libgit2/merge-text.ts';
export type { Commit, Signature } from '../../worker/repository/objects/commit.ts';
export type { Oid } from '../../worker/repository/objects/oid.ts';
export type { Head, Ref } from '../../worker/repository/refs/refs.ts';
export type { Mode, Version } from '../../worker/repository/objects/tree.ts';
export type { Tracking } from '../../worker/history/tracking.ts';
