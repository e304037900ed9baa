import { checkNotHeldElsewhere } from '../../checkout/head.ts';
import { clashingOptions, fatal, refusal } from '../../primitives/errors.ts';
import { mergeBases } from '../../history/ancestry.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandRef, resolveCommit, resolveWithMergeBase } from '../../history/revisions/revisions.ts';
import { upstreamOf } from '../../repository/refs/upstream.ts';
import { forkPoint } from '../merge-base.ts';
import { DETACHED } from './state.ts';
import { writeObject } from '../../repository/objects/write.ts';

export interface RangeOptions {
  /** The branch's commits that this revision lacks are made again. By default the current branch's upstream. */
  readonly upstream?: string;
  /** The branch to rebase, which is switched to. By default the current one. */
  readonly branch?: string;
  /** The new base. By default the upstream. */
  readonly onto?: string;
  /** Whether the base stays where the branch left the upstream. */
  readonly keepBase?: boolean;
  /** Whether all of the branch's history is made again, with no upstream. */
  readonly root?: boolean;
  /** Whether commits that the upstream once had are left out. By default only if no upstream is named. */
  readonly forkPoint?: boolean;
}

/** Which commits are rebased, and where to. */
export interface Range {
  /** The full name of the branch, or `detached HEAD`. */
  readonly headName: string;
  /** The branch's short name, for messages. */
  readonly branchName: string;
  readonly origHead: Oid;
  /** Undefined with `root`. */
  readonly upstream: Oid | undefined;
  readonly upstreamName: string;
  readonly onto: Oid;
  readonly ontoName: string;
  /** Whether `onto` is an empty commit that stands for no parent at all. */
  readonly isNewRoot: boolean;
  readonly forkPoint: Oid | undefined;
  /** The merge base of `onto` and the branch. Undefined unless there is exactly one. */
  readonly base: Oid | undefined;
}

export function findRange(repo: Repository, options: RangeOptions): Range {
  checkCompatible(options);
  const given = options.upstream === '-' ? '@{-1}' : options.upstream;
  const upstreamName = options.root ? '--root' : (given ?? configuredUpstream(repo));
  const upstream = options.root ? undefined : resolveCommit(repo, upstreamName);
  if (!options.root && upstream === undefined)
    throw fatal('unknown-revision', `invalid upstream '${upstreamName}'`);
  const branch = findBranch(repo, options.branch);

  const isNewRoot = upstream === undefined && options.onto === undefined;
  let ontoName = options.onto ?? upstreamName;
  if (isNewRoot) ontoName = writeRootStandIn(repo);
  else if (options.keepBase) ontoName = `${upstreamName}...${branch.branchName}`;
  const found = resolveWithMergeBase(repo, ontoName);
  const onto = found && repo.objects.peel(found, 'commit');
  if (onto === undefined) {
    if (options.keepBase)
      throw fatal('ambiguous', `'${upstreamName}': need exactly one merge base with branch`);
    if (ontoName.includes('...')) throw fatal('ambiguous', `'${ontoName}': need exactly one merge base`);
    throw fatal('unknown-revision', `Does not point to a valid commit '${ontoName}'`);
  }
  const seeksForkByDefault = (): boolean => repo.config.bool('rebase.forkPoint') ?? given === undefined;
  const seeksFork = options.forkPoint ?? (!options.keepBase && seeksForkByDefault());
  const [ref] = seeksFork && upstream ? expandRef(repo, upstreamName) : [];
  const fork = ref === undefined ? undefined : forkPoint(repo, ref, branch.origHead);
  return {
    ...branch,
    upstream,
    upstreamName,
    onto,
    ontoName,
    isNewRoot,
    forkPoint: fork,
    base: onlyBase(repo, onto, branch.origHead),
  };
}

/** Whether a rebase would make the same commits again: they stand in one line on the new base already. */
export function isUpToDate(repo: Repository, { origHead, upstream, onto, base, forkPoint }: Range): boolean {
  if (base !== onto || (forkPoint ?? onto) !== onto) return false;
  if (upstream !== undefined && onlyBase(repo, upstream, origHead) !== onto) return false;
  return [...walkCommits(repo, { include: [origHead], exclude: [onto] })].every(
    ({ parents }) => parents.length < 2,
  );
}

/** An empty commit for HEAD to be at until the first one of a new history is made. */
export function writeRootStandIn(repo: Repository): Oid {
  return writeUnsignedCommit(repo, {
    tree: writeObject(repo.objects, 'tree', new Uint8Array()),
    parents: [],
    message: '',
  }).oid;
}

function onlyBase(repo: Repository, a: Oid, b: Oid): Oid | undefined {
  const bases = mergeBases(repo, a, b);
  return bases.length === 1 ? bases[0] : undefined;
}

function checkCompatible({ keepBase, onto, root, forkPoint }: RangeOptions): void {
  if (keepBase && onto !== undefined) throw clashingOptions('--keep-base', '--onto');
  if (keepBase && root) throw clashingOptions('--keep-base', '--root');
  if (root && forkPoint) throw clashingOptions('--root', '--fork-point');
}

function configuredUpstream(repo: Repository): string {
  const { branch } = repo.refs.head();
  const ref = branch === undefined ? undefined : upstreamOf(repo, branch)?.ref;
  if (ref !== undefined) return ref;
  const message =
    branch === undefined
      ? 'You are not currently on a branch.'
      : 'There is no tracking information for the current branch.';
  const hint =
    'Name the upstream, as in `git rebase main`, or give the branch one with `git branch --set-upstream-to`.';
  throw refusal('no-upstream', message, { stderr: `${message}\n`, hint });
}

function findBranch(
  repo: Repository,
  name: string | undefined,
): Pick<Range, 'headName' | 'branchName' | 'origHead'> {
  if (name === undefined) {
    const { ref = DETACHED, branch = 'HEAD', oid } = repo.refs.head();
    if (oid === undefined) throw fatal('unborn-branch', 'Could not resolve HEAD to a commit');
    return { headName: ref, branchName: branch, origHead: oid };
  }
  const tip = repo.refs.resolve(HEADS + name);
  if (tip !== undefined) checkNotHeldElsewhere(repo, name);
  const origHead = tip ?? resolveCommit(repo, name);
  if (origHead === undefined) throw fatal('unknown-revision', `no such branch/commit '${name}'`);
  return { headName: tip === undefined ? DETACHED : HEADS + name, branchName: name, origHead };
}
