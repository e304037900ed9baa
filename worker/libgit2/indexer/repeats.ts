import { concatBytes } from '../../primitives/bytes.ts';
import { defined } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { inflateInto } from '../../repository/objects/inflate.ts';
import { hashObject, type Oid, type RawObject } from '../../repository/objects/oid.ts';
import { encodeEntryHeader, entryCount, packWith } from '../../repository/objects/pack-writer.ts';
import { applyDelta, PACK_HEADER, parseEntry, type Entry } from '../../repository/objects/pack.ts';
import { damaged, missingBase } from './damage.ts';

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

/** A pack that holds each object of a checked one once, and every base before its deltas. It is slow, and seldom needed. */
export function withoutRepeats(pack: Uint8Array): Uint8Array {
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
