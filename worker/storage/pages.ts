import { defined } from '../primitives/errors.ts';
import { Assembly, type DirectoryNews } from './assembly.ts';
import { forEachDifference } from './entries.ts';
import type { News } from './news.ts';
import { Directory, emptyRoot, ROOT_INO, SIDE_INO, type TreeNode } from './nodes.ts';
import type { PageRecord, Rows } from './records.ts';
import { directoryRows, inoOf, namesIn, readListing, type ChunkFinder } from './rows.ts';
import { groupByWeight, Shelves, type Tidying } from './shelves.ts';
import { unlessUnreadable } from './store-errors.ts';
import { diffTrees, type TreeDiff } from './tree-diff.ts';

/** Pages are weighed in values, of which a file takes about eight. */
const PAGE_VALUES = 32_768;
/** A directory with fewer entries is always stored whole. */
const WORTH_EDITING = 16;
const LOST_AND_FOUND = 'lost+found';

/** The user's files, and what the store keeps beside them. */
export interface Roots {
  readonly files: Directory;
  readonly side: Directory;
}

export interface RootsDiff {
  readonly files: TreeDiff;
  readonly side: TreeDiff;
}

export function diffRoots(before: Roots, after: Roots): RootsDiff {
  return { files: diffTrees(before.files, after.files), side: diffTrees(before.side, after.side) };
}

type NodeCounter = (node: TreeNode | undefined, step: 1 | -1) => void;

/** What one page holds of one directory: an edit to some names, or without them its whole listing. */
interface Piece {
  readonly ino: number;
  readonly names: ReadonlySet<string> | undefined;
}

/** The stored trees: their directories, and which pages hold them. */
export class Pages {
  roots: Roots = { files: emptyRoot(), side: emptyRoot(SIDE_INO) };
  /** Whether listings are lost for good, so that files may be missing or out of date, and nothing tells which. */
  lacksListings = false;
  readonly shelves = new Shelves<Piece>({ worthFreeing: 2048, tiers: [4096], step: 16 * PAGE_VALUES });
  private readonly directories = new Map<number, Directory>([[SIDE_INO, this.roots.side]]);
  /** The live pieces of each directory, oldest first. */
  private readonly pieces = new Map<number, Piece[]>();

  constructor(private readonly nextKey: () => number) {}

  /** Brings the trees up to date with newer pages. `count` hears of each node that enters (1) or leaves (-1) them. */
  load({ pages, spared, lacksPages }: News, chunks: ChunkFinder, count: NodeCounter): void {
    this.lacksListings ||= lacksPages;
    if (pages.length === 0 && this.directories.has(ROOT_INO)) return;
    const news = this.read(pages, spared, chunks);
    const assembly = new Assembly(this.directories, news);
    let files = assembly.build(ROOT_INO);
    const side = assembly.build(SIDE_INO);
    this.lacksListings ||= assembly.isIncomplete;
    const orphans = this.lacksListings ? assembly.buildOrphans() : undefined;
    if (orphans?.size) {
      let name = LOST_AND_FOUND;
      while (files.entries.has(name)) name += '+';
      files = files.with({});
      files.entries.set(name, new Directory(emptyRoot(madeUpIno(pages)), orphans));
    }

    const roots = { files, side };
    if (this.isEmpty) {
      this.adopt(roots, count);
    } else {
      const diff = diffRoots(this.roots, roots);
      this.advance(roots, diff);
      for (const { before, after } of [...diff.files.changes, ...diff.side.changes]) {
        count(after, 1);
        count(before, -1);
      }
    }
    for (const ino of news.keys()) if (!assembly.hasReached(ino)) this.release(ino);
  }

  /** Moves on to a new state, and returns the pages to store for it. */
  pack(roots: Roots, diff: RootsDiff, tidying: Tidying | 'rewrite'): PageRecord[] {
    const changed = [...diff.files.directories.values(), ...diff.side.directories.values()].flatMap(
      (directory) => this.pieceFor(directory) ?? [],
    );
    this.advance(roots, diff);
    if (!this.directories.has(ROOT_INO)) {
      // A store that has a head has a root, or else it is damaged.
      this.directories.set(ROOT_INO, roots.files);
      changed.push({ ino: ROOT_INO, names: undefined });
    }
    if (tidying === 'rewrite') {
      this.lacksListings = false;
      return this.paginate(Array.from(this.directories.keys(), (ino) => ({ ino, names: undefined })));
    }
    const fresh = this.paginate(changed);
    const justWritten = new Set(changed);
    const moving = this.shelves.worthMoving(tidying).filter((piece) => !justWritten.has(piece));
    // What has lasted is likely to last, so it does not join what is new.
    return [...fresh, ...this.paginate(this.merge(moving))];
  }

