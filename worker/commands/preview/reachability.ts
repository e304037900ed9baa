import type { CommitSummary } from '../../checkout/left-behind.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { subjectOf, type Commit } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { refRoots, worktreeViews } from '../../repository/refs/roots.ts';
import { STASH_REF } from '../../repository/refs/stash-list.ts';
import type { Repository } from '../../repository/repository.ts';

export interface UnreachableCommit extends CommitSummary {
  /** The commit that an amend or a rebase would make of it. */
  readonly replacedBy?: Oid;
}

export interface ReachableCommit extends CommitSummary {
  readonly parents: readonly Oid[];
}

/** The commits that a ref, a worktree's HEAD or the stash list reaches before a command, and none after it. */
export function findUnreachable(
  before: Repository,
  after: Repository,
  successors: ReadonlyMap<Oid, Oid>,
): UnreachableCommit[] {
  return reachedOnlyIn(before, after, after).map(({ oid, message }) => {
    const replacedBy = successors.get(oid);
    return { oid, subject: subjectOf(message), ...(replacedBy && { replacedBy }) };
  });
}

/** The commits that are reached after a command, and not before it. */
export function findNewlyReachable(before: Repository, after: Repository): ReachableCommit[] {
  return reachedOnlyIn(after, before, after).map(({ oid, message, parents }) => ({
    oid,
    subject: subjectOf(message),
    parents,
  }));
}

/** Compares two states of a repository. The commits are read from the `latest`. */
function reachedOnlyIn(one: Repository, other: Repository, latest: Repository): Commit[] {
  const others = tipsOf(other);
  const own = [...tipsOf(one)].filter((tip) => !others.has(tip));
  if (own.length === 0) return [];
  const commitsAmong = (tips: Iterable<Oid>): Oid[] =>
    [...tips]
      .filter((tip) => latest.objects.has(tip))
      .flatMap((tip) => latest.objects.peel(tip, 'commit') ?? []);
  return [...walkCommits(latest, { include: commitsAmong(own), exclude: commitsAmong(others) })];
}

function tipsOf(repo: Repository): Set<Oid> {
  const refs = worktreeViews(repo).flatMap(refRoots);
  const stashes = repo.reflogs.read(STASH_REF);
  return new Set([...refs.map(({ oid }) => oid), ...stashes.map(({ after }) => after)]);
}
