import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Descent } from './descent.ts';
import { Nodes, type Node } from './node.ts';

// How commits stand to each other. Every id given here must be that of a commit: peel tags first.

export const OURS = 0b01;
export const THEIRS = 0b10;

/** A descent from two sides, which ends where they have come together: what both reach is closed. */
function fromTwoSides(ours: Node, theirs: readonly Node[]): Descent {
  const descent = new Descent(OURS | THEIRS);
  descent.meet(ours, OURS);
  for (const node of theirs) descent.meet(node, THEIRS);
  return descent;
}

function visitAll(descent: Descent): Node[] {
  const visited: Node[] = [];
  for (let node = descent.next(); node; node = descent.next()) {
    descent.handDown(node);
    visited.push(node);
  }
  return visited;
}

/** How many commits only `a` reaches, and how many only `b`. */
export function aheadBehind(repo: Repository, a: Oid, b: Oid): { ahead: number; behind: number } {
  if (a === b) return { ahead: 0, behind: 0 };
  const nodes = new Nodes(repo.objects);
  const descent = fromTwoSides(nodes.get(a), [nodes.get(b)]);
  const apart = descent.confirmOpen(visitAll(descent));
  const ahead = apart.filter((node) => descent.marksOf(node) === OURS).length;
  return { ahead, behind: apart.length - ahead };
}

/** The best common ancestors of `a` and a merge of all the others, the newest first. Wrong clocks do no harm. */
export function mergeBases(repo: Repository, a: Oid, ...others: Oid[]): Oid[] {
  if (others.includes(a)) return [a];
  const nodes = new Nodes(repo.objects);
  const ours = nodes.get(a);
  const theirs = others.map((oid) => nodes.get(oid));
  const descent = fromTwoSides(ours, theirs);
  const visited = visitAll(descent);

  // Every best common ancestor has been met by then. So have some worse ones, mostly the parents of better ones.
  const met = new Set([ours, ...theirs, ...visited.flatMap((node) => node.parents)]);
  const common = [...met].filter((node) => descent.isClosed(node));
  const surpassed = new Set(common.flatMap((node) => node.parents));
  const candidates = common.filter((node) => !surpassed.has(node)).sort((x, y) => y.time - x.time);
  return topmost(candidates).map(({ oid }) => oid);
}

/** A commit counts as its own ancestor. */
export function isAncestor(repo: Repository, ancestor: Oid, descendant: Oid): boolean {
  if (ancestor === descendant) return true;
  const nodes = new Nodes(repo.objects);
  return isReachedFrom(nodes.get(ancestor), [nodes.get(descendant)]);
}

/** Those of the commits that no other of them reaches, in the order given. */
export function independent(repo: Repository, commits: readonly Oid[]): Oid[] {
  const nodes = new Nodes(repo.objects);
  return topmost([...new Set(commits)].map((oid) => nodes.get(oid))).map(({ oid }) => oid);
}

function topmost(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length < 2) return nodes;
  return nodes.filter((node, at) => !isReachedFrom(node, nodes.toSpliced(at, 1)));
}

/** Exact whatever the clocks say: no commit on a way down to the target is closed before the target is. */
export function isReachedFrom(target: Node, tips: readonly Node[]): boolean {
  const descent = fromTwoSides(target, tips);
  for (let node = descent.next(); node && !descent.isClosed(target); node = descent.next())
    descent.handDown(node);
  return descent.isClosed(target);
}
