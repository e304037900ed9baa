import type { Commit } from '../repository/objects/commit.ts';
import type { Node, ParentsOf } from './node.ts';
import { sortNodes } from './order.ts';

// Questions that can only be answered once the whole of a range is known.

/** The commits whose patch the other side of `A...B` has too. A merge has no patch. */
export function findTwins(
  nodes: readonly Node[],
  isOnLeft: (node: Node) => boolean,
  patchIds: (commits: readonly Commit[]) => readonly string[],
): Set<Node> {
  const plain = nodes.filter((node) => node.parents.length < 2);
  const left = plain.filter(isOnLeft);
  const right = plain.filter((node) => !isOnLeft(node));
  if (left.length === 0 || right.length === 0) return new Set();

  const listed = patchIds(plain.map(({ commit }) => commit));
  const ids = new Map(plain.map((node, at) => [node, listed[at]]));
  const matchedBy = (side: readonly Node[], other: readonly Node[]): Node[] => {
    const otherIds = new Set(other.map((node) => ids.get(node)));
    return side.filter((node) => otherIds.has(ids.get(node)));
  };
  return new Set([...matchedBy(left, right), ...matchedBy(right, left)]);
}

/** The commits that are neither ancestors nor descendants of one of the anchors, for `--ancestry-path`. */
export function findOffPath(
  nodes: readonly Node[],
  anchors: readonly Node[],
  parentsOf: ParentsOf,
): Set<Node> {
  const childrenFirst = sortNodes(nodes, 'topological', parentsOf);
  const ancestors = new Set(anchors);
  for (const node of childrenFirst) {
    if (ancestors.has(node)) for (const parent of parentsOf(node)) ancestors.add(parent);
  }
  const descendants = new Set(anchors);
  for (const node of childrenFirst.toReversed()) {
    if (parentsOf(node).some((parent) => descendants.has(parent))) descendants.add(node);
  }
  return new Set(nodes.filter((node) => !ancestors.has(node) && !descendants.has(node)));
}

/** The children of each commit among some commits, the last listed first. */
export function findChildren(nodes: readonly Node[], parentsOf: ParentsOf): Map<Node, Node[]> {
  const children = new Map<Node, Node[]>();
  for (const node of nodes) {
    for (const parent of parentsOf(node)) children.set(parent, [node, ...(children.get(parent) ?? [])]);
  }
  return children;
}
