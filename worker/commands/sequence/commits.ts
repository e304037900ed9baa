import { fatal, refusal } from '../../primitives/errors.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveRange } from '../../history/revisions/ranges.ts';
import type { SequenceCommand } from './state.ts';

/** Narrows the commits of a range, as for `log`. */
export interface CommitFilter {
  /** Only the newest so many. It also makes a plain revision stand for its history. */
  readonly maxCount?: number | undefined;
  readonly noMerges?: boolean | undefined;
  readonly firstParent?: boolean | undefined;
  readonly reverse?: boolean | undefined;
}

/** The commits that some words name, in the order in which they are taken. `isSingle` is for one plain revision. */
export function chooseCommits(
  repo: Repository,
  command: SequenceCommand,
  words: readonly string[],
  filter: CommitFilter = {},
): { commits: Commit[]; isSingle: boolean } {
  const { objects } = repo;
  const ends = words.flatMap((word) => {
    const found = resolveRange(repo, word === '-' ? '@{-1}' : word);
    if (found === undefined) throw fatal('unknown-revision', `bad revision '${word}'`);
    return found.map(({ oid, excluded }) => {
      const commit = objects.peel(oid, 'commit');
      if (commit !== undefined) return { commit, excluded };
      throw refusal('wrong-object-type', `${word}: can't cherry-pick a ${objects.read(oid).type}`);
    });
  });
  const include = [...new Set(ends.flatMap(({ commit, excluded }) => (excluded ? [] : commit)))];
  const exclude = ends.flatMap(({ commit, excluded }) => (excluded ? commit : []));
  const walks = exclude.length > 0 || filter.maxCount !== undefined;
  const commits: Commit[] = [];
  const candidates = walks
    ? walkCommits(repo, { include, exclude, ...filter })
    : include.map((oid) => objects.readCommit(oid));
  for (const commit of candidates) {
    if (commits.length === filter.maxCount) break;
    if (!filter.noMerges || commit.parents.length < 2) commits.push(commit);
  }
  if (commits.length === 0) throw refusal('invalid-argument', 'empty commit set passed');
  // A walk gives the newest first, which suits a revert. A range is picked oldest first.
  if (walks && command === 'cherry-pick') commits.reverse();
  if (filter.reverse) commits.reverse();
  return { commits, isSingle: !walks && ends.length === 1 };
}
