import { decodeText } from '../../primitives/text.ts';
import type { Objects } from './objects.ts';
import { OID_BYTES, readOid, type Oid } from './oid.ts';
import { canonicalMode, type Version } from './tree.ts';

const SPACE = 0x20;
const DIGIT_0 = 0x30;
const DIGIT_7 = 0x37;

/** A tree that is searched as bytes. That suits a walk which looks once into each of many trees. */
export class RawTree {
  private readonly bytes: Uint8Array;

  constructor(
    private readonly objects: Objects,
    private readonly oid: Oid,
  ) {
    const { type, bytes } = objects.read(oid);
    // The parser throws the error for that.
    if (type !== 'tree') objects.readTree(oid);
    this.bytes = bytes;
  }

  /** What it holds under one name. */
  find(name: Uint8Array): Version | undefined {
    const found = search(this.bytes, name);
    if (found !== 'malformed') return found;
    return this.objects.readTree(this.oid).find((entry) => entry.name === decodeText(name));
  }

  /** The name of the first entry that is not stored alike in both trees. */
  firstDifference(other: RawTree): Uint8Array {
    const bytes = this.bytes.length >= other.bytes.length ? this.bytes : other.bytes;
    let common = 0;
    while (common < bytes.length && this.bytes[common] === other.bytes[common]) common++;
    let start = 0;
    let nameEnd = bytes.indexOf(0);
    while (nameEnd >= 0 && nameEnd + OID_BYTES < common) {
      start = nameEnd + 1 + OID_BYTES;
      nameEnd = bytes.indexOf(0, start);
    }
    return bytes.subarray(bytes.indexOf(SPACE, start) + 1, Math.max(nameEnd, 0));
  }
}

function search(bytes: Uint8Array, name: Uint8Array): Version | undefined | 'malformed' {
  const { length } = bytes;
  for (let at = 0; at < length; at += 1 + OID_BYTES) {
    let bits = 0;
    for (let digit = bytes[at++] ?? 0; digit !== SPACE || bits === 0; digit = bytes[at++] ?? 0) {
      if (digit < DIGIT_0 || digit > DIGIT_7) return 'malformed';
      bits = (bits << 3) | (digit - DIGIT_0);
    }
    const start = at;
    while (at < length && bytes[at] !== 0) at++;
    if (at === start || at + OID_BYTES >= length) return 'malformed';
    if (at - start === name.length && startsAt(bytes, start, name))
      return { mode: canonicalMode(bits), oid: readOid(bytes, at + 1) };
  }
  return undefined;
}

function startsAt(bytes: Uint8Array, start: number, name: Uint8Array): boolean {
  for (let i = 0; i < name.length; i++) if (bytes[start + i] !== name[i]) return false;
  return true;
}
