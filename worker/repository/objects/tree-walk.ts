import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Objects } from './objects.ts';
import type { Oid } from './oid.ts';
import { compareEntries, Mode, sameVersion, type TreeEntry, type Version } from './tree.ts';

/** A file, symlink or submodule with its whole path. */
export interface Leaf extends Version {
  readonly path: string;
}

/** A path that differs between two sides. It is absent on at most one. */
export interface Difference {
  readonly path: string;
  readonly before: Version | undefined;
  readonly after: Version | undefined;
}

/** Narrows a walk. A pathspec is one. */
export interface PathFilter {
  matches(path: string, isDirectory?: boolean): boolean;
  mayMatchUnder(directory: string): boolean;
  /** Paths at or below which all matches lie, if there are such. The top of the tree is not one. */
  readonly roots?: readonly string[] | undefined;
}

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return compareText(a.path, b.path);
}

/** What a tree holds at a path, which may be a subtree. */
export function lookUpPath(objects: Objects, tree: Oid, path: string): Version | undefined {
  let found: Version | undefined = { mode: Mode.tree, oid: tree };
  for (const name of path === '' ? [] : path.split('/')) {
    if (found?.mode !== Mode.tree) return undefined;
    found = objects.readTree(found.oid).find((entry) => entry.name === name);
  }
  return found;
}

/** Every leaf of a tree, in the index's order, with `base` before each path. */
export function listLeaves(objects: Objects, tree: Oid, filter?: PathFilter, base = ''): Leaf[] {
  return diffTrees(objects, undefined, tree, filter, base).flatMap(({ path, after }) =>
    after ? { path, mode: after.mode, oid: after.oid } : [],
  );
}

/** The leaves that differ between two trees, in the index's order. Equal subtrees are never read. */
export function diffTrees(
  objects: Objects,
  from: Oid | undefined,
  to: Oid | undefined,
  filter?: PathFilter,
  base = '',
): Difference[] {
  const differences: Difference[] = [];
  let visited = 0;

  function report(
    path: string,
    before: TreeEntry | undefined,
    after: TreeEntry | undefined,
    depth: number,
  ): void {
    if (++visited > LIMITS.entries) throw limitExceeded('the number of paths in a tree', LIMITS.entries);
    const mode = (before ?? after)?.mode;
    if (mode === Mode.tree) {
      if (filter?.mayMatchUnder(path) ?? true) compare(path, before?.oid, after?.oid, depth + 1);
    } else if (filter?.matches(path, mode === Mode.gitlink) ?? true) {
      differences.push({ path, before, after });
    }
  }

  function compare(
    directory: string,
    oldTree: Oid | undefined,
    newTree: Oid | undefined,
    depth: number,
  ): void {
    if (depth > LIMITS.treeDepth) throw limitExceeded("a tree's depth", LIMITS.treeDepth);
    const oldEntries = oldTree === undefined ? [] : objects.readTree(oldTree);
    const newEntries = newTree === undefined ? [] : objects.readTree(newTree);
    for (let i = 0, j = 0; i < oldEntries.length || j < newEntries.length;) {
      const oldEntry = oldEntries[i];
      const newEntry = newEntries[j];
      // Once one tree has ended, the rest of the other follows.
      let order = oldEntry ? -1 : 1;
      if (oldEntry && newEntry) order = compareEntries(oldEntry, newEntry);
      const before = order <= 0 ? oldEntries[i++] : undefined;
      const after = order >= 0 ? newEntries[j++] : undefined;
      if (!sameVersion(before, after))
        report(joinPath(directory, (before ?? after)?.name ?? ''), before, after, depth);
    }
  }

  if (from !== to) compare(base, from, to, 0);
  return differences;
}
