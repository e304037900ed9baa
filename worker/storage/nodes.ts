import { encodeText } from '../primitives/text.ts';
import { Body } from './body.ts';
import { copyOf, type Entries } from './entries.ts';
import type { BlobReference, Stamp, Stat } from './volume.ts';

/** The fields of LightningFS's stat that few files ever have set. */
export interface RareAttributes {
  readonly atimeMs: number;
  readonly ctimeMs: number;
  readonly uid: number;
  readonly gid: number;
}

export interface Attributes {
  /** The permission bits. */
  readonly mode: number;
  readonly ino: number;
  /** Numbers the write that made this version. No two writes in a store have the same. */
  readonly serial: number;
  readonly mtimeMs: number;
  readonly rare: RareAttributes | undefined;
}

export interface Reference extends BlobReference {
  readonly sources: readonly Body[];
}

/** A file's own bytes, a reference to a blob, or a symlink's target. */
export type LeafData = Body | Reference | string;

export type TreeNode = Leaf | Directory;

/** One version of a file or symlink. It never changes. */
export class Leaf implements Stat, Attributes {
  readonly type: 'file' | 'symlink';
  readonly blob: string | undefined;

  constructor(
    readonly data: LeafData,
    readonly mode: number,
    readonly ino: number,
    readonly serial: number,
    readonly mtimeMs: number,
    readonly rare: RareAttributes | undefined,
    private knownStamp?: Stamp,
  ) {
    this.type = typeof data === 'string' ? 'symlink' : 'file';
    this.blob = isReference(data) ? data.oid : undefined;
  }

  get stamp(): Stamp {
    return (this.knownStamp ??= stampOf(this, ownSize(this.data)));
  }

  with(attributes: Partial<Attributes>, data = this.data): Leaf {
    const { mode, ino, serial, mtimeMs, rare } = { ...attributesOf(this), ...attributes };
    return new Leaf(data, mode, ino, serial, mtimeMs, rare);
  }
}

/**
 * One version of a directory. Only the volume that made it may change its entries, and only until that
 * volume takes a snapshot. So trees share all that they have in common, and a root is a whole state.
 */
export class Directory implements Stat, Attributes {
  readonly type = 'directory';
  readonly blob = undefined;
  readonly mode: number;
  readonly ino: number;
  readonly serial: number;
  readonly mtimeMs: number;
  readonly rare: RareAttributes | undefined;

  constructor(
    attributes: Attributes,
    readonly entries: Entries<TreeNode>,
    /** The token that allows changes in place. */
    readonly draft?: symbol,
  ) {
    this.mode = attributes.mode;
    this.ino = attributes.ino;
    this.serial = attributes.serial;
    this.mtimeMs = attributes.mtimeMs;
    this.rare = attributes.rare;
  }

  get stamp(): Stamp {
    return stampOf(this, 0);
  }

  with(attributes: Partial<Attributes>): Directory {
    return new Directory({ ...attributesOf(this), ...attributes }, copyOf(this.entries));
  }
}

/** In place of a serial, for a node whose making is no change: see `unnoticed.ts`. */
export const UNNOTICED = 0;

export const ROOT_INO = 0;
/** The root of a second tree, for what the store keeps beside the user's files. */
export const SIDE_INO = -1;

export function emptyRoot(ino = ROOT_INO): Directory {
  return new Directory({ mode: 0o777, ino, serial: 0, mtimeMs: 0, rare: undefined }, new Map());
}

export function isReference(data: LeafData): data is Reference {
  return typeof data !== 'string' && !(data instanceof Body);
}

export function leafOf(node: TreeNode | undefined): Leaf | undefined {
  return node?.type === 'directory' ? undefined : node;
}

const NONE: readonly Body[] = [];

/** The bodies that must be kept for a node to be read. */
export function bodiesOf(node: TreeNode | undefined): readonly Body[] {
  if (node?.type !== 'file' || typeof node.data === 'string') return NONE;
  return node.data instanceof Body ? [node.data] : node.data.sources;
}

export function sameBodies(a: readonly Body[], b: readonly Body[]): boolean {
  return a === b || (a.length === b.length && a.every((body, i) => body === b[i]));
}

/** The size that is known without inflating: 0 for a reference. */
export function ownSize(data: LeafData): number {
  if (typeof data === 'string') return encodeText(data).length;
  return data instanceof Body ? data.size : 0;
}

/** The rare attributes, with LightningFS's defaults for those that were never set. */
export function rareAttributes({ rare, mtimeMs }: Attributes): RareAttributes {
  return rare ?? { atimeMs: mtimeMs, ctimeMs: mtimeMs, uid: 1, gid: 1 };
}

function attributesOf({ mode, ino, serial, mtimeMs, rare }: Attributes): Attributes {
  return { mode, ino, serial, mtimeMs, rare };
}

/** The serial stands in for the inode number, which makes the stamp change with every write. */
function stampOf({ mtimeMs, serial }: Attributes, size: number): Stamp {
  const seconds = Math.floor(mtimeMs / 1000);
  const time = seconds >>> 0;
  const nanos = (Math.floor(mtimeMs - seconds * 1000) * 1e6) >>> 0;
  return {
    ctime: time,
    ctimeNanos: nanos,
    mtime: time,
    mtimeNanos: nanos,
    dev: 1,
    ino: serial >>> 0,
    uid: 1,
    gid: 1,
    size: size >>> 0,
  };
}
