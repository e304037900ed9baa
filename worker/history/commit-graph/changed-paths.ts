import { LIMITS } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { EMPTY_TREE, type Oid } from '../../repository/objects/oid.ts';
import { RawTree } from '../../repository/objects/raw-tree.ts';

/**
 * The paths in which two trees differ, with the directories that lead to them. Each character stands for one byte.
 * Undefined if there are more than `most`.
 */
export function changedPaths(objects: Objects, from: Oid, to: Oid, most: number): Set<string> | undefined {
  const paths = new Set<string>();
  let leaves = 0;
  let visited = 0;

  /** False once there are too many. */
  function compare(directory: string, oldTree: Oid, newTree: Oid, depth: number): boolean {
    if (depth > LIMITS.treeDepth) return false;
    const differences = new RawTree(objects, oldTree).differences(new RawTree(objects, newTree));
    for (const { name, subtrees } of differences) {
      const path = joinPath(directory, name);
      const leavesBefore = leaves;
      if (subtrees === undefined) leaves++;
      else if (!compare(path, subtrees.before ?? EMPTY_TREE, subtrees.after ?? EMPTY_TREE, depth + 1))
        return false;
      if (leaves > leavesBefore) paths.add(path);
      if (paths.size > most || ++visited > LIMITS.entries) return false;
    }
    return true;
  }

  return from === to || compare('', from, to, 0) ? paths : undefined;
}
