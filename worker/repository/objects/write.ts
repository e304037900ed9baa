import { Zlib, zlibSync } from 'fflate';
import { concatBytes } from '../../primitives/bytes.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { contentOf } from '../../storage/files.ts';
import type { Content } from '../../storage/volume.ts';
import { hashLargeObject, LONGEST_HEADER, PIECE_BYTES, piecesOf } from './loose.ts';
import type { Objects } from './objects.ts';
import { encodeHeader, hashObject, type ObjectType, type Oid } from './oid.ts';

// Writing stands apart from `Objects`, so that a page which only opens and switches downloads no compressor.

/** Stores an object loose, unless it is there already. */
export function writeObject(objects: Objects, type: ObjectType, bytes: Uint8Array): Oid {
  if (bytes.length > LIMITS.objectBytes)
    throw limitExceeded(`an object of ${bytes.length} bytes`, LIMITS.objectBytes);
  const oid = hashObject(type, bytes);
  if (objects.locate(oid) === undefined) objects.writeLoose(oid, encodeLoose(type, bytes));
  return oid;
}

/** Stores the contents of files as blobs. */
export class BlobWriter {
  constructor(private readonly objects: Objects) {}

  write(bytes: Uint8Array): Oid {
    return writeObject(this.objects, 'blob', bytes);
  }

  /** For a blob that should not be in memory as a whole. */
  writeLarge(content: Content): Oid {
    const oid = hashLargeObject('blob', content);
    if (this.objects.locate(oid) === undefined)
      this.objects.writeLoose(oid, encodeLargeLoose('blob', content));
    return oid;
  }
}

export function encodeLoose(type: ObjectType, bytes: Uint8Array): Uint8Array {
  if (bytes.length > PIECE_BYTES) return encodeLargeLoose(type, contentOf(bytes));
  return zlibSync(concatBytes([encodeHeader(type, bytes.length), bytes]), { level: 1 });
}

export function encodeLargeLoose(type: ObjectType, content: Content): Uint8Array {
  // There is room for bytes that do not shrink. What stays untouched of it takes no memory.
  const deflated = new Uint8Array(content.size + (content.size >> 6) + LONGEST_HEADER);
  let length = 0;
  const stream = new Zlib({ level: 1 }, (piece) => {
    deflated.set(piece, length);
    length += piece.length;
  });
  for (const piece of piecesOf(type, content)) stream.push(piece);
  stream.push(new Uint8Array(0), true);
  return length > deflated.length / 2 ? deflated.subarray(0, length) : deflated.slice(0, length);
}
