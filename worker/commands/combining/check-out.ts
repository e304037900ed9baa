import type { Permissions } from '../../checkout/guard.ts';
import { planMerge } from '../../checkout/merge/plan.ts';
import type { MergeResult } from '../../checkout/merge/trees.ts';
import { fileChangesOf, type FileChange } from '../../checkout/plan.ts';
import type { Verb } from '../../checkout/refusals.ts';
import { applyPlan } from '../../checkout/writer.ts';
import { GitError, refusal } from '../../primitives/errors.ts';
import { diffTreeToIndex, repairCacheTree } from '../../repository/index/trees.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';

export interface CheckOutOptions extends Pick<Permissions, 'overwriteIgnored'> {
  /** How a refusal is worded. By default `merge`. */
  readonly verb?: Verb;
}

/** Takes index and work tree from one tree to a merge's result, or refuses if a local change is in the way. */
export function checkOutMerge(
  repo: Repository,
  from: Oid,
  merged: MergeResult,
  options: CheckOutOptions = {},
): FileChange[] {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const plan = planMerge(repo, index, from, merged, options);
  applyPlan(repo, index, plan, options.verb ?? 'merge');
  index.resolveUndo.clear();
  repairCacheTree(repo.objects, index);
  repo.writeIndex(index);
  return fileChangesOf(plan.changes);
}

/** Takes index and work tree from one tree to another, or refuses if a local change is in the way. */
export function checkOutTree(
  repo: Repository,
  from: Oid,
  tree: Oid,
  options?: CheckOutOptions,
): FileChange[] {
  return checkOutMerge(repo, from, { tree, conflicts: new Map() }, options);
}

export function stagedPaths(repo: Repository, index: Index, tree: Oid): string[] {
  return diffTreeToIndex(repo.objects, tree, index).map(({ path }) => path);
}

/** The refusal of a merge while changes are staged, which would otherwise end up in its commit. */
export function stagedChangesInTheWay(paths: readonly string[]): GitError {
  const heading = 'Your local changes to the following files would be overwritten by merge:';
  return refusal('would-lose-work', `${heading}\n  ${paths.join(' ')}`, { paths });
}

/** The refusal to start while paths are unmerged. `doing` opens the sentence, as in `Merging`. */
export function unmergedFiles(doing: string, paths: readonly string[]): GitError {
  return refusal('unmerged-paths', `${doing} is not possible because you have unmerged files.`, {
    paths,
    hint: 'Settle each conflict in its file, stage the file with `git add` or `git rm`, and then commit.',
    advice: 'resolveConflict',
  });
}

/** Whether an error is git's refusal to go on, after which it keeps what it has done so far. */
export function isRefusal(error: unknown): error is GitError {
  return error instanceof GitError && !/^(aborted|internal|limit-exceeded|wasm-.*)$/.test(error.code);
}

/** Runs a step, and gives its refusal rather than throwing it. */
export async function refusalOf(step: () => unknown): Promise<GitError | undefined> {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (isRefusal(error)) return error;
    throw error;
  }
}
