import type { Commit } from '../repository/objects/commit.ts';
import { CommitQueue } from './queue.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { walkCommits } from './walk.ts';

// Every id given here must be that of a commit: peel tags first.

/** How many commits only `a` reaches, and how many only `b`. */
export function aheadBehind(repo: Repository, a: Oid, b: Oid): { ahead: number; behind: number } {
  const count = (tip: Oid, other: Oid): number =>
    [...walkCommits(repo, { include: [tip], exclude: [other] })].length;
  return a === b ? { ahead: 0, behind: 0 } : { ahead: count(a, b), behind: count(b, a) };
}

/** The best common ancestors of `a` and a merge of all the others, the newest first. */
export function mergeBases(repo: Repository, a: Oid, ...others: Oid[]): Oid[] {
  if (others.includes(a)) return [a];
  const { common } = meet(repo, a, others);
  const newestFirst = common.sort((x, y) => y.committer.time - x.committer.time).map(({ oid }) => oid);
  return independent(repo, newestFirst);
}

/** A commit counts as its own ancestor. */
export function isAncestor(repo: Repository, ancestor: Oid, descendant: Oid): boolean {
  return ancestor === descendant || meet(repo, ancestor, [descendant]).reachedByOthers;
}

/** Those of the commits that no other of them reaches, in the order given. */
export function independent(repo: Repository, commits: readonly Oid[]): Oid[] {
  const distinct = [...new Set(commits)];
  if (distinct.length < 2) return distinct;
  return distinct.filter(
    (oid, position) => !meet(repo, oid, distinct.toSpliced(position, 1)).reachedByOthers,
  );
}

const FROM_ONE = 1;
const FROM_OTHERS = 2;
const FROM_BOTH = FROM_ONE | FROM_OTHERS;
const BELOW_COMMON = 4;

/** Walks down from both sides until all that is left lies below a commit that both reach. */
function meet(
  repo: Repository,
  one: Oid,
  others: readonly Oid[],
): { common: Commit[]; reachedByOthers: boolean } {
  const queue = new CommitQueue();
  const marks = new Map<Oid, number>();
  const marksOf = (oid: Oid): number => marks.get(oid) ?? 0;
  const mark = (oid: Oid, added: number): void => {
    if ((marksOf(oid) & added) === added) return;
    marks.set(oid, marksOf(oid) | added);
    queue.push(repo.objects.readCommit(oid));
  };
  const isOpen = ({ oid }: Commit): boolean => (marksOf(oid) & BELOW_COMMON) === 0;

  mark(one, FROM_ONE);
  for (const oid of others) mark(oid, FROM_OTHERS);
  const common = new Map<Oid, Commit>();
  for (let commit; queue.some(isOpen) && (commit = queue.pop());) {
    const found = marksOf(commit.oid);
    if (found === FROM_BOTH) common.set(commit.oid, commit);
    for (const parent of commit.parents) mark(parent, found === FROM_BOTH ? found | BELOW_COMMON : found);
  }
  return { common: [...common.values()].filter(isOpen), reachedByOthers: (marksOf(one) & FROM_OTHERS) !== 0 };
}

/** Answers for many tips whether they reach one of the targets, reading each commit only once. */
export function reachTest(repo: Repository, targets: readonly Oid[]): (tip: Oid) => boolean {
  const known = new Map(targets.map((oid) => [oid, true]));
  return (tip) => {
    const path = [tip];
    for (let oid = path.at(-1); oid !== undefined; oid = path.at(-1)) {
      const parents = known.has(oid) ? [] : repo.objects.readCommit(oid).parents;
      const reaches = known.get(oid) ?? parents.some((parent) => known.get(parent));
      const open = reaches ? undefined : parents.find((parent) => !known.has(parent));
      if (open !== undefined) path.push(open);
      else {
        known.set(oid, reaches);
        path.pop();
      }
    }
    return known.get(tip) ?? false;
  };
}
