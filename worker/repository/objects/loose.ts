import { zlibSync } from 'fflate';
import { concatBytes } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import type { Content } from '../../storage/volume.ts';
import {
  encodeHeader,
  hashObject,
  isObjectType,
  type ObjectHeader,
  type ObjectType,
  type Oid,
  type RawObject,
} from './oid.ts';
import { inflateAt, inflateStart } from './zlib.ts';

const LONGEST_HEADER = 32;

export function encodeLoose(type: ObjectType, bytes: Uint8Array): Uint8Array {
  return zlibSync(concatBytes([encodeHeader(type, bytes.length), bytes]), { level: 1 });
}

export function readLooseHeader(content: Content, oid: Oid): ObjectHeader {
  const start = decodeText(inflateStart(content, 0, LONGEST_HEADER));
  const [, type = '', size] = /^([a-z]+) (0|[1-9]\d*)\0/.exec(start) ?? [];
  if (!isObjectType(type)) throw corrupt(oid);
  return { type, size: Number(size) };
}

/** A loose object has had no check since it was written, unlike a pack, so its id is checked here. */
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
