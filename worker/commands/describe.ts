import { compareTreeToWorkTree } from '../diff/compare-work-tree.ts';
import { clashingOptions, fatal, type GitError } from '../primitives/errors.ts';
import { walkCommits } from '../history/plain-walk.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { diffTrees } from '../repository/objects/tree-walk.ts';
import { nameFromAbove } from './describe/containing.ts';
import { bestNames, namesOf, type Name, type NameChoice } from './describe/names.ts';

export interface DescribeOptions extends NameChoice {
  /** A commit, or a blob. By default HEAD. */
  readonly revision?: string | undefined;
  /** The least number of digits of the id. 0 gives the name alone. */
  readonly abbrev?: number | undefined;
  /** Gives the distance and the id even at a distance of 0. */
  readonly long?: boolean | undefined;
  /** How many of the nearest names are weighed: 10 by default. 0 takes only one at the commit itself. */
  readonly candidates?: number | undefined;
  /** Follows only the first parent of each merge. */
  readonly firstParent?: boolean | undefined;
  /** Gives the short id where there is no name, rather than failing. */
  readonly always?: boolean | undefined;
  /** What to add if tracked files differ from HEAD, such as `-dirty`. It excludes `revision`. */
  readonly dirty?: string | undefined;
  /** Names the commit by a tag that comes after it, as `v1.1~2`. */
  readonly contains?: boolean | undefined;
}

export interface DescribeOutcome {
  /** As `v1.0-3-g2414721`. */
  readonly text: string;
  /** The full name of the ref that the text counts from. Undefined if it counts from none. */
  readonly ref?: string;
  /** How many commits that ref lacks. */
  readonly distance?: number;
}

/** Names a commit after the nearest tag that it reaches. */
export function describe(repo: Repository, options: DescribeOptions = {}): DescribeOutcome {
  const { revision = 'HEAD', dirty, always, contains } = options;
  const { objects } = repo;
  if (options.long && options.abbrev === 0) throw clashingOptions('--long', '--abbrev=0');
  if (!always && !contains && namesOf(repo, options).length === 0)
    throw fatal('not-found', 'No names found, cannot describe anything.');
  if (dirty !== undefined && options.revision !== undefined)
    throw fatal('invalid-argument', "option '--dirty' and commit-ishes cannot be used together");
  const oid = resolveRevision(repo, revision);
  if (oid === undefined) throw fatal('unknown-revision', `Not a valid object name ${revision}`);
  if (objects.typeOf(oid) === 'blob') return describeBlob(repo, oid, options);
  const commit = objects.peel(oid, 'commit');
  if (commit === undefined) throw fatal('wrong-object-type', `${revision} is neither a commit nor blob`);

  const found = contains ? describeFromAbove(repo, commit, options) : describeCommit(repo, commit, options);
  if (found === undefined && (!always || options.candidates === 0))
    throw undescribable(repo, commit, options);
  const mark =
    dirty !== undefined && compareTreeToWorkTree(repo, objects.treeOf(commit)).length > 0 ? dirty : '';
  return {
    ...found,
    text: (found?.text ?? repo.abbreviate(commit, options.abbrev === 0 ? 40 : options.abbrev)) + mark,
  };
}

/** Undefined if the commit reaches no name. */
export function describeCommit(
  repo: Repository,
  commit: Oid,
  options: DescribeOptions,
): DescribeOutcome | undefined {
  const { candidates = 10, firstParent = false, abbrev, refs = 'annotated' } = options;
  const names = bestNames(
    namesOf(repo, options).filter(({ isAnnotated }) => isAnnotated || refs !== 'annotated'),
  );
  const near: Name[] = [];
  for (const { oid } of names.size === 0 ? [] : walkCommits(repo, { include: [commit], firstParent })) {
    const name = names.get(oid);
    if (name && (candidates > 0 || oid === commit)) near.push(name);
    if (near.length >= Math.min(candidates, names.size) || names.has(commit)) break;
  }
  const distanceFrom = (name: Name): number =>
    [...walkCommits(repo, { include: [commit], exclude: [name.commit], firstParent })].length;
  const [best] = near
    .map((name) => ({ name, distance: distanceFrom(name) }))
    .sort((a, b) => a.distance - b.distance);
  if (best === undefined) return undefined;
  const { name, distance } = best;
  const isBare = abbrev === 0 || (distance === 0 && !options.long);
  return {
    text: isBare ? name.text : `${name.text}-${distance}-g${repo.abbreviate(commit, abbrev)}`,
    ref: name.ref,
    distance,
  };
}

function describeFromAbove(
  repo: Repository,
  commit: Oid,
  options: DescribeOptions,
): DescribeOutcome | undefined {
  const text = nameFromAbove(repo, namesOf(repo, options), commit);
  return text === undefined ? undefined : { text };
}

/** A blob goes by the first commit that has it, and its path there. */
function describeBlob(repo: Repository, blob: Oid, options: DescribeOptions): DescribeOutcome {
  const { objects } = repo;
  const { oid: head } = repo.refs.head();
  for (const { oid, tree, parents } of [...walkCommits(repo, { include: head ? [head] : [] })].reverse()) {
    const found = diffTrees(objects, objects.treeOf(parents[0]), tree).find(
      ({ after }) => after?.oid === blob,
    );
    if (found === undefined) continue;
    const outcome = describe(repo, { ...options, revision: oid });
    return { ...outcome, text: `${outcome.text}:${found.path}` };
  }
  throw fatal('not-found', `blob '${blob}' not reachable from HEAD`);
}

function undescribable(repo: Repository, commit: Oid, options: DescribeOptions): GitError {
  if (options.contains) return fatal('not-found', `cannot describe '${commit}'`);
  if (options.candidates === 0) return fatal('not-found', `no tag exactly matches '${commit}'`);
  return describeCommit(repo, commit, { ...options, refs: 'tags' })
    ? fatal(
        'not-found',
        `No annotated tags can describe '${commit}'.\nHowever, there were unannotated tags: try --tags.`,
      )
    : fatal('not-found', `No tags can describe '${commit}'.\nTry --always, or create some tags.`);
}
