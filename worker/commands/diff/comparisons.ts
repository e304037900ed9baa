import { combinePairs, type CombinedFile } from '../../diff/combined.ts';
import { compareTrees, compareTreeToIndex, type CompareOptions } from '../../diff/compare.ts';
import { compareIndexToWorkTree, compareTreeToWorkTree } from '../../diff/compare-work-tree.ts';
import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import type { Stage } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';

/** Two things compared, before renames are looked for. */
export interface Compared {
  readonly pairs: readonly FilePair[];
  /** The letters for the two sides, under `diff.mnemonicPrefix`. */
  readonly mnemonic?: string;
  /** Every file of the earlier side. */
  readonly originals?: () => readonly Side[];
  /** Files that are shown against several parents, before the rest. */
  readonly combined?: {
    readonly files: readonly CombinedFile[];
    readonly dense: boolean;
    readonly firstPairs?: readonly FilePair[];
  };
}

/** What an unmerged file in the work tree is compared with. */
export interface ConflictView {
  /** One stage. With 0 the file is only said to be unmerged. */
  readonly stage?: Stage;
  /** Both sides at once. `dense` leaves out the hunks that take one side as it was. */
  readonly combine?: 'all' | 'dense';
}

/** The index against the work tree. */
export function unstaged(
  repo: Repository,
  options: CompareOptions,
  { stage, combine }: ConflictView = {},
): Compared {
  const index = repo.readIndex();
  const pairs = compareIndexToWorkTree(repo, { ...options, index, stage });
  const files: CombinedFile[] = [];
  for (const { status, path, after } of pairs) {
    if (combine === undefined || status !== 'U') continue;
    const ours = index.get(path, 2);
    const theirs = index.get(path, 3);
    if (ours === undefined || theirs === undefined) continue;
    const bySide = [ours, theirs].map((side): FilePair => ({ ...pairOf(side, after), status: 'M' }));
    files.push({ path, result: after, pairs: bySide });
  }
  const taken = new Set(files.map(({ path }) => path));
  return {
    pairs: pairs.filter(({ path }) => !taken.has(path)),
    mnemonic: 'iw',
    originals: () => index.entries,
    combined: { files, dense: combine !== 'all' },
  };
}

/** A tree against the work tree, or with `cached` against the index. */
export function againstTree(
  repo: Repository,
  tree: Oid,
  options: CompareOptions,
  cached: boolean | undefined,
): Compared {
  return {
    pairs: cached ? compareTreeToIndex(repo, tree, options) : compareTreeToWorkTree(repo, tree, options),
    mnemonic: cached ? 'ci' : 'cw',
    originals: () => listLeaves(repo.objects, tree, options.paths),
  };
}

export function betweenTrees(repo: Repository, from: Oid, to: Oid, options: CompareOptions): Compared {
  return {
    pairs: compareTrees(repo, from, to, options),
    originals: () => listLeaves(repo.objects, from, options.paths),
  };
}

/** A tree against several parents at once. */
export function asMerge(
  repo: Repository,
  result: Oid,
  parents: readonly Oid[],
  options: CompareOptions,
  dense: boolean,
): Compared {
  const byParent = parents.map((parent) => compareTrees(repo, parent, result, options));
  return { pairs: [], combined: { files: combinePairs(byParent), dense, firstPairs: byParent[0] } };
}
