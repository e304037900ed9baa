import type { UpstreamSetup } from '../../checkout/tracking.ts';
import {
  listBranches,
  createBranch,
  deleteBranches,
  renameBranch,
  copyBranch,
  setUpstream,
  unsetUpstream,
  type Branch,
  type CreateBranchOptions,
  type CreatedBranch,
  type DeleteBranchOptions,
  type DeletedBranch,
  type ListBranchOptions,
  type MoveBranchOptions,
} from '../../commands/branch.ts';
import {
  commitToBranch,
  type BranchCommitOutcome,
  type CommitToBranchOptions,
} from '../../commands/branch/commit.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface BranchCommands {
  list(options?: ListBranchOptions & CallOptions): Promise<Branch[]>;
  /** Creates a branch, and does not switch to it. */
  create(options: CreateBranchOptions & CallOptions): Promise<CreatedBranch>;
  /** Deletes branches with their reflogs and settings: all of them, or none. */
  delete(options: DeleteBranchOptions & CallOptions): Promise<DeletedBranch[]>;
  /** Renames a branch with its reflog and settings. Every worktree that is on it stays on it. */
  rename(options: MoveBranchOptions & CallOptions): Promise<void>;
  /** Copies a branch with its reflog and settings. */
  copy(options: MoveBranchOptions & CallOptions): Promise<void>;
  /** Makes a branch, by default the current one, track another. Undefined if that is the branch itself. */
  setUpstream(
    options: { branch?: string; upstream: string } & CallOptions,
  ): Promise<UpstreamSetup | undefined>;
  unsetUpstream(options?: { branch?: string } & CallOptions): Promise<void>;
  /** Commits given files to a branch that is not checked out. The index and the work tree stay, and no hook runs. */
  commit(options: CommitToBranchOptions & CallOptions): Promise<BranchCommitOutcome>;
}

export default {
  list: readsRepository(listBranches),
  create: changesRepository(createBranch),
  delete: changesRepository(deleteBranches),
  rename: changesRepository(renameBranch),
  copy: changesRepository(copyBranch),
  setUpstream: changesRepository(setUpstream),
  unsetUpstream: changesRepository(unsetUpstream),
  commit: changesRepository(commitToBranch),
} satisfies CallsOf<BranchCommands>;

export type {
  Branch,
  CreateBranchOptions,
  CreatedBranch,
  DeleteBranchOptions,
  DeletedBranch,
  ListBranchOptions,
  MoveBranchOptions,
} from '../../commands/branch.ts';
export type { BranchCommitOutcome, CommitToBranchOptions, FileEdit } from '../../commands/branch/commit.ts';
export type { SubmoduleBranch } from '../../commands/branch/submodules.ts';
