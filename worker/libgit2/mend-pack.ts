import { concatBytes, toHex } from '../primitives/bytes.ts';
import { defined, fatal, type GitError } from '../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../primitives/limits.ts';
import { inflateInto } from '../repository/objects/inflate.ts';
import {
  checksum,
  hashObject,
  OID_BYTES,
  readOid,
  type Oid,
  type RawObject,
} from '../repository/objects/oid.ts';
import { encodeEntry, encodeEntryHeader, entryCount, packWith } from '../repository/objects/pack-writer.ts';
import { applyDelta, PACK_HEADER, parseEntry, type Entry } from '../repository/objects/pack.ts';

// Makes a pack that libgit2 can index out of one that git would take as it is.

const ZLIB_HEADER = 2;
const ZLIB_CHECKSUM = 4;

interface Scanned extends Entry {
  /** Where its zlib stream ends. */
  readonly end: number;
  /** The id of its base, if it gives one in place of an offset. */
  readonly baseId: Oid | undefined;
}

interface Resolved extends RawObject {
  readonly oid: Oid;
  readonly depth: number;
}

/** Adds to a thin pack the objects that its deltas build on. */
export function withBases(pack: Uint8Array, bases: readonly RawObject[]): Uint8Array {
  checkTrailer(pack);
  const entries = bases.map(({ type, bytes }) => encodeEntry({ type }, bytes, 1));
  return entries.length === 0 ? pack : packWith(entries, pack);
}

/** A pack that holds each object of another once, and every base before its deltas. It is slow, and seldom needed. */
export function withoutRepeats(pack: Uint8Array): Uint8Array {
  checkTrailer(pack);
  const entries = scan(pack);
  /** The deltas that are yet to be resolved, by the offset or the id of their base. */
  const waiting = new Map<number | Oid, Scanned[]>();
  const pending: { entry: Scanned; base?: Resolved }[] = [];
  for (const entry of entries) {
    const key = entry.baseId ?? entry.base;
    if (typeof entry.base === 'string') pending.push({ entry });
    else if (waiting.get(key)?.push(entry) === undefined) waiting.set(key, [entry]);
  }

  const kept = new Map<Oid, Uint8Array>();
  pending.reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { entry, base } = next;
    const object = resolve(pack, entry, base);
    if (!kept.has(object.oid)) {
      const header = encodeEntryHeader(base ? { base: base.oid } : { type: object.type }, entry.size);
      kept.set(object.oid, concatBytes([header, pack.subarray(entry.data, entry.end)]));
    }
    for (const key of [entry.offset, object.oid]) {
      for (const delta of waiting.get(key) ?? []) pending.push({ entry: delta, base: object });
      waiting.delete(key);
    }
  }
  if (waiting.size > 0) throw missingBase([...waiting.keys()].find((key) => typeof key === 'string'));
  return packWith([...kept.values()]);
}

function scan(pack: Uint8Array): Scanned[] {
  const entries: Scanned[] = [];
  let offset = PACK_HEADER;
  for (let left = entryCount(pack); left > 0; left--) {
    let baseId: Oid | undefined;
    const noteBase = (oid: Oid): number => {
      baseId = oid;
      return 0;
    };
    const entry = parseEntry(pack.subarray(offset), offset, { find: noteBase });
    offset = inflate(pack, entry).end;
    entries.push({ ...entry, end: offset, baseId });
  }
  if (offset !== pack.length - OID_BYTES) throw damaged('its objects do not end where it does');
  return entries;
}

function resolve(pack: Uint8Array, entry: Scanned, base: Resolved | undefined): Resolved {
  const depth = base === undefined ? 0 : base.depth + 1;
  if (depth > LIMITS.deltaDepth) throw limitExceeded('a chain of deltas', LIMITS.deltaDepth);
  const type = typeof entry.base === 'string' ? entry.base : defined(base).type;
  const content = inflate(pack, entry).bytes;
  const bytes = base === undefined ? content : applyDelta(base.bytes, content, entry.offset);
  return { type, bytes, oid: hashObject(type, bytes), depth };
}

function inflate(pack: Uint8Array, { offset, data, size }: Entry): { bytes: Uint8Array; end: number } {
  if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
  if (size > (pack.length - data) * LIMITS.inflateRatio)
    throw damaged(`the object at offset ${offset} is cut short`);
  const bytes = new Uint8Array(size);
  const { ending, written, read } = inflateInto(pack.subarray(data + ZLIB_HEADER), bytes);
  if (ending !== 'ended' || written !== size)
    throw damaged(`the object at offset ${offset} does not inflate`);
  return { bytes, end: data + ZLIB_HEADER + read + ZLIB_CHECKSUM };
}

/** A mended pack gets a new checksum, which would hide damage on the way. */
function checkTrailer(pack: Uint8Array): void {
  const end = pack.length - OID_BYTES;
  if (end < PACK_HEADER || toHex(checksum(pack.subarray(0, end))) !== readOid(pack, end)) {
    throw damaged('its checksum is wrong');
  }
}

function damaged(problem: string): GitError {
  return fatal('corrupt-pack', `the pack is damaged: ${problem}`);
}

function missingBase(oid: Oid | undefined): GitError {
  if (oid === undefined) return damaged('a delta has no base');
  return fatal('corrupt-pack', `the pack has a delta on ${oid}, which is missing both there and here`, {
    hint: 'Nothing was stored. If `git fsck` finds no damage here, the server is at fault.',
  });
}
