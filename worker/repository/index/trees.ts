import { defined } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import { Index, indexEntry, type CachedTree, type IndexEntry } from './index.ts';
import type { Objects } from '../objects/objects.ts';
import { EMPTY_TREE, hashObject, type Oid } from '../objects/oid.ts';
import { asStored, encodeTree, Mode, sameVersion, type TreeEntry, type Version } from '../objects/tree.ts';
import { listLeaves, type PathFilter } from '../objects/tree-walk.ts';

// Turns an index into trees and back, and compares them. The cache tree lets all of these skip unchanged
// directories.

/** A path at which the index is not what a tree says. */
export interface StagedDifference {
  readonly path: string;
  readonly before: Version | undefined;
  /** For an unmerged path, its first stage. */
  readonly after: IndexEntry | undefined;
}

/** An index that holds just what a tree does. */
export function indexOfTree(objects: Objects, tree: Oid): Index {
  return new Index(listLeaves(objects, tree).map((leaf) => indexEntry(leaf.path, leaf)));
}

/** Completes the cache tree as far as its trees are stored already. It writes no object. */
export function repairCacheTree(objects: Objects, index: Index, likelyTree?: Oid): void {
  // Comparing with a tree that was just read is far quicker than encoding and hashing.
  if (likelyTree !== undefined) diffTreeToIndex(objects, likelyTree, index);
  buildTree(index, '', objects, (entries) => {
    const oid = hashObject('tree', encodeTree(entries));
    return objects.locate(oid) && oid;
  });
}

/** Completes the cache tree of an index that was made to hold just `tree`, without looking at its entries. */
export function primeCacheTree(objects: Objects, index: Index, tree: Oid): void {
  const found = new Map<string, CachedTree>();
  let isInOrder = true;
  const countBelow = (directory: string, oid: Oid): number => {
    const cached = index.cacheTree.get(directory);
    if (cached?.oid === oid) return cached.count;
    let count = 0;
    const entries = objects.readTree(oid);
    isInOrder &&= asStored(entries) === entries;
    for (const entry of entries)
      count += entry.mode === Mode.tree ? countBelow(joinPath(directory, entry.name), entry.oid) : 1;
    found.set(directory, { oid, count });
    return count;
  };
  // An index cannot stand for a tree that has an empty one in it, or is out of order.
  const fits =
    countBelow('', tree) === index.entries.length && [...found.values()].every(({ count }) => count > 0);
  if (!fits || !isInOrder) return repairCacheTree(objects, index, tree);
  found.forEach((cached, directory) => index.cacheTree.set(directory, cached));
}

/**
 * The id of a directory's tree, from the cache tree or else from `store`. Undefined if `store` gives none for
 * it or a directory below, or if it holds a conflict.
 */
export function buildTree(
  index: Index,
  directory: string,
  objects: Objects,
  store: (entries: readonly TreeEntry[], directory: string) => Oid | undefined,
): Oid | undefined {
  const [start, end] = index.rangeUnder(directory);
  const cached = index.cacheTree.get(directory);
  if (cached?.count === end - start && objects.has(cached.oid)) return cached.oid;

  const entries: TreeEntry[] = [];
  let whole = true;
  let cacheable = true;
  for (const { name, path, entry } of childrenOf(index, directory, start, end)) {
    const oid = entry?.oid ?? buildTree(index, path, objects, store);
    if (oid === undefined || entry?.stage) whole = false;
    else if (!entry?.intentToAdd && oid !== EMPTY_TREE)
      entries.push({ name, mode: entry?.mode ?? Mode.tree, oid });
    if (entry ? entry.intentToAdd : !index.cacheTree.has(path)) cacheable = false;
  }
  const oid = whole ? store(entries, directory) : undefined;
  if (oid !== undefined && cacheable) index.cacheTree.set(directory, { oid, count: end - start });
  else index.cacheTree.delete(directory);
  return oid;
}

/**
 * The paths at which the index differs from a tree, in order. Unmerged and intent-to-add paths always do.
 * Without a filter, directories that are found to be the same enter the cache tree.
 */
export function diffTreeToIndex(
  objects: Objects,
  tree: Oid,
  index: Index,
  filter?: PathFilter,
): StagedDifference[] {
  const differences: StagedDifference[] = [];
  // A tree that is stored out of order must not be cached: the index would give a sorted one, with another id.
  let metDisorder = false;

  function compare(directory: string, oid: Oid | undefined, depth: number): void {
    if (depth > LIMITS.treeDepth) throw limitExceeded("a tree's depth", LIMITS.treeDepth);
    const [start, end] = index.rangeUnder(directory);
    const cached = index.cacheTree.get(directory);
    if (cached !== undefined && cached.oid === oid && cached.count === end - start) return;

    const known = differences.length;
    const inTree = oid === undefined ? [] : objects.readTree(oid);
    metDisorder ||= asStored(inTree) !== inTree;
    const inIndex = childrenOf(index, directory, start, end);
    for (let i = 0, j = 0; i < inTree.length || j < inIndex.length;) {
      const treeEntry = inTree[i];
      const indexChild = inIndex[j];
      // Once one list has ended, the rest of the other follows.
      let order = treeEntry ? -1 : 1;
      if (treeEntry && indexChild)
        order = compareText(
          keyOf(treeEntry.name, treeEntry.mode === Mode.tree),
          keyOf(indexChild.name, !indexChild.entry),
        );
      const before = order <= 0 ? inTree[i++] : undefined;
      const child = order >= 0 ? inIndex[j++] : undefined;
      const path = child?.path ?? joinPath(directory, defined(before).name);
      const after = child?.entry;
      const isDirectory = before ? before.mode === Mode.tree : after === undefined;
      if (isDirectory) {
        if (filter?.mayMatchUnder(path) ?? true) compare(path, before?.oid, depth + 1);
      } else if (after?.stage || after?.intentToAdd || !sameVersion(before, after)) {
        if (differences.length >= LIMITS.entries)
          throw limitExceeded('the number of paths in a tree', LIMITS.entries);
        if (filter?.matches(path, (before ?? after)?.mode === Mode.gitlink) ?? true)
          differences.push({ path, before, after });
      }
    }
    const isSame = filter === undefined && differences.length === known && inTree.length === inIndex.length;
    if (isSame && !metDisorder && oid !== undefined && end > start)
      index.cacheTree.set(directory, { oid, count: end - start });
  }

  compare('', tree, 0);
  return differences;
}

function keyOf(name: string, isDirectory: boolean): string {
  return isDirectory ? `${name}/` : name;
}

interface Child {
  readonly name: string;
  readonly path: string;
  /** Undefined for a directory. */
  readonly entry: IndexEntry | undefined;
}

/** What lies directly in a directory of the index, in a tree's order, each path once. */
function childrenOf(index: Index, directory: string, start: number, end: number): Child[] {
  const children: Child[] = [];
  const nameStart = directory === '' ? 0 : directory.length + 1;
  for (let at = start; at < end;) {
    const entry = defined(index.entries[at]);
    const slash = entry.path.indexOf('/', nameStart);
    const path = slash < 0 ? entry.path : entry.path.slice(0, slash);
    children.push({ name: path.slice(nameStart), path, entry: slash < 0 ? entry : undefined });
    if (slash >= 0) at = index.rangeUnder(path)[1];
    else while (index.entries[at]?.path === path) at++;
  }
  return children;
}
