import { fatal } from '../primitives/errors.ts';
import { copyOf } from './entries.ts';
import { Directory, type TreeNode } from './nodes.ts';
import { VolumeError } from './volume.ts';

const MOST_SYMLINKS = 40;

/** A directory, and the names that lead to it from the root with no symlink among them. */
export interface Place {
  readonly directory: Directory;
  readonly names: readonly string[];
}

/** A name in a directory, and what has it, if anything. The root is the empty name in itself. */
export interface Slot {
  readonly place: Place;
  readonly name: string;
  readonly node: TreeNode | undefined;
}

/** Why a path has no slot. */
export type DeadEnd = 'ENOENT' | 'ENOTDIR' | 'ELOOP';

/** Finds paths in a tree of directories, and changes it by copying each directory before its first write. */
export class Tree {
  /** Marks the directories that no snapshot has seen. Undefined while the tree is closed to writes. */
  private draft: symbol | undefined = Symbol();
  /** Paths come in runs within one directory, so the last one found is kept. */
  private lastPath = '';
  private lastPlace: Place | undefined = undefined;

  constructor(private root: Directory) {}

  /** The present state, which later writes leave alone. */
  snapshot(): Directory {
    this.draft &&= Symbol();
    return this.root;
  }

  reset(root: Directory, access: 'writable' | 'closed'): void {
    this.root = root;
    this.draft = access === 'writable' ? Symbol() : undefined;
    this.lastPlace = undefined;
  }

  /** What is at `path`, not following a final symlink. */
  get(path: string): TreeNode | undefined {
    if (path === '/') return this.root;
    const slash = path.lastIndexOf('/');
    const place = this.parentOf(path, slash);
    return typeof place === 'string' ? undefined : place.directory.entries.get(path.slice(slash + 1));
  }

  find(path: string, follow: boolean): Slot | DeadEnd {
    if (path === '/') return this.walk('/');
    const slash = path.lastIndexOf('/');
    const place = this.parentOf(path, slash);
    if (typeof place === 'string') return place;
    const name = path.slice(slash + 1);
    const node = place.directory.entries.get(name);
    return follow && node?.type === 'symlink' ? this.walk(path) : { place, name, node };
  }

  /** Like `find`, failing as the system would. */
  slot(path: string, follow: boolean): Slot {
    const slot = this.find(path, follow);
    if (typeof slot === 'string') throw new VolumeError(slot, path);
    return slot;
  }

  /** Fills or empties a slot. */
  set({ place, name, node: previous }: Slot, node: TreeNode | undefined): void {
    if (this.draft === undefined) throw fatal('internal', 'the volume was written to outside a transaction');
    if (name === '') {
      if (node?.type === 'directory') this.root = node;
    } else {
      const { entries } = place.directory.draft === this.draft ? place.directory : this.thaw(place);
      if (node) entries.set(name, node);
      else entries.delete(name);
    }
    if (previous !== undefined && previous.type !== 'file') this.lastPlace = undefined;
  }

  private thaw(place: Place): Directory {
    const { names } = place;
    const writable = (directory: Directory): Directory =>
      directory.draft === this.draft
        ? directory
        : new Directory(directory, copyOf(directory.entries), this.draft);
    let directory = (this.root = writable(this.root));
    for (const name of names) {
      const child = writable(directory.entries.get(name) as Directory);
      directory.entries.set(name, child);
      directory = child;
    }
    this.lastPlace = place === this.lastPlace ? { directory, names } : undefined;
    return directory;
  }

  private parentOf(path: string, slash: number): Place | DeadEnd {
    if (this.lastPlace && slash === this.lastPath.length && path.startsWith(this.lastPath))
      return this.lastPlace;
    const parent = path.slice(0, Math.max(slash, 0));
    const plain = this.plainPlace(parent);
    if (plain !== undefined) {
      this.lastPath = parent;
      return (this.lastPlace = plain);
    }
    const slot = this.walk(parent);
    if (typeof slot === 'string') return slot;
    if (slot.node?.type !== 'directory') return slot.node ? 'ENOTDIR' : 'ENOENT';
    this.lastPath = parent;
    return (this.lastPlace = { directory: slot.node, names: namesOf(slot) });
  }

  /** Finds a directory whose path has only names of directories, as nearly all do. */
  private plainPlace(path: string): Place | undefined {
    const names: string[] = [];
    let directory = this.root;
    for (let start = 1; start <= path.length;) {
      const slash = path.indexOf('/', start);
      const name = slash < 0 ? path.slice(start) : path.slice(start, slash);
      const node = directory.entries.get(name);
      if (node?.type !== 'directory') return undefined;
      names.push(name);
      directory = node;
      start += name.length + 1;
    }
    return path.startsWith('/') ? { directory, names } : undefined;
  }

  /** Follows `path` and every symlink on it. */
  private walk(path: string): Slot | DeadEnd {
    const pending = path.split('/').reverse();
    const names: string[] = [];
    const above: Directory[] = [];
    let directory = this.root;
    let symlinks = 0;
    for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
      if (name === '' || name === '.') continue;
      if (name === '..') {
        names.pop();
        directory = above.pop() ?? directory;
        continue;
      }
      const node = directory.entries.get(name);
      if (node?.type === 'directory') {
        names.push(name);
        above.push(directory);
        directory = node;
      } else if (typeof node?.data === 'string') {
        if (++symlinks > MOST_SYMLINKS) return 'ELOOP';
        pending.push(...node.data.split('/').reverse());
        if (node.data.startsWith('/')) {
          directory = this.root;
          names.length = 0;
          above.length = 0;
        }
      } else if (pending.length > 0) {
        return node ? 'ENOTDIR' : 'ENOENT';
      } else {
        return { place: { directory, names }, name, node };
      }
    }
    const name = names.pop() ?? '';
    return { place: { directory: above.pop() ?? directory, names }, name, node: directory };
  }
}

function namesOf({ place, name }: Slot): readonly string[] {
  return name === '' ? [] : [...place.names, name];
}

/** A slot's path, with no symlink before its last name. */
export function pathOf(slot: Slot): string {
  return `/${namesOf(slot).join('/')}`;
}
