import { Descent } from './descent.ts';
import type { Node } from './node.ts';

// How commits stand to each other. A switch needs these, so they are in the worker's core. Other code asks ancestry.ts.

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
export function countApart(a: Node, b: Node): { ahead: number; behind: number } {
  if (a === b) return { ahead: 0, behind: 0 };
  const descent = fromTwoSides(a, [b]);
  const apart = descent.confirmOpen(visitAll(descent));
  const ahead = apart.filter((node) => descent.marksOf(node) === OURS).length;
  return { ahead, behind: apart.length - ahead };
}

/** The best common ancestors of `ours` and a merge of all `theirs`, the newest first. Wrong clocks do no harm. */
export function bestCommonAncestors(ours: Node, theirs: readonly Node[]): readonly Node[] {
  if (theirs.includes(ours)) return [ours];
  const descent = fromTwoSides(ours, theirs);
  const visited = visitAll(descent);

  // Every best common ancestor has been met by then. So have some worse ones, mostly the parents of better ones.
  const common = new Set([ours, ...theirs].filter((node) => descent.isClosed(node)));
  for (const { parents } of visited) {
    for (const parent of parents) if (descent.isClosed(parent)) common.add(parent);
  }
  const surpassed = new Set([...common].flatMap((node) => node.parents));
  return topmost([...common].filter((node) => !surpassed.has(node)).sort((x, y) => y.time - x.time));
}

/** Those of some distinct commits that no other of them reaches, in the order given. */
export function topmost(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length < 2) return nodes;
  return nodes.filter((node, at) => !isReachedFrom(node, nodes.toSpliced(at, 1)));
}

/** Exact whatever the clocks say: no commit on a way down to the target is closed before the target is. */
export function isReachedFrom(target: Node, tips: readonly Node[]): boolean {
  const descent = fromTwoSides(target, tips);
  for (let node = descent.next(); node && !descent.isClosed(target); node = descent.next()) {
    if (node.mayReach(target)) descent.handDown(node);
  }
  return descent.isClosed(target);
}