  /** Shelves pages, and gathers what they say of each directory. */
  private read(
    pages: readonly PageRecord[],
    spared: readonly number[],
    chunks: ChunkFinder,
  ): Map<number, DirectoryNews> {
    const latest = new Set(
      new Map(pages.flatMap((page) => page.directories.map((it) => [inoOf(it), it]))).values(),
    );
    const news = new Map<number, DirectoryNews>();
    for (const { key, directories, edits } of pages) {
      const pieces: Piece[] = [];
      for (const rows of directories) {
        const whole = latest.has(rows) ? unlessUnreadable(() => readListing(rows, chunks)) : undefined;
        news.set(inoOf(rows), { whole, edits: [] });
        pieces.push({ ino: inoOf(rows), names: undefined });
      }
      for (const rows of edits ?? []) {
        const edit = readListing(rows, chunks);
        const gathered = news.get(inoOf(rows)) ?? { whole: undefined, edits: [] };
        gathered.edits.push(edit);
        news.set(inoOf(rows), gathered);
        pieces.push({ ino: inoOf(rows), names: namesIn(edit) });
      }
      const isOutdated = edits === undefined || spared.includes(key);
      this.shelve(key, pieces, [...directories, ...(edits ?? [])], isOutdated);
    }
    return news;
  }

  /** What to store of a new version of a directory. Undefined if only something further down has changed. */
  private pieceFor(directory: Directory): Piece | undefined {
    const { ino, entries } = directory;
    const stored = this.directories.get(ino);
    const pieces = this.pieces.get(ino);
    if (stored === undefined || pieces === undefined) return { ino, names: undefined };
    const names = new Set<string>();
    forEachDifference(stored.entries, entries, (name, old, now) => {
      if (old?.type !== 'directory' || now?.type !== 'directory' || old.ino !== now.ino) names.add(name);
    });
    if (names.size === 0 && stored.serial === directory.serial) return undefined;
    // Once the edits are as long as the listing, they have paid for writing it again.
    const edited = pieces.reduce((sum, piece) => sum + (piece.names?.size ?? 0), names.size);
    return { ino, names: entries.size >= WORTH_EDITING && edited < entries.size ? names : undefined };
  }

  /** One piece for each directory, in place of those that move. It tells the present state of all their names. */
  private merge(moving: readonly Piece[]): Piece[] {
    const merged = new Map<number, Set<string> | undefined>();
    for (const { ino, names } of moving) {
      if (!merged.has(ino)) merged.set(ino, new Set());
      if (names === undefined) merged.set(ino, undefined);
      else for (const name of names) merged.get(ino)?.add(name);
    }
    return Array.from(merged, ([ino, names]) => ({ ino, names }));
  }

  private paginate(pieces: readonly Piece[]): PageRecord[] {
    const written = pieces.map((piece) => ({
      piece,
      rows: directoryRows(defined(this.directories.get(piece.ino)), piece.names),
    }));
    return groupByWeight(written, ({ rows }) => rows.length, PAGE_VALUES).map((group) => {
      const key = this.nextKey();
      const inPage = group.map(({ piece }) => piece);
      const allRows = group.map(({ rows }) => rows);
      this.shelve(key, inPage, allRows, false);
      const directories = allRows.filter((_, at) => inPage[at]?.names === undefined);
      const edits = allRows.filter((_, at) => inPage[at]?.names !== undefined);
      return { kind: 'page', key, directories, edits };
    });
  }

  private get isEmpty(): boolean {
    return this.roots.files.entries.size === 0 && this.roots.side.entries.size === 0;
  }

  /** Takes the first trees. All in them is new, so opening a store is spared a comparison, and its paths. */
  private adopt(roots: Roots, count: NodeCounter): void {
    this.roots = roots;
    const pending = [roots.files, roots.side];
    for (const directory of pending) {
      this.directories.set(directory.ino, directory);
      directory.entries.forEach((node) => (node.type === 'directory' ? pending.push(node) : count(node, 1)));
    }
  }

  private advance(roots: Roots, diff: RootsDiff): void {
    this.roots = roots;
    for (const { directories, removed } of [diff.files, diff.side]) {
      for (const [ino, directory] of directories) this.directories.set(ino, directory);
      for (const ino of removed) {
        this.directories.delete(ino);
        this.release(ino);
      }
    }
  }

  /** Notes a page. An older piece is dead once a newer one tells of all its names. */
  private shelve(key: number, pieces: readonly Piece[], rows: readonly Rows[], isOutdated: boolean): void {
    const weights = rows.map(({ length }) => length);
    this.shelves.add(key, pieces, weights, isOutdated);
    for (const piece of pieces) {
      const live: Piece[] = [];
      for (const older of this.pieces.get(piece.ino) ?? []) {
        if (covers(piece, older)) this.shelves.release(older);
        else live.push(older);
      }
      this.pieces.set(piece.ino, [...live, piece]);
    }
  }

  private release(ino: number): void {
    for (const piece of this.pieces.get(ino) ?? []) this.shelves.release(piece);
    this.pieces.delete(ino);
  }
}

/** An inode number that no directory has: writes count up from the root's, and keys are never used twice. */
function madeUpIno(pages: readonly PageRecord[]): number {
  return SIDE_INO - defined(pages.at(-1)).key;
}

function covers({ names }: Piece, older: Piece): boolean {
  if (names === undefined) return true;
  if (older.names === undefined || older.names.size > names.size) return false;
  for (const name of older.names) if (!names.has(name)) return false;
  return true;
}
