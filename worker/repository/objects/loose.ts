import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import type { Content } from '../../storage/volume.ts';
import {
  encodeHeader,
  hashObject,
  hashPieces,
  isObjectType,
  type ObjectHeader,
  type ObjectType,
  type Oid,
  type RawObject,
} from './oid.ts';
import { inflateAt, inflateStart } from './zlib.ts';

export const LONGEST_HEADER = 32;
/** A larger object is read, hashed and deflated a piece at a time, so that no copy of it is made. */
export const PIECE_BYTES = 4 * 1024 * 1024;

export function hashLargeObject(type: ObjectType, content: Content): Oid {
  return hashPieces(piecesOf(type, content));
}

export function* piecesOf(type: ObjectType, content: Content): Generator<Uint8Array> {
  yield encodeHeader(type, content.size);
  for (let at = 0; at < content.size; at += PIECE_BYTES) yield content.read(at, PIECE_BYTES);
}

export function readLooseHeader(content: Content, oid: Oid): ObjectHeader {
  const start = decodeText(inflateStart(content, 0, LONGEST_HEADER));
  const [, type = '', size] = /^([a-z]+) (0|[1-9]\d*)\0/.exec(start) ?? [];
  if (!isObjectType(type)) throw corrupt(oid);
  return { type, size: Number(size) };
}

/** Reads a loose object and checks it against its id. Unlike a pack, it has had no check since it was written. */
export function readLoose(content: Content, oid: Oid): RawObject {
  const { type, size } = readLooseHeader(content, oid);
  const headerSize = encodeHeader(type, size).length;
  const bytes = inflateAt(content, 0, headerSize + size)?.subarray(headerSize);
  if (bytes === undefined || hashObject(type, bytes) !== oid) throw corrupt(oid);
  return { type, bytes };
}

function corrupt(oid: Oid): Error {
  return fatal('corrupt-object', `loose object ${oid} is corrupt`, {
    hint: 'Run `git fsck` to list all damage.',
  });
}
