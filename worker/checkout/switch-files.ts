import { refusal } from '../primitives/errors.ts';
import { primeCacheTree, repairCacheTree } from '../repository/index/trees.ts';
import type { Index } from '../repository/index/index.ts';
import { loadCode } from '../repository/load-code.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { recursesByDefault, submodulesInUse } from '../repository/submodules/submodules.ts';
import type { Ends } from './head.ts';
import { listLocalChanges, type LocalChange } from './local-changes.ts';
import { planReset } from './plan-reset.ts';
import { planSwitch } from './plan-switch.ts';
import { fileChangesOf, type FileChange, type Plan } from './plan.ts';
import { wouldLoseWork } from './refusals.ts';
import { applyPlan } from './writer.ts';
import type { FileOptions } from './file-options.ts';

export interface FilesOutcome {
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  /** The local changes that came along. */
  readonly carried: readonly LocalChange[];
  /** The paths that merging the local changes left unmerged. */
  readonly conflicts: readonly string[];
}

/** A plan for the files that nothing refuses. */
export interface FilesPlan {
  readonly index: Index;
  readonly plan: Plan;
  readonly tree: Oid;
  readonly discarding: boolean;
  /** Whether the index is sure to hold just `tree` afterwards, since nothing was staged. */
  readonly endsAsTree: boolean;
  /** Carries the plan out, with or without the submodules. */
  readonly apply: () => void;
}

/** Plans to bring the index and the work tree to the target. It throws if that would lose work. */
export async function planFiles(repo: Repository, ends: Ends, options: FileOptions): Promise<FilesPlan> {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const tree = repo.objects.treeOf(ends.source);
  const discarding = options.localChanges === 'discard';
  const { overwriteUntracked, overwriteIgnored } = options;
  const recurseSubmodules = options.recurseSubmodules ?? recursesByDefault(repo);
  const whenDiscarding = { discardChanges: true, overwriteUntracked, overwriteIgnored, recurseSubmodules };
  const plan = discarding
    ? planReset(repo, index, tree, whenDiscarding)
    : await planCarrying(repo, index, ends, { ...options, recurseSubmodules });
  if (plan.obstacles.length > 0) throw wouldLoseWork(repo, plan.obstacles, discarding ? 'reset' : 'checkout');

  const isNothingStaged = index.cacheTree.get('')?.oid === repo.objects.treeOf(ends.from.commit);
  const endsAsTree = isNothingStaged && options.localChanges !== 'merge';
  const planned = { index, plan, tree, discarding, endsAsTree };
  if (!recurseSubmodules) return { ...planned, apply: () => applyPlan(repo, index, plan) };
  const { applyWithSubmodules } = await loadCode(
    repo.invocation,
    'submodules',
    () => import('./submodules.ts'),
  );
  const recursion = { force: discarding, resetting: discarding ? submodulesInUse(index) : [] };
  return { ...planned, apply: () => applyWithSubmodules(repo, index, plan, recursion) };
}

/** Carries out a plan, and writes the index. */
export function switchFiles(
  repo: Repository,
  { index, plan, tree, discarding, endsAsTree, apply }: FilesPlan,
): FilesOutcome {
  apply();
  index.resolveUndo.clear();
  if (endsAsTree) primeCacheTree(repo.objects, index, tree);
  else repairCacheTree(repo.objects, index, tree);
  const carried = discarding ? [] : listLocalChanges(repo, index, tree);
  repo.writeIndex(index);
  return { files: fileChangesOf(plan.changes), carried, conflicts: index.unmergedPaths() };
}

/** Plans a switch that keeps local changes. With `merge`, changes that are in the way are merged. */
async function planCarrying(repo: Repository, index: Index, ends: Ends, options: FileOptions): Promise<Plan> {
  const unmerged = index.unmergedPaths();
  if (unmerged.length > 0) {
    throw refusal('unmerged-paths', 'you need to resolve your current index first', { paths: unmerged });
  }
  const fromTree = repo.objects.treeOf(ends.from.commit);
  const toTree = repo.objects.treeOf(ends.source);
  const { overwriteIgnored, recurseSubmodules } = options;
  const plan = planSwitch(repo, index, fromTree, toTree, { overwriteIgnored, recurseSubmodules });
  if (options.localChanges !== 'merge' || ends.from.commit === undefined) return plan;
  // With `-m`, git does not warn of the paths that it left despite the sparse rules.
  if (plan.obstacles.length === 0) return { ...plan, sparseExceptions: [] };
  const { planMergingSwitch } = await loadCode(
    repo.invocation,
    'switch -m',
    () => import('./plan-merging-switch.ts'),
  );
  return planMergingSwitch(repo, index, ends, options);
}
