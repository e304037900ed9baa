import { defined } from '../../primitives/errors.ts';
import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Stamp } from '../../storage/volume.ts';
import type { Oid } from '../objects/oid.ts';
import { sameVersion, type Version } from '../objects/tree.ts';
import type { Leaf } from '../objects/tree-walk.ts';

/** 0 for a merged path. In a conflict, 1 is the base, 2 is ours and 3 is theirs. */
export type Stage = 0 | 1 | 2 | 3;

export interface IndexEntry extends Leaf {
  readonly stage: Stage;
  /** The times, size and inode that the work tree's file had when it was last known to match. */
  readonly stamp: Stamp;
  readonly assumeUnchanged: boolean;
  readonly skipWorktree: boolean;
  readonly intentToAdd: boolean;
}

/** The versions of an unmerged path, where each side has one. */
export type Conflict = readonly [
  base: Version | undefined,
  ours: Version | undefined,
  theirs: Version | undefined,
];

/** A directory whose entries are known to make up a stored tree. */
export interface CachedTree {
  readonly oid: Oid;
  /** How many index entries lie below it. */
  readonly count: number;
}

/** A stamp that matches no file, so that the file's content decides whether it has changed. */
export const NO_STAMP: Stamp = {
  ctime: 0,
  ctimeNanos: 0,
  mtime: 0,
  mtimeNanos: 0,
  dev: 0,
  ino: 0,
  uid: 0,
  gid: 0,
  size: 0,
};

export function indexEntry(
  path: string,
  { mode, oid }: Version,
  stamp = NO_STAMP,
  stage: Stage = 0,
): IndexEntry {
  return { path, mode, oid, stage, stamp, assumeUnchanged: false, skipWorktree: false, intentToAdd: false };
}

/** How many entries a search tries one by one, from where the last one ended. */
const LOOK_AHEAD = 8;

function changesTree(old: IndexEntry, entry: IndexEntry): boolean {
  return !sameVersion(old, entry) || old.intentToAdd !== entry.intentToAdd;
}

/** The staging area in memory. Entries never change; they are replaced. */
export class Index {
  /** The file format's version, kept as it was found. */
  version: 2 | 3 | 4 = 2;
  /** False if there was no file, as after `clone --no-checkout`. */
  existed = false;
  /** Stamps taken so shortly before the file was written that a later edit might not show in them. */
  racy: ReadonlySet<Stamp> = new Set();
  /** Where the last search ended. Paths are mostly asked for in order, so the next one starts there. */
  private lastPosition = 0;

  constructor(
    private readonly sorted: IndexEntry[] = [],
    /** The stored tree of each directory that has not changed. The top is the empty string. */
    readonly cacheTree = new Map<string, CachedTree>(),
    /** Conflicts that have been resolved, so that `checkout -m` can bring them back. */
    readonly resolveUndo = new Map<string, Conflict>(),
    private mayHaveConflicts = sorted.some((entry) => entry.stage !== 0),
  ) {}

  /** In order of path, then stage. The array is live: copy it to change the index while going through it. */
  get entries(): readonly IndexEntry[] {
    return this.sorted;
  }

  clone(): Index {
    const copy = new Index(
      this.sorted.slice(),
      new Map(this.cacheTree),
      new Map(this.resolveUndo),
      this.mayHaveConflicts,
    );
    return Object.assign(copy, { version: this.version, existed: this.existed, racy: this.racy });
  }

  get(path: string, stage: Stage = 0): IndexEntry | undefined {
    for (let at = this.positionOf(path); this.sorted[at]?.path === path; at++) {
      if (this.sorted[at]?.stage === stage) return this.sorted[at];
    }
    return undefined;
  }

  /** Whether a path is there at any stage. */
  has(path: string): boolean {
    return this.sorted[this.positionOf(path)]?.path === path;
  }

  stagesOf(path: string): IndexEntry[] {
    const start = this.positionOf(path);
    return this.sorted.slice(start, this.endOfPath(path, start));
  }

  /** Undefined unless the path is unmerged. */
  conflictAt(path: string): Conflict | undefined {
    const conflict = [this.get(path, 1), this.get(path, 2), this.get(path, 3)] as const;
    return conflict.some(Boolean) ? conflict : undefined;
  }

  unmergedPaths(): string[] {
    if (!this.mayHaveConflicts) return [];
    return [...new Set(this.sorted.filter((entry) => entry.stage !== 0).map((entry) => entry.path))];
  }

  /** The entries below a directory. */
  under(directory: string): IndexEntry[] {
    return this.sorted.slice(...this.rangeUnder(directory));
  }

  hasUnder(directory: string): boolean {
    if (directory === '') return this.sorted.length > 0;
    return this.sorted[this.positionOf(`${directory}/`)]?.path.startsWith(`${directory}/`) ?? false;
  }

  /** The positions in `entries` at which a directory starts and ends. */
  rangeUnder(directory: string): [start: number, end: number] {
    // `0` is the character after `/`.
    return directory === ''
      ? [0, this.sorted.length]
      : [this.positionOf(`${directory}/`), this.positionOf(`${directory}0`)];
  }

  /**
   * Adds or replaces a merged entry. That resolves a conflict at its path, and displaces a merged file that
   * is where it needs a directory, or the reverse.
   */
  set(entry: IndexEntry): void {
    const at = this.positionOf(entry.path);
    const old = this.sorted[at];
    if (old?.path === entry.path && old.stage === 0) {
      this.sorted[at] = entry;
      if (changesTree(old, entry)) this.invalidate([entry.path]);
      return;
    }
    if (old?.path === entry.path) this.remove(entry.path);
    this.displaceFor(entry.path, this.sorted[at - 1]);
    this.sorted.splice(this.positionOf(entry.path), 0, entry);
    this.invalidate([entry.path]);
  }

