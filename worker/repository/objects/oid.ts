import { sha1 } from '@noble/hashes/legacy.js';
import { toHex } from '../../primitives/bytes.ts';
import { encodeText } from '../../primitives/text.ts';

/** An object's id: 40 lower-case hex digits. */
export type Oid = string;
export type ObjectType = 'blob' | 'tree' | 'commit' | 'tag';

export interface ObjectHeader {
  readonly type: ObjectType;
  readonly size: number;
}

export interface RawObject {
  readonly type: ObjectType;
  /** Shared with caches, so never to be changed. */
  readonly bytes: Uint8Array;
}

export const OID_BYTES = 20;
export const ZERO_OID: Oid = '0'.repeat(40);
export const EMPTY_TREE: Oid = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
export const EMPTY_BLOB: Oid = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391';

export function isOid(text: string): boolean {
  return /^[0-9a-f]{40}$/.test(text);
}

export function readOid(bytes: Uint8Array, at: number): Oid {
  return toHex(bytes, at, at + OID_BYTES);
}

export function isObjectType(text: string): text is ObjectType {
  return text === 'blob' || text === 'tree' || text === 'commit' || text === 'tag';
}

/** The SHA-1 that ends git's binary files. */
export function checksum(bytes: Uint8Array): Uint8Array {
  return sha1(bytes);
}

export function encodeHeader(type: ObjectType, size: number): Uint8Array {
  return encodeText(`${type} ${size}\0`);
}

export function hashObject(type: ObjectType, bytes: Uint8Array): Oid {
  return toHex(sha1.create().update(encodeHeader(type, bytes.length)).update(bytes).digest());
}

/** The id of an object whose header and bytes come in pieces. */
export function hashPieces(pieces: Iterable<Uint8Array>): Oid {
  const hash = sha1.create();
  for (const piece of pieces) hash.update(piece);
  return toHex(hash.digest());
}
