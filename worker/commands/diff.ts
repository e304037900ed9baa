import { compareTrees, compareTreeToIndex } from '../diff/compare.ts';
import { compareIndexToWorkTree, compareTreeToWorkTree } from '../diff/compare-work-tree.ts';
import { oldPathOf, type FilePair } from '../diff/pairs.ts';
import { findRenames, type Detection } from '../diff/renames.ts';
import { withUntracked } from '../diff/untracked.ts';
import { fatal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveCommit, resolveRevision } from '../history/revisions/revisions.ts';
import { orEmptyTree } from '../history/revisions/unborn.ts';
import {
  diffedFile,
  differFor,
  withPatch,
  type DiffedFile,
  type LineComparison,
} from './diff/diffed-file.ts';

/** What is compared. With none of these, the index is compared with the work tree. */
export type DiffSides =
  | {
      /** A commit or tree, which is compared with the work tree unless `to` or `staged` is given. */
      readonly from?: string;
      /** Compares `from`, by default HEAD, with the index. */
      readonly staged?: boolean;
      readonly to?: undefined;
      readonly commit?: undefined;
    }
  | {
      readonly from: string;
      /** The commit or tree that `from` is compared with. */
      readonly to: string;
      readonly staged?: undefined;
      readonly commit?: undefined;
    }
  | {
      /** Compares a commit with its first parent, or with nothing if it has none. */
      readonly commit: string;
      readonly from?: undefined;
      readonly to?: undefined;
      readonly staged?: undefined;
    };

export type DiffOptions = DiffSides &
  LineComparison & {
    /** Pathspecs. By default, every path. */
    readonly paths?: readonly string[];
    /** Which moves between files to look for. By default as `diff.renames` says, or else renames. */
    readonly detect?: Detection;
    /**
     * False lists the files without comparing their lines, which is quicker and loads no libgit2. With `text`, each
     * file has a `patch` in place of its hunks, which a page takes in far sooner than an object for each line.
     */
    readonly hunks?: boolean | 'text';
    /** Whether untracked files count as added. Only where the work tree is compared. */
    readonly untracked?: boolean;
  };

export interface DiffOutcome {
  /** In the order of their paths. */
  readonly files: readonly DiffedFile[];
}

/** The files that differ between commits, the index and the work tree, with their changed lines. */
export async function diff(repo: Repository, options: DiffOptions = {}): Promise<DiffOutcome> {
  const { hunks = true, detect } = options;
  const differ = differFor(repo, options);
  const pairs = findRenames(repo, pairsOf(repo, options), { detect });
  if (hunks) await differ.prepare(pairs);

  const unmerged = new Set(pairs.filter(({ status }) => status === 'U').map(oldPathOf));
  // An unmerged path may have two pairs in a row. The second holds the comparison.
  const files = pairs
    .filter(({ path }, at) => pairs[at + 1]?.path !== path)
    .map((pair) => diffedFile(pair, hunks ? differ.patchOf(pair) : undefined, unmerged.has(pair.path)));
  return { files: hunks === 'text' ? files.map(withPatch) : files };
}

function pairsOf(repo: Repository, options: DiffOptions): FilePair[] {
  const { untracked, to, staged, commit, paths = [] } = options;
  if (!untracked) return comparedPairs(repo, options);
  if (to !== undefined || commit !== undefined || staged)
    throw fatal('invalid-argument', "'untracked' cannot be used with 'to', 'staged' or 'commit'");
  return withUntracked(repo, repo.readIndex(), comparedPairs(repo, options), parsePathspec(repo, paths));
}

function comparedPairs(repo: Repository, { from, to, staged, commit, paths = [] }: DiffOptions): FilePair[] {
  const { objects } = repo;
  const options = { paths: parsePathspec(repo, paths) };
  const treeOf = (revision: string): Oid => {
    const oid = resolveRevision(repo, orEmptyTree(repo, revision), 'tree');
    return known(revision, oid && objects.peel(oid, 'tree'));
  };
  if (
    [to, staged || undefined, commit].filter((it) => it !== undefined).length > 1 ||
    (commit !== undefined && from !== undefined)
  )
    throw fatal('invalid-argument', 'to, staged and commit exclude each other, and commit excludes from');
  if (commit !== undefined) {
    const { parents, tree } = objects.readCommit(known(commit, resolveCommit(repo, commit)));
    return compareTrees(repo, objects.treeOf(parents[0]), tree, options);
  }
  if (staged)
    return compareTreeToIndex(
      repo,
      from === undefined ? objects.treeOf(repo.refs.head().oid) : treeOf(from),
      options,
    );
  if (from !== undefined)
    return to === undefined
      ? compareTreeToWorkTree(repo, treeOf(from), options)
      : compareTrees(repo, treeOf(from), treeOf(to), options);
  if (to !== undefined) throw fatal('invalid-argument', 'to requires from');
  return compareIndexToWorkTree(repo, options);
}

function known(revision: string, oid: Oid | undefined): Oid {
  if (oid === undefined) throw fatal('unknown-revision', `bad revision '${revision}'`);
  return oid;
}
