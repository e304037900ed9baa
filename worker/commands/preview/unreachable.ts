import type { CommitSummary } from '../../checkout/left-behind.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { refRoots, worktreeViews } from '../../repository/refs/roots.ts';
import { STASH_REF } from '../../repository/refs/stash-list.ts';
import type { Repository } from '../../repository/repository.ts';

/** The commits that a ref, a worktree's HEAD or the stash list reaches before a command, and none after it. */
export function findUnreachable(before: Repository, after: Repository): CommitSummary[] {
  const remaining = tipsOf(after);
  const dropped = [...tipsOf(before)].filter((tip) => !remaining.has(tip));
  if (dropped.length === 0) return [];
  const commitsAmong = (tips: Iterable<Oid>): Oid[] =>
    [...tips]
      .filter((tip) => after.objects.has(tip))
      .flatMap((tip) => after.objects.peel(tip, 'commit') ?? []);
  const range = { include: commitsAmong(dropped), exclude: commitsAmong(remaining) };
  return [...walkCommits(after, range)].map(({ oid, message }) => ({ oid, subject: subjectOf(message) }));
}

function tipsOf(repo: Repository): Set<Oid> {
  const refs = worktreeViews(repo).flatMap(refRoots);
  const stashes = repo.reflogs.read(STASH_REF);
  return new Set([...refs.map(({ oid }) => oid), ...stashes.map(({ after }) => after)]);
}
