import { fatal, type GitError, refusal } from '../../primitives/errors.ts';
import { splitLines } from '../../primitives/text.ts';
import { independent } from '../../history/ancestry.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import { HEADS, REMOTES, TAGS } from '../../repository/refs/names.ts';
import { destinationOf, fetchRefspecs } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandShorthand } from '../../repository/revisions/refs.ts';
import { expandRef, resolveRevision } from '../../history/revisions/revisions.ts';
import { StateFiles } from '../combining/state-files.ts';

/** A commit that is to be merged. */
export interface MergeHead {
  /** The name by which the user gave it. */
  readonly name: string;
  /** What the name stands for, which may be an annotated tag. */
  readonly object: Oid;
  readonly commit: Oid;
  /** As `FETCH_HEAD` would put it: `branch 'topic' of .`. */
  readonly description: string;
}

const KINDS = { [HEADS]: 'branch', [TAGS]: 'tag', [REMOTES]: 'remote-tracking branch' };

/**
 * Resolves the commits to merge. No names mean the current branch's upstreams, and `FETCH_HEAD` alone means all
 * that was fetched for merging.
 */
export function findHeads(repo: Repository, names: readonly string[]): MergeHead[] {
  if (names.length === 1 && names[0] === 'FETCH_HEAD') return fetchedHeads(repo);
  const given = names.length === 1 && names[0] === '-' ? ['@{-1}'] : names;
  return (given.length > 0 ? given : upstreamNames(repo)).map((name) => {
    const object = resolveRevision(repo, name);
    const commit = object && repo.objects.peel(object, 'commit');
    if (object !== undefined && commit !== undefined)
      return { name, object, commit, description: describe(repo, name, object) };
    const type = object && repo.objects.typeOf(repo.objects.peel(object) ?? object);
    if (type) {
      const problem = `${name}: expected commit type, but the object dereferences to ${type} type`;
      repo.invocation.warn(problem, 'error');
    }
    throw notMergeable(repo, name);
  });
}

/** The error for a name that is no commit. It suggests the remote-tracking branches of that name. */
function notMergeable(repo: Repository, name: string): GitError {
  const message = `${name} - not something we can merge`;
  const similar = repo.refs
    .names(REMOTES)
    .filter((ref) => ref.endsWith(`/${name}`))
    .map((ref) => ref.slice(REMOTES.length));
  const question = similar.length > 1 ? 'Did you mean one of these?' : 'Did you mean this?';
  const guesses = similar.length > 0 ? `\n${question}\n${similar.map((ref) => `\t${ref}\n`).join('')}` : '';
  return refusal('unknown-revision', message, { stderr: `merge: ${message}\n${guesses}` });
}

/** Leaves out the heads that HEAD or another head reaches. `reachesHead` is whether one of the rest reaches HEAD. */
export function headsWorthMerging(
  repo: Repository,
  head: Oid,
  heads: readonly MergeHead[],
): { heads: MergeHead[]; reachesHead: boolean } {
  const tips = independent(repo, [head, ...heads.map(({ commit }) => commit)]);
  return {
    heads: tips.flatMap((tip) =>
      tip === head ? [] : (heads.findLast(({ commit }) => commit === tip) ?? []),
    ),
    reachesHead: !tips.includes(head),
  };
}

/**
 * Whether the head is an annotated tag that no ref of its own name holds. A fast-forward would lose such a tag.
 */
export function isLooseTag(repo: Repository, { object, commit }: MergeHead): boolean {
  return object !== commit && repo.refs.resolve(TAGS + repo.objects.readTag(object).name) !== object;
}

function upstreamNames({ config, refs }: Repository): string[] {
  if (config.bool('merge.defaultToUpstream') === false)
    throw fatal('invalid-argument', 'No commit specified and merge.defaultToUpstream not set.');
  const { branch } = refs.head();
  if (branch === undefined) throw fatal('detached-head', 'No current branch.');
  const remote = config.get(`branch.${branch}.remote`);
  if (remote === undefined) throw fatal('no-upstream', 'No remote for the current branch.');
  const merges = config.getAll(`branch.${branch}.merge`);
  if (merges.length === 0) throw fatal('no-upstream', 'No default upstream defined for the current branch.');
  return merges.map((merge) => {
    const ref = destinationOf(fetchRefspecs(config, remote), merge) ?? (remote === '.' ? merge : undefined);
    if (ref === undefined)
      throw fatal('no-upstream', `No remote-tracking branch for ${merge} from ${remote}`);
    return ref;
  });
}

function fetchedHeads(repo: Repository): MergeHead[] {
  const files = new StateFiles(repo);
  const text = files.read('FETCH_HEAD');
  if (text === undefined)
    throw fatal(
      'not-found',
      `could not open '${repo.displayPath(files.path('FETCH_HEAD'))}' for reading: No such file or directory`,
    );
  return splitLines(text).flatMap((line) => {
    const [object = '', mark, description = ''] = line.split('\t');
    if (mark === 'not-for-merge') return [];
    const commit = isOid(object) ? repo.objects.peel(object, 'commit') : undefined;
    if (commit === undefined)
      throw fatal('corrupt-ref', `not something we can merge in .git/FETCH_HEAD: ${line}`);
    return { name: object, object, commit, description };
  });
}

function describe(repo: Repository, given: string, object: Oid): string {
  const name = expandShorthand(repo, given);
  const [ref] = expandRef(repo, name);
  const kind = Object.entries(KINDS).find(([prefix]) => ref?.startsWith(prefix))?.[1];
  if (kind !== undefined) return `${kind} '${name}' of .`;
  const [, branch, steps = ''] = /^(.*?)(\^+|~\d*)$/s.exec(name) ?? [];
  if (branch !== undefined && repo.refs.exists(HEADS + branch))
    return `branch '${branch}'${/^~0+$/.test(steps) ? '' : ' (early part)'} of .`;
  return `${repo.objects.typeOf(object) === 'tag' ? 'tag' : 'commit'} '${name}'`;
}
