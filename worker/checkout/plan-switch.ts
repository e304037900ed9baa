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
  for (const difference of isFirstCheckout
    ? firstCheckout(repo, from, to)
    : diffTrees(repo.objects, from, to)) {
    const { path, after } = difference;
    // What was staged in a directory that had to be cleared counts as gone, so the target's version comes back.
    if (after && plan.guard.removed.has(path)) plan.update(path, after);
    else plan.guard.visit(path, () => decide(plan, index.get(path), difference));
  }
  return plan.finish();
}

function decide(plan: PlanBuilder, entry: IndexEntry | undefined, { path, before, after }: Difference): void {
  if (entry === undefined) {
    // 1: a new file. 2: its removal is staged already. 3: its removal is staged, but the target changes it.
    if (after && !before) plan.update(path, after);
    else if (after) plan.guard.refuse('staged-change', path);
    else if (before) plan.guard.checkVacant(path, before.mode, 'untracked-removed');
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

/** With no index file, nothing counts as a staged removal: all of the target is new. */
function firstCheckout({ objects }: Repository, from: Oid, to: Oid): Difference[] {
  const gone = listLeaves(objects, from).filter(({ path }) => lookUpPath(objects, to, path) === undefined);
  const removals = gone.map((leaf): Difference => ({ path: leaf.path, before: leaf, after: undefined }));
  return [...diffTrees(objects, EMPTY_TREE, to), ...removals].sort(byPath);
}
