import { viewOf } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Objects } from './objects.ts';
import { OID_BYTES, readOid, type Oid } from './oid.ts';
import { canonicalMode, Mode, type Version } from './tree.ts';

const SPACE = 0x20;
const SLASH = 0x2f;
const DIGIT_0 = 0x30;
const DIGIT_7 = 0x37;

/** An entry that two trees do not store alike. A file and a subtree of one name are two entries. */
export interface RawDifference {
  /** Each character stands for one byte. */
  readonly name: string;
  /** Only for a subtree. */
  readonly subtrees: { readonly before: Oid | undefined; readonly after: Oid | undefined } | undefined;
}

/** A tree that is searched as bytes. That suits a walk which looks once into each of many trees. */
export class RawTree {
  private readonly bytes: Uint8Array;

  constructor(
    objects: Objects,
    private readonly oid: Oid,
  ) {
    const { type, bytes } = objects.read(oid);
    // The parser throws the error for that.
    if (type !== 'tree') objects.readTree(oid);
    this.bytes = bytes;
  }

  /** What it holds under one name. */
  find(name: Uint8Array): Version | undefined {
    for (const entry = new Cursor(this.oid, this.bytes); !entry.hasEnded; entry.next()) {
      if (entry.isNamed(name)) return { mode: canonicalMode(entry.mode), oid: entry.oid };
    }
    return undefined;
  }

  /** Where a tree is out of order, this may list more entries than differ. */
  differences(newer: RawTree): RawDifference[] {
    const before = new Cursor(this.oid, this.bytes);
    const after = new Cursor(newer.oid, newer.bytes);
    const found: RawDifference[] = [];
    for (before.skipAlike(after); !before.hasEnded || !after.hasEnded; before.skipAlike(after)) {
      const order = before.compare(after);
      const { name, isTree } = order <= 0 ? before : after;
      const subtrees = isTree
        ? { before: order <= 0 ? before.oid : undefined, after: order >= 0 ? after.oid : undefined }
        : undefined;
      found.push({ name, subtrees });
      if (order <= 0) before.next();
      if (order >= 0) after.next();
    }
    return found;
  }

  /** The name of the first entry that is not stored alike in both trees. Empty if there is none. */
  firstDifference(other: RawTree): Uint8Array {
    const ours = new Cursor(this.oid, this.bytes);
    const theirs = new Cursor(other.oid, other.bytes);
    ours.skipAlike(theirs);
    const first = ours.compare(theirs) <= 0 ? ours : theirs;
    return first.hasEnded ? new Uint8Array() : first.nameBytes;
  }
}

/** Stands at one entry of a tree's bytes: a mode in octal, a space, a name, a NUL and an id. */
class Cursor {
  mode = 0;
  private start = 0;
  private nameStart = 0;
  private nameEnd = 0;
  private view: DataView | undefined;

  constructor(
    private readonly tree: Oid,
    private readonly bytes: Uint8Array,
  ) {
    this.moveTo(0);
  }

  get hasEnded(): boolean {
    return this.start >= this.bytes.length;
  }

  get isTree(): boolean {
    return canonicalMode(this.mode) === Mode.tree;
  }

  get oid(): Oid {
    return readOid(this.bytes, this.nameEnd + 1);
  }

  get nameBytes(): Uint8Array {
    return this.bytes.subarray(this.nameStart, this.nameEnd);
  }

  get name(): string {
    let name = '';
    for (let at = this.nameStart; at < this.nameEnd; at++) name += String.fromCharCode(this.bytes[at] ?? 0);
    return name;
  }

  next(): void {
    this.moveTo(this.nameEnd + 1 + OID_BYTES);
  }

  isNamed(name: Uint8Array): boolean {
    if (this.nameEnd - this.nameStart !== name.length) return false;
    for (let i = 0; i < name.length; i++) if (this.bytes[this.nameStart + i] !== name[i]) return false;
    return true;
  }

  /** Moves both on, past the entries that they store alike. */
  skipAlike(other: Cursor): void {
    const { bytes, start } = this;
    const ours = (this.view ??= viewOf(bytes));
    const theirs = (other.view ??= viewOf(other.bytes));
    const shift = other.start - start;
    const limit = Math.min(bytes.length, other.bytes.length - shift);
    let end = start;
    while (end + 4 <= limit && ours.getInt32(end) === theirs.getInt32(end + shift)) end += 4;
    while (end < limit && bytes[end] === other.bytes[end + shift]) end++;

    // If all the rest is alike, nobody needs to know where its entries start.
    let entry = end === bytes.length && end + shift === other.bytes.length ? end : start;
    for (let at = entry; at + OID_BYTES < end; at++) {
      if (bytes[at] !== 0) continue;
      at += OID_BYTES;
      entry = at + 1;
    }
    this.moveTo(entry);
    other.moveTo(entry + shift);
  }

  /** By the order of trees, in which a subtree's name counts as ending in a slash. One that has ended comes last. */
  compare(other: Cursor): number {
    if (this.hasEnded || other.hasEnded) return Number(this.hasEnded) - Number(other.hasEnded);
    for (let at = 0; ; at++) {
      const difference = this.sortByte(at) - other.sortByte(at);
      if (difference !== 0 || this.nameStart + at >= this.nameEnd) return difference;
    }
  }

  private sortByte(at: number): number {
    if (this.nameStart + at < this.nameEnd) return this.bytes[this.nameStart + at] ?? 0;
    return this.isTree ? SLASH : 0;
  }

  private moveTo(start: number): void {
    const { bytes } = this;
    this.start = start;
    if (start >= bytes.length) return;
    let at = start;
    let mode = 0;
    for (let digit = bytes[at++] ?? 0; digit !== SPACE || mode === 0; digit = bytes[at++] ?? 0) {
      if (digit < DIGIT_0 || digit > DIGIT_7) throw this.corrupt();
      mode = (mode << 3) | (digit - DIGIT_0);
    }
    this.mode = mode;
    this.nameStart = at;
    while (at < bytes.length && bytes[at] !== 0) at++;
    if (at === this.nameStart || at + OID_BYTES >= bytes.length) throw this.corrupt();
    this.nameEnd = at;
  }

  private corrupt(): Error {
    return fatal('corrupt-object', `unable to parse tree ${this.tree}`);
  }
}
