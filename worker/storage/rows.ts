/** Turns directories and changes into the flat runs of values that records hold, and back. */
import { defined } from '../primitives/errors.ts';
import { Body, type Chunk } from './body.ts';
import {
  Directory,
  Leaf,
  sameBodies,
  type Attributes,
  type LeafData,
  type Reference,
  type TreeNode,
} from './nodes.ts';
import type { Rows } from './records.ts';
import { corruptStore } from './store-errors.ts';
import type { Change } from './tree-diff.ts';

/** The first value of a node. */
const ABSENT = 0;
const FILE = 1;
const REFERENCE = 2;
const SYMLINK = 3;
const DIRECTORY = 4;
const PROMISED = 5;
/** Added to a mode if the rare attributes follow. */
const HAS_RARE = 0o10000;
/** In place of a count of sources: the same as those of the reference before. */
const SAME_SOURCES = -1;
/** In place of a remote: the same as that of the promised blob before. */
const SAME_REMOTE = '';
const UNKNOWN_SIZE = -1;

/** Gives the chunk that a row names. */
export type ChunkFinder = (id: number) => Chunk;

/** What a page says of a directory. */
export interface Listing {
  readonly attributes: Attributes;
  /** Its files and symlinks. */
  readonly leaves: Map<string, TreeNode>;
  /** The inode number of each subdirectory. */
  readonly subdirectories: Map<string, number>;
  /** In an edit, the names that are gone. */
  readonly removed: string[];
}

/** A directory whole, or with `names` as an edit that tells what has each of those. */
export function directoryRows(directory: Directory, names?: Iterable<string>): Rows {
  const writer = new RowWriter();
  const write = (node: TreeNode | undefined, name: string): void => {
    if (node === undefined) writer.rows.push(name, ABSENT);
    else if (node.type === 'directory') writer.rows.push(name, DIRECTORY, node.ino);
    else writer.leaf(name, node);
  };
  writer.attributes(directory);
  if (names === undefined) directory.entries.forEach(write);
  else for (const name of names) write(directory.entries.get(name), name);
  return writer.rows;
}

/** The inode number of the directory that `rows` describe. */
export function inoOf(rows: Rows): number {
  return rows[0] as number;
}

export function readListing(rows: Rows, chunks: ChunkFinder): Listing {
  const reader = new RowReader(rows, chunks);
  const attributes = reader.attributes();
  const listing: Listing = { attributes, leaves: new Map(), subdirectories: new Map(), removed: [] };
  while (!reader.done) {
    const name = reader.text();
    const kind = reader.number();
    if (kind === ABSENT) listing.removed.push(name);
    else if (kind === DIRECTORY) listing.subdirectories.set(name, reader.number());
    else listing.leaves.set(name, reader.leaf(kind));
  }
  return listing;
}

/** Every name that a listing tells of. */
export function namesIn({ leaves, subdirectories, removed }: Listing): Set<string> {
  return new Set([...leaves.keys(), ...subdirectories.keys(), ...removed]);
}

export function changeRows(changes: readonly Change[]): Rows {
  const writer = new RowWriter();
  for (const { path, before, after } of changes) {
    writer.rows.push(path);
    writer.node(before);
    writer.node(after);
  }
  return writer.rows;
}

/** Directories come back with their attributes and no entries. */
export function readChanges(rows: Rows, chunks: ChunkFinder): Change[] {
  const reader = new RowReader(rows, chunks);
  const changes: Change[] = [];
  while (!reader.done) changes.push({ path: reader.text(), before: reader.node(), after: reader.node() });
  return changes;
}

class RowWriter {
  readonly rows: Rows = [];
  private sources: readonly Body[] = [];
  private remote = SAME_REMOTE;

  node(node: TreeNode | undefined): void {
    if (node === undefined) {
      this.rows.push(ABSENT);
    } else if (node.type === 'directory') {
      this.rows.push(DIRECTORY);
      this.attributes(node);
    } else {
      this.leaf(undefined, node);
    }
  }

