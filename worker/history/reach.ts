import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Descent } from './descent.ts';
import { nodesOf } from './indexed-nodes.ts';
import type { Node } from './node.ts';
import { OURS, THEIRS } from './two-sides.ts';

/** Answers for many tips whether they reach one of the targets, reading each commit only once. */
export function reachTest(repo: Repository, targets: readonly Oid[]): (tip: Oid) => boolean {
  const nodes = nodesOf(repo);
  const goals = targets.map((oid) => nodes.get(oid));
  const answers = new Map(goals.map((goal) => [goal, true]));
  const isWorthTrying = (node: Node): boolean =>
    !answers.has(node) && goals.some((goal) => node.mayReach(goal));
  return (tip) => {
    const way = [nodes.get(tip)];
    for (let node = way.at(-1); node && !answers.has(node); node = way.at(-1)) {
      const reaches = node.parents.some((parent) => answers.get(parent));
      const untried = reaches ? undefined : node.parents.find(isWorthTrying);
      if (untried) {
        way.push(untried);
      } else {
        answers.set(node, reaches);
        way.pop();
      }
    }
    return answers.get(nodes.get(tip)) ?? false;
  };
}

/** Answers for many commits whether one of the tips reaches them, walking only as far as it must. */
export function reachedTest(repo: Repository, tips: readonly Oid[]): (commit: Oid) => boolean {
  const nodes = nodesOf(repo);
  const descent = new Descent(OURS | THEIRS);
  for (const oid of tips) descent.meet(nodes.get(oid));
  return (commit) => {
    const target = nodes.get(commit);
    while (!descent.hasMet(target)) {
      const node = descent.next();
      if (node === undefined) return false;
      descent.handDown(node);
    }
    return true;
  };
}

/** The commits less than `depth` steps from a tip, where a tip is step 1, and those exactly that far. */
export function cutAtDepth(
  repo: Repository,
  tips: readonly Oid[],
  depth: number,
): { inner: Set<Oid>; edge: Oid[] } {
  const nodes = nodesOf(repo);
  const inner = new Set<Oid>();
  let edge = [...new Set(tips)].map((oid) => nodes.get(oid));
  for (let level = 1; level < depth && edge.length > 0; level++) {
    for (const { oid } of edge) inner.add(oid);
    edge = [...new Set(edge.flatMap((node) => node.parents))].filter(({ oid }) => !inner.has(oid));
  }
  return { inner, edge: edge.map(({ oid }) => oid) };
}
