import { compareTreeToIndex } from '../../diff/compare.ts';
import { compareIndexToWorkTree, compareTreeToWorkTree } from '../../diff/compare-work-tree.ts';
import { configuredText, Differ } from '../../diff/differ.ts';
import { pairOf, reversePairs, type FilePair, type Side } from '../../diff/pairs.ts';
import { withUntracked } from '../../diff/untracked.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Version } from '../../repository/objects/tree.ts';
import type { PathFilter } from '../../repository/objects/tree-walk.ts';
import type { PatchMode } from './mode.ts';
import { NO_LINES, type FilePatch, type PatchHunk } from './patch.ts';

export interface Offer {
  readonly files: readonly FilePatch[];
  /** The changed files that have no lines to choose from. */
  readonly binary: readonly string[];
}

/** The hunks to choose from. Unmerged paths have none. */
export async function offerHunks(
  repo: Repository,
  index: Index,
  mode: PatchMode,
  paths: PathFilter | undefined,
): Promise<Offer> {
  const pairs = compare(repo, index, mode, paths)
    .filter(({ path }) => index.conflictAt(path) === undefined)
    .flatMap((pair) =>
      pair.status === 'T' ? [pairOf(pair.before, undefined), pairOf(undefined, pair.after)] : pair,
    );
  const { algorithm, indentHeuristic } = configuredText(repo.config);
  const differ = new Differ(repo, { algorithm, indentHeuristic });
  await differ.prepare(pairs);

  const files: FilePatch[] = [];
  const binary: string[] = [];
  for (const pair of pairs) {
    const hunks = hunksOf(differ, pair);
    if (hunks.length === 0) binary.push(pair.path);
    else files.push({ path: pair.path, before: versionOf(pair.before), after: versionOf(pair.after), hunks });
  }
  return { files, binary };
}

function compare(repo: Repository, index: Index, mode: PatchMode, paths: PathFilter | undefined): FilePair[] {
  const { action, tree, places } = mode;
  const options = { index, paths, ignoreSubmodules: 'dirty' } as const;
  if (tree === undefined) {
    const tracked = compareIndexToWorkTree(repo, options);
    return mode.untracked ? withUntracked(repo, index, tracked, paths) : tracked;
  }
  const pairs =
    action === 'stash' || places.includes('worktree')
      ? compareTreeToWorkTree(repo, tree, options)
      : compareTreeToIndex(repo, tree, { ...options, intendedAsEmpty: true });
  return action === 'apply' ? reversePairs(pairs) : pairs;
}

function hunksOf(differ: Differ, pair: FilePair): PatchHunk[] {
  const { before, after } = pair;
  const { texts, hunks } = differ.patchOf(pair);
  if (before === undefined || after === undefined) {
    return texts.binary ? [] : [{ ...(hunks[0] ?? NO_LINES), kind: before ? 'deletion' : 'addition' }];
  }
  const mode: PatchHunk[] = before.mode === after.mode ? [] : [{ ...NO_LINES, kind: 'mode' }];
  return [...mode, ...hunks.map((hunk): PatchHunk => ({ ...hunk, kind: 'text' }))];
}

function versionOf(side: Side | undefined): Version | undefined {
  return side && { mode: side.mode, oid: side.oid };
}
