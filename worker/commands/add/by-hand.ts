import { STAGING } from '../../checkout/hunks/mode.ts';
import { planHunks, type Choice } from '../../checkout/hunks/plan.ts';
import type { Change } from '../../checkout/plan.ts';
import { applyChanges, applyPlan } from '../../checkout/writer.ts';
import { compareTreeToIndex } from '../../diff/compare.ts';
import { compareIndexToWorkTree } from '../../diff/compare-work-tree.ts';
import { Differ } from '../../diff/differ.ts';
import type { FilePair } from '../../diff/pairs.ts';
import { tallies, type Tally } from '../../diff/tallies.ts';
import { compareText } from '../../primitives/text.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Pathspec } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import { Stager } from '../../repository/work-tree/stager.ts';

// What `add --interactive` does to an index, which the caller writes.

/** How one side of a path has changed. */
export interface CountedChange {
  readonly pair: FilePair;
  /** Undefined if no line counts as changed. */
  readonly tally: Tally | undefined;
}

export interface ChangedPath {
  readonly path: string;
  /** The index against HEAD. */
  readonly staged: CountedChange | undefined;
  /** The work tree against the index. */
  readonly unstaged: CountedChange | undefined;
}

/** The tracked paths that have changes, staged or not, in order. */
export async function listChangedPaths(
  repo: Repository,
  index: Index,
  paths: Pathspec,
): Promise<ChangedPath[]> {
  const options = { index, paths, ignoreSubmodules: 'dirty' } as const;
  const stagedPairs = compareTreeToIndex(repo, repo.objects.treeOf(repo.refs.resolve('HEAD')), options);
  const unstagedPairs = compareIndexToWorkTree(repo, options);
  const differ = new Differ(repo, {});
  await differ.prepare([...stagedPairs, ...unstagedPairs]);

  const countedByPath = (pairs: readonly FilePair[]): Map<string, CountedChange> =>
    new Map(pairs.map((pair) => [pair.path, { pair, tally: tallies(differ, [pair])[0] }]));
  const staged = countedByPath(stagedPairs);
  const unstaged = countedByPath(unstagedPairs);
  const changed = [...new Set([...staged.keys(), ...unstaged.keys()])].sort(compareText);
  return changed.map((path) => ({ path, staged: staged.get(path), unstaged: unstaged.get(path) }));
}

/** The files that could be added. A repository inside the work tree is named with a slash at its end. */
export function listAddable(repo: Repository, index: Index, paths: Pathspec): string[] {
  return listUntracked(repo, index, { filter: paths }).untracked;
}

/** Makes each path's entry what the work tree has. */
export function stageWholeFiles(repo: Repository, index: Index, paths: readonly string[]): void {
  const stager = new Stager(repo, index);
  for (const path of paths) stager.update(path.replace(/\/$/, ''));
}

/** Makes each path's entry what HEAD has. It gives the paths that this leaves untracked. */
export function unstageWholeFiles(repo: Repository, index: Index, changed: readonly ChangedPath[]): string[] {
  const changes = changed.map(({ path, staged }): Change => ({
    path,
    index: staged?.pair.before ?? 'remove',
  }));
  applyChanges(repo, index, changes);
  return changed.map(({ path }) => path).filter((path) => !index.has(path));
}

export function stageChosenHunks(repo: Repository, index: Index, choices: readonly Choice[]): void {
  applyPlan(repo, index, planHunks(repo, index, STAGING, choices));
}
