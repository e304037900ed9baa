import type { CompareOptions } from '../../diff/compare.ts';
import { pairOf, type Side } from '../../diff/pairs.ts';
import { defined, fatal, usageError, type GitError } from '../../primitives/errors.ts';
import { mergeBases } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import type { RangeEnd } from '../../history/range.ts';
import { pathInRevision, resolveRevisionPath, splitRevisionPath } from '../../history/revisions/revisions.ts';
import { Mode, sameVersion } from '../../repository/objects/tree.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { againstTree, asMerge, betweenTrees, type Compared } from './comparisons.ts';

interface Choices {
  readonly cached: boolean | undefined;
  readonly mergeBase: boolean | undefined;
  readonly combined: boolean | undefined;
}

/** What `git diff` compares, given at least one revision. */
export function compareRevisions(
  repo: Repository,
  { tips, paths }: { tips: readonly RangeEnd[]; paths: readonly string[] },
  options: CompareOptions,
  choices: Choices,
): Compared {
  const { objects } = repo;
  if (tips.some(({ oid }) => objects.peel(oid, 'blob'))) return compareBlobs(repo, tips, paths);
  const treeOf = (oid: Oid): Oid => defined(objects.peel(oid, 'tree'));
  const [first, second, ...rest] = tips;
  if (first === undefined) throw nothingToCompare();
  if (second === undefined)
    return againstTree(
      repo,
      treeOf(choices.mergeBase ? onlyMergeBase(repo, tips) : first.oid),
      options,
      choices.cached,
    );
  if (choices.cached) throw nothingToCompare();
  if (choices.mergeBase)
    return betweenTrees(repo, treeOf(onlyMergeBase(repo, tips)), treeOf(second.oid), options);

  const [left, right] = tips.filter(({ side }) => side);
  if (left && right) {
    const bases = tips.filter(({ name }) => name === undefined).reverse();
    const [base] = bases;
    if (bases.length + 2 < tips.length) throw nothingToCompare();
    if (base === undefined) throw fatal('unrelated-histories', `${left.name}...${right.name}: no merge base`);
    if (bases.length > 1)
      repo.invocation.warn(`${left.name}...${right.name}: multiple merge bases, using ${base.oid}`);
    return betweenTrees(repo, treeOf(base.oid), treeOf(right.oid), options);
  }
  if (rest.length === 0) {
    const [from, to] = second.excluded && !first.excluded ? [second, first] : [first, second];
    return betweenTrees(repo, treeOf(from.oid), treeOf(to.oid), options);
  }
  const result = tips.find(({ excluded }) => !excluded) ?? first;
  const parents = tips.filter((tip) => tip !== result).map(({ oid }) => treeOf(oid));
  return asMerge(repo, treeOf(result.oid), parents, options, !choices.combined);
}

/** What `git diff-index` compares: a tree, or the merge base of a commit and HEAD, with the files or the index. */
export function compareTip(
  repo: Repository,
  tip: RangeEnd,
  options: CompareOptions,
  { cached, mergeBase }: Pick<Choices, 'cached' | 'mergeBase'>,
): Compared {
  const tree = repo.objects.peel(mergeBase ? onlyMergeBase(repo, [tip]) : tip.oid, 'tree');
  if (tree === undefined) throw fatal('wrong-object-type', `bad tree object ${tip.name}`);
  return againstTree(repo, tree, options, cached);
}

/** The one merge base of two commits, or of one and HEAD. */
export function onlyMergeBase(repo: Repository, tips: readonly RangeEnd[]): Oid {
  const refuse = (message: string): Error => fatal('invalid-argument', message);
  if (tips.some(({ excluded, side }) => excluded || side))
    throw refuse('--merge-base does not work with ranges');
  const [a, b = repo.refs.head().oid] = tips.map(({ oid }) => {
    const commit = repo.objects.peel(oid, 'commit');
    if (commit === undefined) throw refuse('--merge-base only works with commits');
    return commit;
  });
  const [base, ...others] = a && b ? mergeBases(repo, a, b) : [];
  if (base === undefined) throw refuse('no merge base found');
  if (others.length > 0) throw refuse('multiple merge bases found');
  return base;
}

/** Two blobs, or one and a file. */
function compareBlobs(repo: Repository, tips: readonly RangeEnd[], paths: readonly string[]): Compared {
  const sides = [
    ...tips.map((tip) => blobSide(repo, tip)),
    ...paths.map((path) => fileSide(repo, resolveUserPath(repo, path))),
  ];
  const [before, after, ...rest] = sides;
  if (!before || !after || rest.length > 0) throw nothingToCompare();
  return {
    pairs: sameVersion(before, after) ? [] : [pairOf(before, after)],
    mnemonic: paths.length > 0 ? 'ow' : undefined,
  };
}

function blobSide(repo: Repository, { oid, name = oid }: RangeEnd): Side {
  const blob = repo.objects.peel(oid, 'blob');
  if (blob === undefined) throw nothingToCompare();
  const located = splitRevisionPath(name);
  const mode = (located && resolveRevisionPath(repo, located)?.mode) ?? Mode.file;
  return { path: located ? pathInRevision(repo, located.path) : name, mode, oid: blob };
}

function fileSide(repo: Repository, path: string): Side {
  const workTree = new WorkTree(repo, repo.readIndex());
  const stat = workTree.lstat(path);
  const version = workTree.versionOf(path);
  if (stat === undefined) throw fatal('not-found', `failed to stat '${path}': No such file or directory`);
  if (version === undefined || stat.type === 'directory')
    throw fatal('invalid-argument', `'${path}': not a regular file or symlink`);
  return { path, ...version, read: () => workTree.readAsBlob(path, stat) };
}

/** For revisions that make up none of the comparisons. Git prints only its usage. */
export function nothingToCompare(): GitError {
  return usageError('invalid-argument', 'wrong number of arguments', { stderr: '' });
}
