import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import type { Objects } from './objects.ts';
import type { ObjectType, Oid } from './oid.ts';
import { Mode } from './tree.ts';

export interface Reached {
  readonly oid: Oid;
  /** What the object that led here takes it for. Undefined for a tip that is missing. */
  readonly type: ObjectType | undefined;
  /** Where a tree or blob was first found. */
  readonly path: string;
}

export interface ObjectWalk {
  /** Called once for each object, before it is read. False leaves it out, with all that only it leads to. */
  readonly accept?: (object: Reached) => boolean;
  /** Whether to go on from a commit to its parents. */
  readonly followsParents?: (commit: Oid) => boolean;
  /** Objects to pass over. The walk adds all that it meets. */
  readonly seen?: Set<Oid>;
}

/** The objects that some tips lead to, tips included. Blobs are not read, and submodules not entered. */
export function walkObjects(objects: Objects, tips: Iterable<Oid>, walk: ObjectWalk = {}): Reached[] {
  const { accept, followsParents, seen = new Set<Oid>() } = walk;
  const reached: Reached[] = [];
  const meet = (oid: Oid, type: ObjectType | undefined, path = ''): boolean => {
    if (seen.has(oid)) return false;
    seen.add(oid);
    const object = { oid, type, path };
    if (accept?.(object) === false) return false;
    reached.push(object);
    return true;
  };
  const enter = (tree: Oid, path: string, depth: number): void => {
    if (depth > LIMITS.treeDepth) throw limitExceeded("a tree's depth", LIMITS.treeDepth);
    for (const { name, mode, oid } of objects.readTree(tree)) {
      if (mode === Mode.gitlink || seen.has(oid)) continue;
      const inner = joinPath(path, name);
      if (meet(oid, mode === Mode.tree ? 'tree' : 'blob', inner) && mode === Mode.tree)
        enter(oid, inner, depth + 1);
    }
  };

  // Commits and tags come first, as they do in a pack. The list grows while it is gone through.
  for (const tip of tips) if (!seen.has(tip)) meet(tip, objects.typeOf(tip));
  const roots: Oid[] = [];
  const listedRoots = new Set<Oid>();
  for (const { oid, type } of reached) {
    if (type === 'commit') {
      const { tree, parents } = objects.readCommit(oid);
      roots.push(tree);
      if (followsParents?.(oid) ?? true) for (const parent of parents) meet(parent, 'commit');
    } else if (type === 'tag') {
      const tag = objects.readTag(oid);
      meet(tag.object, tag.type);
    } else if (type === 'tree') {
      listedRoots.add(oid);
    } else if (type === undefined) {
      // The tip is missing, and this throws the error for that.
      objects.read(oid);
    }
  }
  for (const tree of listedRoots) enter(tree, '', 0);
  for (const tree of roots) if (meet(tree, 'tree')) enter(tree, '', 0);
  return reached;
}
