import { leadingDirectories } from '../primitives/path.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Mode } from '../repository/objects/tree.ts';
import { lookUpPath, type Difference } from '../repository/objects/tree-walk.ts';

/** Adds the trees that hold some differences, each before its content. With `top`, nothing below the top is kept. */
export function withTrees(
  objects: Objects,
  from: Oid | undefined,
  to: Oid | undefined,
  leaves: readonly Difference[],
  which: 'also' | 'top',
): Difference[] {
  const treeAt = (root: Oid | undefined, path: string): Difference['before'] => {
    const found = root === undefined ? undefined : lookUpPath(objects, root, path);
    return found?.mode === Mode.tree ? found : undefined;
  };
  const listed = new Set<string>();
  const differences = leaves.flatMap((leaf) => {
    const directories = leadingDirectories(leaf.path).filter((path) => !listed.has(path) && listed.add(path));
    return [
      ...directories.map((path) => ({ path, before: treeAt(from, path), after: treeAt(to, path) })),
      leaf,
    ];
  });
  return which === 'top' ? differences.filter(({ path }) => !path.includes('/')) : differences;
}
