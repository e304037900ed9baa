import {
  listAllWorktrees,
  addWorktree,
  deleteWorktree,
  moveWorktree,
  lockWorktree,
  unlockWorktree,
  pruneWorktrees,
  repairWorktrees,
  type AddWorktreeOptions,
  type AddedWorktree,
  type DeleteWorktreeOptions,
  type ListWorktreeOptions,
  type ListedWorktree,
  type LockWorktreeOptions,
  type MoveWorktreeOptions,
  type PruneWorktreeOptions,
  type PrunedWorktree,
  type RepairWorktreeOptions,
  type WorktreeOptions,
  type WorktreeRepair,
} from '../../commands/worktree.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';
import { unlessEmpty } from '../empty-selection.ts';

export interface WorktreeCommands {
  /** The main worktree, then the linked ones in order of their paths. */
  list(options?: ListWorktreeOptions & CallOptions): Promise<ListedWorktree[]>;
  /** Makes another work tree of this repository, with a HEAD and an index of its own. */
  add(options: AddWorktreeOptions & CallOptions): Promise<AddedWorktree>;
  /** Deletes a worktree with its files, ignored ones too. Its branch stays. */
  delete(options: DeleteWorktreeOptions & CallOptions): Promise<void>;
  move(options: MoveWorktreeOptions & CallOptions): Promise<void>;
  /** Keeps a worktree from being pruned, moved or deleted. */
  lock(options: LockWorktreeOptions & CallOptions): Promise<void>;
  unlock(options: WorktreeOptions & CallOptions): Promise<void>;
  /** Forgets the worktrees whose directories are gone, unless they are locked. */
  prune(options?: PruneWorktreeOptions & CallOptions): Promise<PrunedWorktree[]>;
  /** Mends the links between the repository and its worktrees, after either was moved. */
  repair(options?: RepairWorktreeOptions & CallOptions): Promise<WorktreeRepair[]>;
}

export default {
  list: readsRepository(listAllWorktrees),
  add: changesRepository(addWorktree),
  delete: changesRepository(deleteWorktree),
  move: changesRepository(moveWorktree),
  lock: changesRepository(lockWorktree),
  unlock: changesRepository(unlockWorktree),
  prune: changesRepository(pruneWorktrees),
  repair: changesRepository(unlessEmpty('paths', repairWorktrees, () => [])),
} satisfies CallsOf<WorktreeCommands>;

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
} from '../../commands/worktree.ts';
