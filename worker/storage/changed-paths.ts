import type { ChangedPaths } from './store.ts';
import type { Change } from './tree-diff.ts';

export function changedPathsOf(changes: readonly Change[]): ChangedPaths {
  const lists: Record<keyof ChangedPaths, string[]> = { paths: [], created: [], changed: [], deleted: [] };
  for (const { path, before, after } of changes) {
    lists.paths.push(path);
    if (before?.type === after?.type) {
      lists.changed.push(path);
      continue;
    }
    if (after) lists.created.push(path);
    if (before) lists.deleted.push(path);
  }
  return lists;
}

/** Makes each of the lists anew. */
export function mapLists<From, To>(
  { paths, created, changed, deleted }: Record<keyof ChangedPaths, From>,
  map: (list: From) => To,
): Record<keyof ChangedPaths, To> {
  return { paths: map(paths), created: map(created), changed: map(changed), deleted: map(deleted) };
}
