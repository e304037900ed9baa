import { concatBytes } from '../primitives/bytes.ts';
import { defined, type GitError } from '../primitives/errors.ts';
import { isWithin } from '../primitives/path.ts';
import { Body } from './body.ts';
import type { History } from './history.ts';
import {
  Directory,
  isReference,
  Leaf,
  ownSize,
  rareAttributes,
  type Attributes,
  type LeafData,
  type RareAttributes,
  type Reference,
  type TreeNode,
} from './nodes.ts';
import { notDownloaded, promisedFilesIn } from './promised.ts';
import { ReferenceReader } from './references.ts';
import { nodesBelow } from './tree-diff.ts';
import { pathOf, Tree, type Slot } from './tree.ts';
import {
  VolumeError,
  type BlobReader,
  type BlobReference,
  type Content,
  type PromisedBlob,
  type Volume,
} from './volume.ts';

/** What a typical disk takes away from the mode of a new file. */
const UMASK = 0o022;

/** The source of inode numbers and write serials. */
export interface Serials {
  last: number;
}

/** The volume of a store: a tree in memory, whose files' bytes are wherever the store keeps them. */
export class TreeVolume implements Volume {
  readonly tree: Tree;
  /** The undo history, as the running transaction has left it. */
  history: History | undefined = undefined;
  /** Whether this was made by `fork`, so that its changes go nowhere. */
  isFork = false;
  cacheKey: object | undefined = undefined;
  /** Why stored bytes of these files could not be read, if that has happened. */
  fault: () => GitError | undefined = () => undefined;
  /** Declares that the running transaction deals with damaged files one by one, so they do not fail all of it. */
  tolerateDamage: () => void = () => undefined;
  /** Runs a read whose failure is not to fail the transaction, such as that of a cache. */
  excuseDamage: <T>(read: () => T) => T = (read) => read();
  /** Whether listings of directories are lost for good. Only a rescue runs on such a store. */
  lacksListings = false;
  /** What a store keeps beside these files. It is saved with them, and neither undo nor a watcher sees it. */
  side: TreeVolume | undefined = undefined;
  /**
   * Tells where the blobs of promised files can be read, or throws. The running command sets it. `neighbours` is for a
   * read that has not said what else it needs.
   */
  redeem: (blobs: readonly PromisedBlob[], neighbours: boolean) => BlobReference[] = ([first]) => {
    throw notDownloaded(`blob ${first?.oid}`);
  };
  private readonly references: ReferenceReader;

  constructor(
    root: Directory,
    readonly serials: Serials,
    readonly blobs: BlobReader,
    readonly exactStamps = true,
  ) {
    this.tree = new Tree(root);
    this.references = new ReferenceReader(blobs);
  }

  /** A volume with the same files, whose changes go nowhere. It is for use within the running transaction. */
  fork(): TreeVolume {
    const fork = new TreeVolume(this.tree.snapshot(), this.serials, this.blobs, this.exactStamps);
    fork.isFork = true;
    fork.redeem = this.redeem;
    fork.excuseDamage = this.excuseDamage;
    fork.history = this.history?.fork();
    return fork;
  }

  /** An object that stays the same for as long as nothing at or below `path` changes. */
  version(path: string): TreeNode | undefined {
    this.tree.snapshot();
    return this.stat(path);
  }

  lstat(path: string): TreeNode | undefined {
    return this.tree.get(path);
  }

  stat(path: string): TreeNode | undefined {
    const node = this.tree.get(path);
    if (node?.type !== 'symlink') return node;
    const slot = this.tree.find(path, true);
    return typeof slot === 'string' ? undefined : slot.node;
  }

  list(path: string): ReadonlyMap<string, TreeNode> | undefined {
    const node = this.stat(path);
    return node?.type === 'directory' ? node.entries : undefined;
  }

  realpath(path: string): string | undefined {
    const slot = this.tree.find(path, true);
    return typeof slot === 'string' || slot.node === undefined ? undefined : pathOf(slot);
  }

  readFile(path: string): Uint8Array | undefined {
    const node = this.stat(path);
    return node?.type === 'file' ? this.bytesOf(node, path) : undefined;
  }

  open(path: string): Content | undefined {
    const node = this.stat(path);
    if (node === undefined || node.type === 'directory' || typeof node.data === 'string') return undefined;
    return node.data instanceof Body ? node.data : this.references.open(this.readable(node.data, path));
  }

  readlink(path: string): string {
    const node = this.existing(path, false).node;
    if (node.type === 'directory' || typeof node.data !== 'string') throw new VolumeError('EINVAL', path);
    return node.data;
  }

  writeFile(path: string, bytes: Uint8Array, options?: { mode?: number; exclusive?: boolean }): void {
    const slot = options?.exclusive ? this.vacant(path) : this.tree.slot(path, true);
    this.write(path, slot, Body.of(bytes), (options?.mode ?? 0o666) & ~UMASK);
  }

  writeContent(path: string, content: Content, mode: number): void {
    const body = content instanceof Body ? content : Body.of(content.read(0, content.size));
    this.create(path, this.vacant(path), body, mode & ~UMASK);
  }

  appendFile(path: string, bytes: Uint8Array): void {
    const before = this.readFile(path);
    this.writeFile(path, before ? concatBytes([before, bytes]) : bytes);
  }

  link(path: string, reference: BlobReference, mode: number): void {
    const slot = this.tree.slot(path, false);
    if (slot.node?.type === 'directory') throw new VolumeError('EISDIR', path);
    this.create(path, slot, this.references.adopt(reference), mode & ~UMASK);
  }

