import type { PackMember } from '../../libgit2/build-pack.ts';
import type { Libgit2 } from '../../libgit2/libgit2.ts';
import { concatBytes, fromHex, viewOf } from '../../primitives/bytes.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { checksum, OID_BYTES, type Oid } from '../../repository/objects/oid.ts';
import { PACK_HEADER, REF_DELTA, type Pack } from '../../repository/objects/pack.ts';

/**
 * One pack of just the members. Those that `donors` hold are copied as they are, deltas included, which is far
 * quicker than finding deltas. libgit2 packs the rest, and any delta whose base is not copied.
 */
export function joinPacks(
  libgit2: Libgit2,
  objects: Objects,
  members: readonly PackMember[],
  donors: readonly Pack[],
): Uint8Array {
  const waiting = new Map(members.map((member) => [member.oid, member]));
  const count = waiting.size;
  const copied = donors.flatMap((pack) => copyEntries(pack, waiting));
  const built = libgit2.buildPack(objects, waiting.values());
  const pack = concatBytes([built.subarray(0, -OID_BYTES), ...copied, new Uint8Array(OID_BYTES)]);
  // A pack's header ends with the number of its objects.
  viewOf(pack).setUint32(PACK_HEADER - 4, count);
  pack.set(checksum(pack.subarray(0, -OID_BYTES)), pack.length - OID_BYTES);
  return pack;
}

/**
 * Copies the entries of a pack that are `waiting`, and takes them off that list. A delta gives its base as a
 * distance back, so the copies may go anywhere in the new pack, as long as they stay together.
 */
function copyEntries(pack: Pack, waiting: Map<Oid, PackMember>): Uint8Array[] {
  const {
    index,
    sources: [data],
  } = pack;
  const entries = index.inPackOrder();
  const parts: Uint8Array[] = [];
  /** By old offset: each copied object, and how far it has moved. */
  const copied = new Map<number, { oid: Oid; shift: number }>();
  let length = 0;
  for (const [at, { oid, offset }] of entries.entries()) {
    if (!waiting.has(oid)) continue;
    const entry = pack.entryAt(offset);
    const base = typeof entry.base === 'number' ? copied.get(entry.base) : undefined;
    if (typeof entry.base === 'number' && base === undefined) continue;
    const shift = length - offset;
    let bytes = data.read(offset, (entries[at + 1]?.offset ?? data.size - OID_BYTES) - offset);
    if (base !== undefined && base.shift !== shift)
      bytes = withBaseNamed(bytes, entry.data - offset, base.oid);
    waiting.delete(oid);
    copied.set(offset, { oid, shift });
    parts.push(bytes);
    length += bytes.length;
  }
  return parts;
}

/** A delta whose distance from its base has changed names that base by its id. */
function withBaseNamed(entry: Uint8Array, headerBytes: number, base: Oid): Uint8Array {
  const sizeBytes = entry.findIndex((byte) => byte < 0x80) + 1;
  const renamed = concatBytes([entry.subarray(0, sizeBytes), fromHex(base), entry.subarray(headerBytes)]);
  // Bits 4 to 6 of the first byte are the entry's kind.
  renamed[0] = ((entry[0] ?? 0) & 0x8f) | (REF_DELTA << 4);
  return renamed;
}
