export { addWorktree, type AddedWorktree, type AddWorktreeOptions } from './worktree/add.ts';
export { listAllWorktrees, type ListedWorktree, type ListWorktreeOptions } from './worktree/list.ts';
export { lockWorktree, unlockWorktree, type LockWorktreeOptions } from './worktree/lock.ts';
export {
  deleteWorktree,
  moveWorktree,
  type DeleteWorktreeOptions,
  type MoveWorktreeOptions,
} from './worktree/move.ts';
export { pruneWorktrees, type PrunedWorktree, type PruneWorktreeOptions } from './worktree/prune.ts';
export type { WorktreeOptions } from './worktree/registry.ts';
export { repairWorktrees, type RepairWorktreeOptions, type WorktreeRepair } from './worktree/repair.ts';
