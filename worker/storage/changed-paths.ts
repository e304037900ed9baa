import type { ChangedPaths } from './store.ts';
import type { Change } from './tree-diff.ts';

export function changedPathsOf(changes: readonly Change[]): ChangedPaths {
  const keepsType = ({ before, after }: Change): boolean => before?.type === after?.type;
  const pathsOf = (test: (change: Change) => unknown): string[] =>
    changes.filter(test).map(({ path }) => path);
  return {
    paths: pathsOf(() => true),
    created: pathsOf((change) => change.after && !keepsType(change)),
    changed: pathsOf(keepsType),
    deleted: pathsOf((change) => change.before && !keepsType(change)),
  };
}

/** Makes each of the lists anew. */
export function mapLists<From, To>(
  { paths, created, changed, deleted }: Record<keyof ChangedPaths, From>,
  map: (list: From) => To,
): Record<keyof ChangedPaths, To> {
  return { paths: map(paths), created: map(created), changed: map(changed), deleted: map(deleted) };
}
