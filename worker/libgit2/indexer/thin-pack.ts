import { concatBytes, viewOf } from '../../primitives/bytes.ts';
import { limitExceeded } from '../../primitives/limits.ts';
import { OID_BYTES } from '../../repository/objects/oid.ts';
import { PACK_HEADER } from '../../repository/objects/pack.ts';
import { Body } from '../../storage/body.ts';
import type { Sha1 } from './sha1.ts';

/** The index has 31 bits for an offset. */
const MOST_BYTES = 2 ** 31 - 1;
const COUNT_AT = 8;

/** A pack with more entries at its end. The pieces of it that are stored already stay where they are. */
export function withEntries(pack: Body, added: readonly Uint8Array[], hash: Sha1): Body {
  const size = added.reduce((sum, { length }) => sum + length, pack.size);
  if (size > MOST_BYTES) throw limitExceeded("a pack's size in bytes with its bases", MOST_BYTES);
  const header = new Uint8Array(pack.read(0, PACK_HEADER));
  viewOf(header).setUint32(COUNT_AT, viewOf(header).getUint32(COUNT_AT) + added.length);
  const parts = [
    Body.of(header),
    ...pack.partsBetween(PACK_HEADER, pack.size - OID_BYTES),
    Body.of(concatBytes(added)),
  ];
  return Body.joined([...parts, Body.of(hash.of(Body.joined(parts)))]);
}
