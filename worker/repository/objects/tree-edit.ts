import type { Objects } from './objects.ts';
import { EMPTY_TREE, type Oid } from './oid.ts';
import { compareEntries, encodeTree, Mode, type Version } from './tree.ts';
import { writeObject } from './write.ts';

type Edit = readonly [path: string, version: Version | undefined];

/** Stores a tree with some leaves set or, for undefined, removed. Only the directories on their way are read. */
export function editTree(objects: Objects, tree: Oid, edits: Iterable<Edit>): Oid {
  const entries = new Map(objects.readTree(tree).map((entry) => [entry.name, entry]));
  const below = new Map<string, Edit[]>();
  for (const [path, version] of edits) {
    const slash = path.indexOf('/');
    const name = slash < 0 ? path : path.slice(0, slash);
    if (slash >= 0) {
      const inside = below.get(name) ?? [];
      inside.push([path.slice(slash + 1), version]);
      below.set(name, inside);
    } else if (version) entries.set(name, { name, mode: version.mode, oid: version.oid });
    else if (entries.get(name)?.mode !== Mode.tree) entries.delete(name);
  }
  for (const [name, inside] of below) {
    const old = entries.get(name);
    const oid = editTree(objects, old?.mode === Mode.tree ? old.oid : EMPTY_TREE, inside);
    if (oid !== EMPTY_TREE) entries.set(name, { name, mode: Mode.tree, oid });
    else if (old?.mode === Mode.tree) entries.delete(name);
  }
  return writeObject(objects, 'tree', encodeTree([...entries.values()].sort(compareEntries)));
}