  leaf(name: string | undefined, leaf: Leaf): void {
    const { data } = leaf;
    if (name !== undefined) this.rows.push(name);
    if (typeof data === 'string') {
      this.rows.push(SYMLINK, data);
    } else if (data instanceof Body) {
      this.rows.push(FILE);
      this.body(data);
    } else if (data.promised) {
      const { remote, size = UNKNOWN_SIZE } = data.promised;
      this.rows.push(PROMISED, data.oid, size, remote === this.remote ? SAME_REMOTE : remote);
      this.remote = remote;
    } else {
      const same = sameBodies(data.sources, this.sources);
      this.rows.push(REFERENCE, data.oid, same ? SAME_SOURCES : data.sources.length);
      if (!same) for (const source of data.sources) this.body(source);
      this.sources = data.sources;
    }
    this.attributes(leaf);
  }

  attributes({ ino, serial, mode, mtimeMs, rare }: Attributes): void {
    this.rows.push(ino, serial - ino, rare ? mode + HAS_RARE : mode, finite(mtimeMs));
    if (rare) this.rows.push(...[rare.atimeMs, rare.ctimeMs, rare.uid, rare.gid].map(finite));
  }

  private body(body: Body): void {
    const chunks = defined(body.chunks);
    this.rows.push(chunks.length);
    for (const chunk of chunks) this.rows.push(chunk.id);
  }
}

/** JSON has no other numbers, and an imported file's time may be anything. */
function finite(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

class RowReader {
  private at = 0;
  private sources: readonly Body[] = [];
  private remote = SAME_REMOTE;

  constructor(
    private readonly rows: Rows,
    private readonly chunks: ChunkFinder,
  ) {}

  get done(): boolean {
    return this.at >= this.rows.length;
  }

  number(): number {
    const value = this.rows[this.at++];
    if (typeof value !== 'number') throw corruptStore('a record lacks a number');
    return value;
  }

  text(): string {
    const value = this.rows[this.at++];
    if (typeof value !== 'string') throw corruptStore('a record lacks a name');
    return value;
  }

  node(): TreeNode | undefined {
    const kind = this.number();
    if (kind === ABSENT) return undefined;
    return kind === DIRECTORY ? new Directory(this.attributes(), new Map()) : this.leaf(kind);
  }

  leaf(kind: number): Leaf {
    const data = this.data(kind);
    const { mode, ino, serial, mtimeMs, rare } = this.attributes();
    return new Leaf(data, mode, ino, serial, mtimeMs, rare);
  }

  attributes(): Attributes {
    const ino = this.number();
    const serial = ino + this.number();
    const mode = this.number();
    const mtimeMs = this.number();
    const rare =
      mode & HAS_RARE
        ? { atimeMs: this.number(), ctimeMs: this.number(), uid: this.number(), gid: this.number() }
        : undefined;
    return { ino, serial, mode: mode & ~HAS_RARE, mtimeMs, rare };
  }

  private data(kind: number): LeafData {
    if (kind === SYMLINK) return this.text();
    if (kind === FILE) return this.body();
    if (kind === PROMISED) return this.promised();
    if (kind !== REFERENCE) throw corruptStore(`a record has a node of the unknown kind ${kind}`);
    const oid = this.text();
    const count = this.number();
    if (count !== SAME_SOURCES) this.sources = this.repeat(count, () => this.body());
    return { oid, sources: this.sources };
  }

  private promised(): Reference {
    const oid = this.text();
    const size = this.number();
    this.remote = this.text() || this.remote;
    return {
      oid,
      sources: [],
      promised: { remote: this.remote, size: size === UNKNOWN_SIZE ? undefined : size },
    };
  }

  private body(): Body {
    return Body.stored(this.repeat(this.number(), () => this.chunks(this.number())));
  }

  private repeat<T>(count: number, read: () => T): T[] {
    const values: T[] = [];
    while (values.length < count) values.push(read());
    return values;
  }
}
