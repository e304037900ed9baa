import type { Index, IndexEntry } from '../repository/index/index.ts';
import { EMPTY_TREE, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { sameVersion } from '../repository/objects/tree.ts';
import {
  byPath,
  diffTrees,
  listLeaves,
  lookUpPath,
  type Difference,
} from '../repository/objects/tree-walk.ts';
import type { Permissions } from './guard.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Plan } from './plan.ts';
import { loadSparseRules } from './sparse-rules.ts';

/**
 * Plans the move from one tree to another that carries local changes along: the two-tree merge of
 * git-read-tree(1), whose case numbers are given here. The index must have no conflict.
 *
 * Where the trees agree, the index is kept whatever it holds (cases 4, 5, 14, 15), so only their differences
 * are looked at.
 */
export function planSwitch(
  repo: Repository,
  index: Index,
  from: Oid,
  to: Oid,
  permissions: Pick<Permissions, 'overwriteIgnored' | 'recurseSubmodules'> = {},
): Plan {
  const plan = new PlanBuilder(repo, index, loadSparseRules(repo), permissions);
  const isFirstCheckout = !index.existed && index.entries.length === 0;
  const differences = isFirstCheckout ? firstCheckout(repo, from, to) : diffTrees(repo.objects, from, to);
  for (const difference of differences) {
    const { path, after } = difference;
    if (after && plan.guard.removed.has(path)) {
      // The path was in a directory that had to be cleared. Its entry is gone, so the target's version is taken.
      plan.update(path, after);
    } else {
      plan.guard.visit(path, () => decide(plan, index.get(path), difference));
    }
  }
  return plan.finish();
}

/** Decides on one path that differs between the trees. `before` is HEAD's version, and `after` the target's. */
function decide(plan: PlanBuilder, entry: IndexEntry | undefined, { path, before, after }: Difference): void {
  if (entry === undefined) {
    decideUnindexed(plan, { path, before, after });
  } else if (sameVersion(entry, after)) {
    // 6, 7, 18, 19: what is staged is what the target has.
  } else if (!sameVersion(entry, before)) {
    // 8, 9, 12, 13, 16, 17: a third version is staged.
    plan.guard.refuse('staged-change', path);
  } else if (after) {
    // 20, and 21 if the file was edited.
    plan.update(path, after);
  } else {
    // 10, and 11 if the file was edited.
    plan.remove(entry);
  }
}

/** Decides on a path that the index lacks. */
function decideUnindexed(plan: PlanBuilder, { path, before, after }: Difference): void {
  if (before && after) {
    // 3: its removal is staged, but the target changes it.
    plan.guard.refuse('staged-change', path);
  } else if (before) {
    // 2: its removal is staged, and the target removes it too. A file that is still there is untracked.
    plan.guard.checkVacant(path, before.mode, 'untracked-removed');
  } else if (after) {
    // 1: it is new in the target.
    plan.update(path, after);
  }
}

/** With no index file, nothing counts as a staged removal: all of the target is new. */
function firstCheckout({ objects }: Repository, from: Oid, to: Oid): Difference[] {
  const gone = listLeaves(objects, from).filter(({ path }) => lookUpPath(objects, to, path) === undefined);
  const removals = gone.map((leaf): Difference => ({ path: leaf.path, before: leaf, after: undefined }));
  return [...diffTrees(objects, EMPTY_TREE, to), ...removals].sort(byPath);
}
