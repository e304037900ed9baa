import { defined } from '../primitives/errors.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import type { Index } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import type { Permissions } from './guard.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Plan } from './plan.ts';
import { loadSparseRules } from './sparse-rules.ts';

/**
 * Plans to make the index hold just a tree, conflicts or not: the one-tree merge of git-read-tree(1).
 *
 * With `discardChanges`, the work tree is made to match too, as by `reset --hard`. Without, as by
 * `reset --merge`, edits stay where the index does not change, and are obstacles where it does.
 */
export function planReset(repo: Repository, index: Index, tree: Oid, permissions: Permissions): Plan {
  const plan = new PlanBuilder(repo, index, loadSparseRules(repo), permissions);
  const differences = diffTreeToIndex(repo.objects, tree, index);
  for (const { path, before: wanted, after: entry } of differences) {
    plan.guard.visit(path, () => {
      if (wanted) plan.update(path, wanted);
      else plan.remove(defined(entry));
    });
  }
  if (permissions.discardChanges) {
    // Where the index is right already, the file may still have been edited or deleted.
    const decided = new Set(differences.map(({ path }) => path));
    for (const entry of index.entries) {
      if (entry.skipWorktree || decided.has(entry.path) || !plan.isWanted(entry.path, entry.mode)) continue;
      if (!plan.guard.workTree.isUntouched(entry)) plan.add({ path: entry.path, file: entry });
    }
  }
  return plan.finish();
}
