import { joinPath } from '../../primitives/path.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Mode } from '../../repository/objects/tree.ts';

/** How many levels down a tree is looked for. */
const SEARCH_DEPTH = 3;

/**
 * Reshapes `other` to line up with `ours`, for a project that one of them holds as a directory. That directory
 * is `prefix`, or if that is empty, wherever the names agree best.
 */
export function alignTree(objects: Objects, ours: Oid, other: Oid, prefix: string): Oid {
  const directoriesOf = (tree: Oid): [path: string, oid: Oid][] => {
    if (prefix === '') return subtreesOf(objects, tree, '', SEARCH_DEPTH);
    const found = lookUpPath(objects, tree, prefix);
    return found?.mode === Mode.tree ? [[prefix, found.oid]] : [];
  };
  const candidates = [
    { score: prefix === '' ? likeness(objects, ours, other) : -Infinity, make: () => other },
    ...directoriesOf(ours).map(([path, oid]) => ({
      score: likeness(objects, oid, other),
      make: () => editTree(objects, ours, [[path, { mode: Mode.tree, oid: other }]]),
    })),
    ...directoriesOf(other).map(([, oid]) => ({ score: likeness(objects, ours, oid), make: () => oid })),
  ];
  return candidates.reduce((best, next) => (next.score > best.score ? next : best)).make();
}

function subtreesOf(objects: Objects, tree: Oid, directory: string, depth: number): [string, Oid][] {
  if (depth === 0) return [];
  return objects.readTree(tree).flatMap(({ name, mode, oid }): [string, Oid][] => {
    const path = joinPath(directory, name);
    return mode === Mode.tree ? [[path, oid], ...subtreesOf(objects, oid, path, depth - 1)] : [];
  });
}

/**
 * Scores how alike two trees are. A shared name adds to it, the more if its content is the same. Any other name
 * subtracts.
 */
function likeness(objects: Objects, a: Oid, b: Oid): number {
  const others = new Map(objects.readTree(b).map(({ name, oid }) => [name, oid]));
  let score = 0;
  for (const { name, oid } of objects.readTree(a)) {
    if (others.get(name) === oid) score += 3;
    else if (others.has(name)) score += 1;
    else score -= 1;
    others.delete(name);
  }
  return score - others.size;
}
