import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { nodesOf } from './indexed-nodes.ts';
import { bestCommonAncestors, countApart, isReachedFrom, topmost } from './two-sides.ts';

// How commits stand to each other. Every id given here must be that of a commit: peel tags first.

/** How many commits only `a` reaches, and how many only `b`. */
export function aheadBehind(repo: Repository, a: Oid, b: Oid): { ahead: number; behind: number } {
  const nodes = nodesOf(repo);
  return countApart(nodes.get(a), nodes.get(b));
}

/** The best common ancestors of `a` and a merge of all the others, the newest first. Wrong clocks do no harm. */
export function mergeBases(repo: Repository, a: Oid, ...others: Oid[]): Oid[] {
  const nodes = nodesOf(repo);
  const theirs = others.map((oid) => nodes.get(oid));
  return bestCommonAncestors(nodes.get(a), theirs).map(({ oid }) => oid);
}

/** A commit counts as its own ancestor. */
export function isAncestor(repo: Repository, ancestor: Oid, descendant: Oid): boolean {
  if (ancestor === descendant) return true;
  const nodes = nodesOf(repo);
  return isReachedFrom(nodes.get(ancestor), [nodes.get(descendant)]);
}

/** Those of the commits that no other of them reaches, in the order given. */
export function independent(repo: Repository, commits: readonly Oid[]): Oid[] {
  const nodes = nodesOf(repo);
  return topmost([...new Set(commits)].map((oid) => nodes.get(oid))).map(({ oid }) => oid);
}