  relink(move: (reference: BlobReference) => BlobReference | undefined): void {
    for (const [path, node] of nodesBelow(this.tree.snapshot())) {
      if (node.type === 'directory' || !isReference(node.data)) continue;
      const moved = move(node.data);
      if (moved) this.tree.set(this.tree.slot(path, false), node.with({}, this.references.adopt(moved)));
    }
  }

  needFiles(path: string, only?: ReadonlySet<string>): void {
    const files = promisedFilesIn(this.stat(path), path).filter((file) => only?.has(file.path) ?? true);
    if (files.length > 0) this.redeem(files, false);
  }

  symlink(target: string, path: string): void {
    if (target === '' || target.includes('\0')) throw new VolumeError(target ? 'EINVAL' : 'ENOENT', path);
    this.create(path, this.vacant(path), target, 0o777);
  }

  mkdir(path: string, mode = 0o777 & ~UMASK): void {
    const slot = this.vacant(path);
    checkName(slot.name, path);
    const ino = ++this.serials.last;
    const attributes = { mode: mode & 0o7777, ino, serial: ino, mtimeMs: Date.now(), rare: undefined };
    this.tree.set(slot, new Directory(attributes, new Map()));
  }

  rmdir(path: string): void {
    const slot = this.existing(path, false);
    if (slot.node.type !== 'directory') throw new VolumeError('ENOTDIR', path);
    if (slot.node.entries.size > 0 || slot.name === '') throw new VolumeError('ENOTEMPTY', path);
    this.tree.set(slot, undefined);
  }

  unlink(path: string): void {
    const slot = this.existing(path, false);
    if (slot.node.type === 'directory') throw new VolumeError('EISDIR', path);
    this.tree.set(slot, undefined);
  }

  rename(from: string, to: string): void {
    this.tree.slot(from, false);
    const target = this.tree.slot(to, false);
    const source = this.existing(from, false);
    const sourcePath = pathOf(source);
    const targetPath = pathOf(target);
    if (sourcePath === targetPath) return;
    if (isWithin(sourcePath, targetPath)) throw new VolumeError('EINVAL', from);
    if (isWithin(targetPath, sourcePath)) throw new VolumeError('ENOTEMPTY', to);
    if (target.node?.type === 'directory') {
      if (source.node.type !== 'directory') throw new VolumeError('EISDIR', to);
      if (target.node.entries.size > 0) throw new VolumeError('ENOTEMPTY', to);
    } else if (target.node && source.node.type === 'directory') {
      throw new VolumeError('ENOTDIR', to);
    }
    checkName(target.name, to);
    this.tree.set(source, undefined);
    this.tree.set(target, source.node);
  }

  chmod(path: string, mode: number): void {
    this.setAttributes(path, true, { mode: mode & 0o7777 });
  }

  setAttributes(
    path: string,
    follow: boolean,
    changes: Partial<Pick<Attributes, 'mode' | 'mtimeMs'> & RareAttributes>,
  ): void {
    const slot = this.existing(path, follow);
    const { mode = slot.node.mode, mtimeMs = slot.node.mtimeMs, ...rareChanges } = changes;
    const rare = { ...rareAttributes(slot.node), ctimeMs: Date.now(), ...rareChanges };
    this.tree.set(slot, slot.node.with({ mode, mtimeMs, rare, serial: ++this.serials.last }));
  }

  /** Gives the file at `path` this data and exactly this mode. Data is shared, never copied. */
  put(path: string, data: Body | Reference, mode: number | undefined): void {
    const slot = this.tree.slot(path, true);
    this.write(path, slot, data, mode ?? 0o666, mode);
  }

  bytesOf({ data }: Leaf, path?: string): Uint8Array | undefined {
    if (typeof data === 'string') return undefined;
    return data instanceof Body ? data.read(0, data.size) : this.blobs.read(this.readable(data, path));
  }

  /** The true size, also of a reference. */
  sizeOf(node: TreeNode): number {
    if (node.type === 'directory') return 0;
    return isReference(node.data) ? this.references.open(this.readable(node.data)).size : ownSize(node.data);
  }

  /** The slot of something that must be there. */
  existing(path: string, follow: boolean): Slot & { readonly node: TreeNode } {
    const slot = this.tree.slot(path, follow);
    if (slot.node === undefined) throw new VolumeError('ENOENT', path);
    return slot as Slot & { readonly node: TreeNode };
  }

  private readable(reference: Reference, path?: string): Reference {
    const { oid, promised } = reference;
    if (promised === undefined) return reference;
    return this.references.adopt(defined(this.redeem([{ oid, remote: promised.remote, path }], true)[0]));
  }

  private vacant(path: string): Slot {
    const slot = this.tree.slot(path, false);
    if (slot.node !== undefined) throw new VolumeError('EEXIST', path);
    return slot;
  }

  private write(path: string, slot: Slot, data: LeafData, modeIfNew: number, mode?: number): void {
    const old = slot.node;
    if (old === undefined) return this.create(path, slot, data, modeIfNew);
    if (old.type === 'directory') throw new VolumeError('EISDIR', path);
    const now = Date.now();
    const rare = old.rare && { ...old.rare, ctimeMs: now };
    this.tree.set(slot, new Leaf(data, (mode ?? old.mode) & 0o7777, old.ino, ++this.serials.last, now, rare));
  }

  private create(path: string, slot: Slot, data: LeafData, mode: number): void {
    checkName(slot.name, path);
    const ino = ++this.serials.last;
    this.tree.set(slot, new Leaf(data, mode & 0o7777, ino, ino, Date.now(), undefined));
  }
}

function checkName(name: string, path: string): void {
  if (name === '' || name === '.' || name === '..' || name.includes('\0'))
    throw new VolumeError('EINVAL', path);
}
