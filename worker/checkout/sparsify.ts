import { IgnoreRules } from '../repository/rules/ignore.ts';
import { hiddenDirectories } from '../repository/index/sparse.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { listUntracked } from '../repository/work-tree/untracked.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { removeRecursively } from '../storage/files.ts';
import { Cone } from '../repository/rules/cone.ts';
import { PlanBuilder } from './plan-builder.ts';
import { fileChangesOf, type FileChange, type SparseException } from './plan.ts';
import type { SparseRules } from './sparse-rules.ts';
import { applyPlan } from './writer.ts';

export interface SparseCheckoutOutcome {
  /** The files that appeared or were hidden. */
  readonly files: readonly FileChange[];
  /** The paths that were left as they are, because they hold work. */
  readonly exceptions: readonly SparseException[];
}

/** Makes the work tree follow some rules. Before the first checkout, there is nothing to do. */
export function sparsify(
  repo: Repository,
  index: Index,
  rules: SparseRules | undefined,
): SparseCheckoutOutcome {
  if (!index.existed || rules === undefined) return { files: [], exceptions: [] };
  const plan = new PlanBuilder(repo, index, rules).finish();
  applyPlan(repo, index, plan);
  repo.writeIndex(index);
  if (rules instanceof Cone && index.unmergedPaths().length === 0)
    removeHiddenDirectories(repo, index, rules);
  return { files: fileChangesOf(plan.changes), exceptions: plan.sparseExceptions ?? [] };
}

/** A directory outside the cone goes with the ignored files in it, unless it holds others. */
function removeHiddenDirectories(repo: Repository, index: Index, cone: Cone): void {
  const workTree = new WorkTree(repo, index);
  const present = hiddenDirectories(index, cone).filter((path) => workTree.list(path) !== undefined);
  if (present.length === 0) return;
  const { untracked } = listUntracked(repo, index, { workTree, rules: new IgnoreRules(repo, { index }) });
  for (const directory of present) {
    const isEdited = (entry: IndexEntry): boolean => !['missing', 'clean'].includes(workTree.stateOf(entry));
    if (untracked.some((path) => path.startsWith(`${directory}/`)) || index.under(directory).some(isEdited)) {
      repo.invocation.warn(
        `directory '${directory}/' contains untracked files, but is not in the sparse-checkout cone`,
      );
    } else {
      removeRecursively(repo.volume, workTree.absolute(directory));
    }
  }
}