  /** Like `set` for each in turn. The entries that were there move once, however many are added. */
  setAll(entries: readonly IndexEntry[]): void {
    const added = new Index();
    const changed: string[] = [];
    for (const entry of entries) {
      const at = this.positionOf(entry.path);
      const old = this.sorted[at];
      if (old?.path === entry.path && old.stage === 0) {
        this.sorted[at] = entry;
        if (changesTree(old, entry)) changed.push(entry.path);
        continue;
      }
      this.remove(entry.path);
      this.displaceFor(entry.path, this.sorted[this.positionOf(entry.path) - 1]);
      changed.push(entry.path);
      added.set(entry);
    }
    this.invalidate(changed);
    this.insert(added.sorted);
  }

  /** Makes a path unmerged, whatever it was. */
  setConflict(path: string, conflict: Conflict): void {
    const stages = conflict.flatMap((side, i) =>
      side ? indexEntry(path, side, NO_STAMP, (i + 1) as Stage) : [],
    );
    const start = this.positionOf(path);
    this.sorted.splice(start, this.endOfPath(path, start) - start, ...stages);
    this.mayHaveConflicts = true;
    this.resolveUndo.delete(path);
    this.invalidate([path]);
  }

  /** Removes a path at every stage. */
  remove(path: string): void {
    const start = this.positionOf(path);
    const end = this.endOfPath(path, start);
    if (start === end) return;
    const conflict = this.sorted[start]?.stage === 0 ? undefined : this.conflictAt(path);
    if (conflict !== undefined) this.resolveUndo.set(path, conflict);
    this.sorted.splice(start, end - start);
    this.invalidate([path]);
  }

  /** Like `remove` for each. The entries that stay move once. */
  removeAll(paths: readonly string[]): void {
    const merged = paths.filter((path) => this.get(path) !== undefined);
    if (merged.length < paths.length) {
      for (const path of paths) if (this.get(path) === undefined) this.remove(path);
    }
    if (merged.length === 0) return;
    const positions = new Set(merged.map((path) => this.positionOf(path)));
    this.invalidate(merged);
    let kept = 0;
    this.sorted.forEach((entry, at) => {
      if (!positions.has(at)) this.sorted[kept++] = entry;
    });
    this.sorted.length = kept;
  }

  /**
   * Merges entries in, from the back, so that each old one moves once. They must be in order, and their paths
   * new.
   */
  private insert(added: readonly IndexEntry[]): void {
    const { sorted } = this;
    const positions = added.map(({ path }) => this.positionOf(path));
    let from = sorted.length - 1;
    for (const entry of added) sorted.push(entry);
    for (let left = added.length; left > 0; left--) {
      const at = defined(positions[left - 1]);
      for (; from >= at; from--) sorted[from + left] = defined(sorted[from]);
      sorted[at + left - 1] = defined(added[left - 1]);
    }
  }

  /**
   * Removes the merged entries that cannot stand beside a file at `path`. `previous` is the entry that sorts
   * before it.
   */
  private displaceFor(path: string, previous: IndexEntry | undefined): void {
    for (const directory of leadingDirectories(path).reverse()) {
      // A directory that already holds an entry is no file, and nor is any above it.
      if (previous?.stage === 0 && previous.path.startsWith(`${directory}/`)) break;
      if (this.get(directory) !== undefined) this.remove(directory);
    }
    if (!this.hasUnder(path)) return;
    for (const entry of this.under(path)) if (entry.stage === 0) this.remove(entry.path);
  }

  /** Drops the cached tree of each directory above the paths. */
  private invalidate(paths: readonly string[]): void {
    if (this.cacheTree.size === 0) return;
    const dropped = new Set<string>();
    for (const path of paths) {
      for (let directory = dirname(path); !dropped.has(directory); directory = dirname(directory)) {
        dropped.add(directory);
        this.cacheTree.delete(directory);
      }
    }
  }

  /**
   * The position of the first entry that does not sort before `path`. The search starts where the last one
   * ended, takes growing steps forwards or backwards until it has passed the place, and then halves the range.
   */
  private positionOf(path: string): number {
    const { sorted } = this;
    // Telling that two paths differ costs far less than telling their order.
    const near = Math.min(this.lastPosition + LOOK_AHEAD, sorted.length);
    for (let at = this.lastPosition; at < near; at++) {
      const entry = sorted[at];
      if (entry?.path === path && entry.stage === 0) return (this.lastPosition = at);
    }
    let high = Math.min(this.lastPosition, sorted.length);
    let low = high;
    for (let step = 1; high < sorted.length && this.sortsBefore(high, path); step *= 4) {
      low = high + 1;
      high = Math.min(high + step, sorted.length);
    }
    if (high <= this.lastPosition) {
      for (let step = 1; low > 0 && !this.sortsBefore(low - 1, path); step *= 4) {
        high = low - 1;
        low = Math.max(low - step, 0);
      }
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sortsBefore(middle, path)) low = middle + 1;
      else high = middle;
    }
    this.lastPosition = low;
    return low;
  }

  private sortsBefore(position: number, path: string): boolean {
    return compareText(this.sorted[position]?.path ?? '', path) < 0;
  }

  private endOfPath(path: string, start: number): number {
    while (this.sorted[start]?.path === path) start++;
    return start;
  }
}
