import { followed, type Node } from './node.ts';
import type { SimplifiedHistory } from './simplify.ts';
import { isReachedFrom } from './two-sides.ts';

/**
 * The rules that git-rev-list(1) gives for `--simplify-merges`. It takes commits with children before parents,
 * revises their verdicts, and gives those that remain.
 */
export function simplifyMerges(history: SimplifiedHistory, nodes: readonly Node[]): Node[] {
  const replacements = new Map<Node, Node>();
  const simplified = (node: Node): Node => replacements.get(node) ?? node;
  for (const node of nodes.toReversed()) {
    const before = history.verdictOn(node);
    const compared = followed(before.parents, history.options.firstParent);
    const alike = before.alike.map(simplified);
    const needed = neededParents(history, [...new Set(compared.map(simplified))], alike);
    const parents = [...needed, ...before.parents.slice(compared.length)];
    const hasLostParent = parents.length < before.parents.length;
    const isChange = hasLostParent ? history.isChangeWith(node, parents, alike) : before.isChange;
    history.revise(node, { parents, alike, isChange });

    const heir = isChange || before.isPull ? undefined : history.heirAmong(parents);
    if (heir) replacements.set(node, heir);
  }
  return nodes.filter((node) => !replacements.has(node));
}

/** Drops the parents that others reach, and roots without the paths, but never all that the merge is like. */
function neededParents(history: SimplifiedHistory, parents: Node[], alike: readonly Node[]): Node[] {
  if (parents.length < 2) return parents;
  const isEmptyRoot = (node: Node): boolean =>
    !history.bounds.isExcluded(node) &&
    history.parentsOf(node).length === 0 &&
    !history.verdictOn(node).isChange;
  const needed = parents.filter(
    (parent, at) => !isEmptyRoot(parent) && !isBelow(history, parent, parents.toSpliced(at, 1)),
  );
  if (needed.some((parent) => alike.includes(parent))) return needed;
  const spared = parents.find((parent) => alike.includes(parent));
  return parents.filter((parent) => parent === spared || needed.includes(parent));
}

/** Inside the range this goes by the simplified parents, and outside it by the recorded ones. */
function isBelow(history: SimplifiedHistory, target: Node, tips: readonly Node[]): boolean {
  const { isExcluded } = history.bounds;
  const met = new Set(tips);
  const outside: Node[] = [];
  for (const node of met) {
    if (node === target) return true;
    if (!node.mayReach(target)) continue;
    if (isExcluded(node)) outside.push(node);
    else for (const parent of history.parentsOf(node)) met.add(parent);
  }
  return isExcluded(target) && outside.length > 0 && isReachedFrom(target, outside);
}
