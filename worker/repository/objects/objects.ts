import { fromHex } from '../../primitives/bytes.ts';
import { defined, fatal } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { LruCache } from '../../primitives/lru.ts';
import { splitLines } from '../../primitives/text.ts';
import { readText } from '../../storage/files.ts';
import type { BlobReference, Content, Volume } from '../../storage/volume.ts';
import { readReferenced, readReferencedHeader } from './blob-reader.ts';
import { parseCommit, parseTag, type Commit, type Tag } from './commit.ts';
import { ObjectDirectory, packName, type PackKind } from './directory.ts';
import {
  EMPTY_BLOB,
  EMPTY_TREE,
  type ObjectHeader,
  type ObjectType,
  type Oid,
  type RawObject,
} from './oid.ts';
import { PromisedObjects, type Promisor } from './promised.ts';
import { asStored, inOrder, parseTree, type TreeEntry } from './tree.ts';

/** The header `blob 0` and its NUL, deflated. */
const LOOSE_EMPTY_BLOB = '78014bcac94f523060000009b001f0';

/** What an id stands for never changes, so parsed objects serve every command on a volume. */
class Parsed {
  /** Room for both ends of a switch at 100,000 files. In a pack, trees that are deltas lie far apart. */
  readonly trees = new LruCache<Oid, readonly TreeEntry[]>(300_000, (entries) => entries.length + 1);
  readonly commits = new LruCache<Oid, Commit>(16_000_000, (commit) => commit.message.length + 800);
}
const parsedByVolume = new WeakMap<object, Parsed>();

/** A repository's objects, loose, packed or borrowed. Reading one that is missing throws, unless it is `promised`. */
export class Objects {
  readonly promised: PromisedObjects;
  private readonly parsed: Parsed;
  private loadedDirectories: ObjectDirectory[] | undefined;
  private loadedShallow: ReadonlySet<Oid> | undefined;

  /** New objects go to the first of `paths`. */
  constructor(
    private readonly volume: Volume,
    private readonly paths: readonly string[],
    private readonly shallowFile: string,
    promisor?: Promisor,
  ) {
    this.promised = new PromisedObjects(this, promisor);
    const cacheKey = volume.cacheKey ?? volume;
    this.parsed = parsedByVolume.get(cacheKey) ?? new Parsed();
    parsedByVolume.set(cacheKey, this.parsed);
  }

  get directories(): readonly ObjectDirectory[] {
    return (this.loadedDirectories ??= ObjectDirectory.withAlternates(this.volume, this.paths));
  }

  /** The commits whose parents a shallow clone lacks. */
  get shallow(): ReadonlySet<Oid> {
    return (this.loadedShallow ??= new Set(splitLines(readText(this.volume, this.shallowFile) ?? '')));
  }

  /** Takes note of a change to the packs, the alternates or the shallow file. */
  reload(): void {
    this.loadedDirectories = undefined;
    this.loadedShallow = undefined;
  }

  /** Where an object is stored. This downloads nothing. */
  locate(oid: Oid): BlobReference | undefined {
    for (const directory of this.directories) {
      const reference = directory.locate(oid);
      if (reference !== undefined) return reference;
    }
    return this.promised.locate(oid);
  }

  /** Whether an object exists. The empty tree does in every repository, stored or not. */
  has(oid: Oid): boolean {
    return oid === EMPTY_TREE || this.find(oid) !== undefined;
  }

  /** Whether a tree or blob that something here leads to can be read, if need be after a download. */
  hasOrIsPromised(oid: Oid): boolean {
    return this.promised.isPartial || this.has(oid);
  }

  header(oid: Oid): ObjectHeader | undefined {
    if (oid === EMPTY_TREE) return { type: 'tree', size: 0 };
    const reference = this.find(oid);
    return reference && readReferencedHeader(reference);
  }

  typeOf(oid: Oid): ObjectType | undefined {
    return this.header(oid)?.type;
  }

  read(oid: Oid): RawObject {
    if (oid === EMPTY_TREE) return { type: 'tree', bytes: new Uint8Array() };
    for (const directory of this.directories) {
      const object = directory.read(oid);
      if (object !== undefined) return object;
    }
    const reference = this.promised.locate(oid) ?? this.download(oid);
    if (reference === undefined) throw fatal('missing-object', `bad object ${oid}`);
    return readReferenced(reference);
  }

