import { diffTreeToIndex } from '../repository/index/trees.ts';
import type { Index } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Mode, sameVersion, type Version } from '../repository/objects/tree.ts';
import { diffTrees, type PathFilter } from '../repository/objects/tree-walk.ts';
import { configuredSubmoduleIgnore, type SubmoduleIgnore } from '../repository/work-tree/submodules.ts';
import { pairOf, type FilePair, type Side } from './pairs.ts';
import { withTrees } from './tree-levels.ts';

// Each comparison gives its pairs in the order of their paths, with no renames, and needs no libgit2.

export interface CompareOptions {
  readonly paths?: PathFilter | undefined;
  /** By default what the config says of each submodule, or else `untracked`. */
  readonly ignoreSubmodules?: SubmoduleIgnore | undefined;
  /** The index to compare, where the caller has read it already or has made its own. */
  readonly index?: Index | undefined;
  /** Whether a path that is only intended counts as an empty file in the index. */
  readonly intendedAsEmpty?: boolean | undefined;
  /** Whether a file that was only touched counts as changed, as it does for the plumbing. */
  readonly touched?: boolean | undefined;
  /** Between two trees, lists changed subtrees too, or only what differs at the top. */
  readonly trees?: 'also' | 'top' | undefined;
  /** The stage of an unmerged path that its file is compared with: 2 by default, and 0 for none. */
  readonly stage?: 0 | 1 | 2 | 3 | undefined;
}

export function compareTrees(
  repo: Repository,
  from: Oid | undefined,
  to: Oid | undefined,
  options: CompareOptions = {},
): FilePair[] {
  const leaves = diffTrees(repo.objects, from, to, options.paths);
  const differences = options.trees ? withTrees(repo.objects, from, to, leaves, options.trees) : leaves;
  const pairs = differences.map(({ path, before, after }) =>
    pairOf(sideAt(path, before), sideAt(path, after)),
  );
  return withoutIgnoredSubmodules(repo, pairs, options);
}

/** What is staged. */
export function compareTreeToIndex(repo: Repository, tree: Oid, options: CompareOptions = {}): FilePair[] {
  const differences = diffTreeToIndex(repo.objects, tree, options.index ?? repo.readIndex(), options.paths);
  const pairs = differences.flatMap(({ path, before, after }): FilePair[] => {
    if (after?.stage) return [{ status: 'U', path, before: sideAt(path, before), after: undefined }];
    const staged = after?.intentToAdd && !options.intendedAsEmpty ? undefined : after;
    return sameVersion(before, staged) ? [] : [pairOf(sideAt(path, before), sideAt(path, staged))];
  });
  return withoutIgnoredSubmodules(repo, pairs, options);
}

export function sideAt(path: string, version: Version | undefined): Side | undefined {
  return version && { path, mode: version.mode, oid: version.oid };
}

export function submoduleIgnore(repo: Repository, path: string, options: CompareOptions): SubmoduleIgnore {
  return options.ignoreSubmodules ?? configuredSubmoduleIgnore(repo, path) ?? 'untracked';
}

export function withoutIgnoredSubmodules(
  repo: Repository,
  pairs: FilePair[],
  options: CompareOptions,
): FilePair[] {
  return pairs.filter(
    ({ path, before, after }) =>
      [before, after].some((side) => side && side.mode !== Mode.gitlink) ||
      submoduleIgnore(repo, path, options) !== 'all',
  );
}
