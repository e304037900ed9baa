import { zlibSync } from 'fflate';
import { concatBytes, fromHex, viewOf } from '../../primitives/bytes.ts';
import { checksum, OID_BYTES, type ObjectType, type Oid } from './oid.ts';
import { PACK_HEADER, REF_DELTA } from './pack.ts';

// The entries of gitformat-pack(5).

const KINDS: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
const COUNT_AT = 8;
const EMPTY_HEADER = Uint8Array.of(0x50, 0x41, 0x43, 0x4b, 0, 0, 0, 2, 0, 0, 0, 0);

/** What an entry holds: a whole object of some type, or a delta on the object with some id. */
export type EntryKind = { readonly type: ObjectType } | { readonly base: Oid };

/** Seven bits a byte, lowest first. */
export function encodeSize(size: number): number[] {
  const bytes: number[] = [];
  for (; size >= 0x80; size = Math.floor(size / 0x80)) bytes.push(0x80 | (size % 0x80));
  return [...bytes, size];
}

/** All of an entry but its zlib stream, which inflates to `size` bytes. */
export function encodeEntryHeader(kind: EntryKind, size: number): Uint8Array {
  const first = (('type' in kind ? KINDS[kind.type] : REF_DELTA) << 4) | (size % 16);
  const start = size < 16 ? [first] : [0x80 | first, ...encodeSize(Math.floor(size / 16))];
  return Uint8Array.of(...start, ...('base' in kind ? fromHex(kind.base) : []));
}

export function encodeEntry(kind: EntryKind, content: Uint8Array, level: 1 | 6 = 6): Uint8Array {
  return concatBytes([encodeEntryHeader(kind, content.length), zlibSync(content, { level })]);
}

/** A pack of the entries of `pack`, if there is one, and then some more. */
export function packWith(entries: readonly Uint8Array[], pack?: Uint8Array): Uint8Array<ArrayBuffer> {
  const start = pack?.subarray(0, -OID_BYTES) ?? EMPTY_HEADER;
  const joined = concatBytes([start, ...entries, new Uint8Array(OID_BYTES)]);
  viewOf(joined).setUint32(COUNT_AT, entryCount(start) + entries.length);
  joined.set(checksum(joined.subarray(0, -OID_BYTES)), joined.length - OID_BYTES);
  return joined;
}

export function entryCount(pack: Uint8Array): number {
  return viewOf(pack.subarray(0, PACK_HEADER)).getUint32(COUNT_AT);
}
