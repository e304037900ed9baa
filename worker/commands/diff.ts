import { compareTrees, compareTreeToIndex } from '../diff/compare.ts';
import { compareIndexToWorkTree, compareTreeToWorkTree } from '../diff/compare-work-tree.ts';
import { configuredText, Differ } from '../diff/differ.ts';
import { oldPathOf, type FilePair, type Side } from '../diff/pairs.ts';
import { findRenames, type Detection } from '../diff/renames.ts';
import type { DiffAlgorithm, IgnoredWhitespace } from '../libgit2/diff.ts';
import type { Hunk } from '../libgit2/hunks.ts';
import { fatal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveCommit, resolveRevision } from '../history/revisions/revisions.ts';
import { entryKind, type TreeEntryKind } from './ls-tree.ts';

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

export type DiffOptions = DiffSides & {
  /** Pathspecs. By default, every path. */
  readonly paths?: readonly string[];
  /** Which moves between files to look for. By default as `diff.renames` says, or else renames. */
  readonly detect?: Detection;
  /** False lists the files without comparing their lines, which is quicker and loads no libgit2. */
  readonly hunks?: boolean;
  /** Unchanged lines around each change. By default `diff.context`, or else 3. */
  readonly context?: number;
  /** How lines are matched up. By default `diff.algorithm`, or else `myers`. */
  readonly algorithm?: DiffAlgorithm;
  /** Which differences in whitespace do not count. */
  readonly ignoreWhitespace?: IgnoredWhitespace;
};

export interface DiffedVersion {
  /** From the top of the work tree. */
  readonly path: string;
  readonly kind: TreeEntryKind;
  /** For a file in the work tree, the id that it would get. */
  readonly oid: Oid;
}

export interface DiffedFile {
  /** From the top of the work tree. After a rename or a copy, the new path. */
  readonly path: string;
  /** An unmerged file in the work tree is compared with our side of the conflict. */
  readonly status: 'added' | 'copied' | 'deleted' | 'modified' | 'renamed' | 'type-changed' | 'unmerged';
  /** Undefined for a file that was added. */
  readonly before: DiffedVersion | undefined;
  /** Undefined for a file that was deleted. */
  readonly after: DiffedVersion | undefined;
  /** How much of a renamed or copied file is the same, in percent. */
  readonly similarity: number | undefined;
  /** Undefined if hunks were not asked for. A binary file has none. */
  readonly binary: boolean | undefined;
  readonly hunks: readonly Hunk[];
}

export interface DiffOutcome {
  /** In the order of their paths. */
  readonly files: readonly DiffedFile[];
}

const STATUSES = {
  A: 'added',
  C: 'copied',
  D: 'deleted',
  M: 'modified',
  R: 'renamed',
  T: 'type-changed',
  U: 'unmerged',
} as const;

/** The files that differ between commits, the index and the work tree, with their changed lines. */
export async function diff(repo: Repository, options: DiffOptions = {}): Promise<DiffOutcome> {
  const usual = configuredText(repo.config);
  const {
    hunks = true,
    context = usual.context,
    algorithm = usual.algorithm,
    ignoreWhitespace,
    detect,
  } = options;
  if (!Number.isInteger(context) || Number(context) < 0)
    throw fatal('invalid-argument', 'context must be a whole number from 0 up');
  const pairs = findRenames(repo, comparedPairs(repo, options), { detect });
  const differ = new Differ(repo, { ...usual, context, algorithm, ignoreWhitespace, textconv: false });
  if (hunks) await differ.prepare(pairs);

  const unmerged = new Set(pairs.filter(({ status }) => status === 'U').map(oldPathOf));
  // An unmerged path may have two pairs in a row. The second holds the comparison.
  const files = pairs
    .filter(({ path }, at) => pairs[at + 1]?.path !== path)
    .map((pair): DiffedFile => {
      const patch = hunks ? differ.patchOf(pair) : undefined;
      return {
        path: pair.path,
        status: STATUSES[unmerged.has(pair.path) ? 'U' : pair.status],
        before: versionOf(pair.before),
        after: versionOf(pair.after),
        similarity: pair.score,
        binary: patch?.texts.binary,
        hunks: patch?.hunks ?? [],
      };
    });
  return { files };
}

function comparedPairs(repo: Repository, { from, to, staged, commit, paths = [] }: DiffOptions): FilePair[] {
  const { objects } = repo;
  const options = { paths: parsePathspec(repo, paths) };
  const treeOf = (revision: string): Oid => {
    const oid = resolveRevision(repo, revision, 'tree');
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

function versionOf(side: Side | undefined): DiffedVersion | undefined {
  return side && { path: side.path, kind: entryKind(side.mode), oid: side.oid };
}
