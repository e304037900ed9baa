import { defined } from '../../primitives/errors.ts';
import type { BlobReader, BlobReference } from '../../storage/volume.ts';
import { readLoose, readLooseHeader } from './loose.ts';
import { hashObject, type ObjectHeader, type RawObject } from './oid.ts';
import { Pack } from './pack.ts';

/** Reads any object from the contents that hold it. No repository is needed, so none has to survive. */
export function readReferenced({ oid, sources: [data, index] }: BlobReference): RawObject {
  if (index === undefined) return readLoose(defined(data), oid);
  const pack = Pack.open(defined(data), index);
  return pack.read(defined(pack.index.find(oid)));
}

export function readReferencedHeader({ oid, sources: [data, index] }: BlobReference): ObjectHeader {
  if (index === undefined) return readLooseHeader(defined(data), oid);
  const pack = Pack.open(defined(data), index);
  return pack.header(defined(pack.index.find(oid)));
}

export const blobReader: BlobReader = {
  read: (reference) => readReferenced(reference).bytes,
  size: (reference) => readReferencedHeader(reference).size,
  idOf: (bytes) => hashObject('blob', bytes),
};