  readBlob(oid: Oid): Uint8Array {
    return this.readAs('blob', oid);
  }

  /** A tree's entries in git's order, even if an old tool stored them in another. */
  readTree(oid: Oid): readonly TreeEntry[] {
    return this.cached(this.parsed.trees, oid, () => inOrder(parseTree(oid, this.readAs('tree', oid))));
  }

  /** A tree's entries in the order in which they are stored, for commands that list them. */
  readTreeAsStored(oid: Oid): readonly TreeEntry[] {
    return asStored(this.readTree(oid));
  }

  readCommit(oid: Oid): Commit {
    const commit = this.cached(this.parsed.commits, oid, () => parseCommit(oid, this.readAs('commit', oid)));
    this.promised.lastCommit = oid;
    return this.shallow.has(oid) ? { ...commit, parents: [] } : commit;
  }

  readTag(oid: Oid): Tag {
    return parseTag(oid, this.readAs('tag', oid));
  }

  /** Follows tags, and a commit to its tree, until an object of type `wanted`, or without one, any but a tag. */
  peel(oid: Oid, wanted?: ObjectType): Oid | undefined {
    for (let type = this.typeOf(oid), depth = 0; type !== undefined; type = this.typeOf(oid)) {
      if (depth++ > LIMITS.tagDepth) throw limitExceeded('a chain of tags', LIMITS.tagDepth);
      if (type === wanted) return oid;
      if (type === 'tag') oid = this.readTag(oid).object;
      else if (type === 'commit' && wanted === 'tree') oid = this.readCommit(oid).tree;
      else return wanted === undefined ? oid : undefined;
      if (wanted === 'tree') this.promised.name(oid);
    }
    return undefined;
  }

  /** A commit's tree, or the empty tree for no commit. */
  treeOf(commit: Oid | undefined): Oid {
    return commit === undefined ? EMPTY_TREE : this.readCommit(commit).tree;
  }

  /** Stores the empty blob, which takes no compressor. All other objects go through `writeObject`. */
  writeEmptyBlob(): void {
    if (this.locate(EMPTY_BLOB) === undefined) this.writeLoose(EMPTY_BLOB, fromHex(LOOSE_EMPTY_BLOB));
  }

  /** Stores an object that is encoded already. */
  writeLoose(oid: Oid, deflated: Uint8Array): void {
    defined(this.directories[0]).writeLoose(oid, deflated);
  }

  /** Stores a verified pack with its index, under the name that git would give it. What a `promisor` pack leads to may be missing. */
  writePack(data: Content, index: Uint8Array, kind: PackKind = 'whole'): void {
    defined(this.directories[0]).writePack(packName(data), data, index, kind);
    this.reload();
  }

  /** The ids that start with some lower-case hex digits, in order. The empty prefix gives all. */
  withPrefix(prefix: string): Oid[] {
    return [...new Set(this.directories.flatMap((directory) => directory.withPrefix(prefix)))].sort();
  }

  get packedCount(): number {
    const packs = this.directories.flatMap((directory) => [...directory.packs.values()]);
    return packs.reduce((count, pack) => count + pack.index.count, 0);
  }

  /** Commands probe for many objects that they can do without. Only one that a user has named is downloaded. */
  private find(oid: Oid): BlobReference | undefined {
    return this.locate(oid) ?? (this.promised.isNamed(oid) ? this.download(oid) : undefined);
  }

  private download(oid: Oid): BlobReference | undefined {
    this.promised.need([oid]);
    return this.locate(oid);
  }

  private cached<T>(cache: LruCache<Oid, T>, oid: Oid, parse: () => T): T {
    // The cache knows other repositories' objects too, and those of commands that were rolled back.
    const known = cache.get(oid);
    return known !== undefined && this.has(oid) ? known : cache.set(oid, parse());
  }

  private readAs(wanted: ObjectType, oid: Oid): Uint8Array {
    const { type, bytes } = this.read(oid);
    if (type !== wanted) throw fatal('wrong-object-type', `object ${oid} is a ${type}, not a ${wanted}`);
    return bytes;
  }
}
