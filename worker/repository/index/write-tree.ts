import { defined, fatal } from '../../primitives/errors.ts';
import { joinPath } from '../../primitives/path.ts';
import type { Objects } from '../objects/objects.ts';
import type { Oid } from '../objects/oid.ts';
import { byPath, type Leaf } from '../objects/tree-walk.ts';
import { encodeTree, formatMode, Mode } from '../objects/tree.ts';
import { Index, indexEntry } from './index.ts';
import { buildTree } from './trees.ts';
import { writeObject } from '../objects/write.ts';

/** Stores the index as trees, leaving out intent-to-add paths. It fails if a path is unmerged. */
export function writeTree(objects: Objects, index: Index, { missingOk = false } = {}): Oid {
  const unmerged = index.unmergedPaths();
  if (unmerged.length > 0) throw fatal('unmerged-paths', 'error building trees', { paths: unmerged });
  return defined(
    buildTree(index, '', objects, (entries, directory) => {
      const missing = entries.find(({ mode, oid }) => mode !== Mode.gitlink && !objects.hasOrIsPromised(oid));
      if (missing !== undefined && !missingOk) {
        const path = joinPath(directory, missing.name);
        throw fatal(
          'missing-object',
          `invalid object ${formatMode(missing.mode)} ${missing.oid} for '${path}'`,
        );
      }
      return writeObject(objects, 'tree', encodeTree(entries));
    }),
  );
}

/** Stores any set of leaves as trees. */
export function writeLeaves(objects: Objects, leaves: readonly Leaf[]): Oid {
  return writeTree(objects, new Index(leaves.map((leaf) => indexEntry(leaf.path, leaf)).sort(byPath)));
}
