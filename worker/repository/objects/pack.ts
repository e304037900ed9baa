import { fatal } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { LruCache } from '../../primitives/lru.ts';
import type { Content } from '../../storage/volume.ts';
import { ByteReader } from './byte-reader.ts';
import type { ObjectHeader, ObjectType, RawObject } from './oid.ts';
import { PackIndex } from './pack-index.ts';
import { ownRoom, sharedRoom, type Room } from './room.ts';
import { inflateAt, inflateStart } from './zlib.ts';

const TYPES: readonly (ObjectType | undefined)[] = [undefined, 'commit', 'tree', 'blob', 'tag'];
const OFFSET_DELTA = 6;
export const REF_DELTA = 7;
export const PACK_HEADER = 12;
export const LONGEST_ENTRY_HEADER = 40;
/** Up to this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 48;

export interface Entry {
  readonly offset: number;
  /** Where the zlib stream starts, and how much it inflates to. */
  readonly data: number;
  readonly size: number;
  /** The object's type, or the offset of the object that this one is a delta on. */
  readonly base: ObjectType | number;
}

/** The objects of chains of deltas, as their neighbours in a chain are usually read next. */
const bases = new LruCache<number, RawObject>(24 * 1024 * 1024, ({ bytes }) => bytes.length + 200);
/** Every delta is inflated into this one buffer, since allocating would cost more than the inflating. */
const instructions = new ArrayBuffer(512 * 1024);
const deltaRoom: Room = (size) =>
  size <= instructions.byteLength ? new Uint8Array(instructions, 0, size) : ownRoom(size);
const opened = new WeakMap<Content, Pack>();
let serial = 0;

/** A pack, read in parts as objects are asked for. */
export class Pack {
  readonly index: PackIndex;
  /** Added to an offset, it gives a key in `bases` that no other pack has. */
  private readonly cacheKey = serial++ * 2 ** 36;

  static open(data: Content, index: Content): Pack {
    const known = opened.get(data);
    const pack = known?.sources[1] === index ? known : new Pack([data, index]);
    opened.set(data, pack);
    return pack;
  }

  private constructor(readonly sources: readonly [data: Content, index: Content]) {
    this.index = new PackIndex(sources[1].read(0, sources[1].size));
  }

  read(offset: number): RawObject {
    const deltas: Entry[] = [];
    let object = bases.get(this.cacheKey + offset);
    while (object === undefined) {
      const entry = this.entryAt(offset, deltas.length);
      if (typeof entry.base === 'string') {
        object = { type: entry.base, bytes: this.inflate(entry, roomFor(entry.base)) };
        if (deltas.length > 0) bases.set(this.cacheKey + offset, object);
      } else {
        deltas.push(entry);
        offset = entry.base;
        object = bases.get(this.cacheKey + offset);
      }
    }
    const { type } = object;
    for (let delta = deltas.pop(); delta; delta = deltas.pop()) {
      const bytes = applyDelta(object.bytes, this.inflate(delta, deltaRoom), delta.offset, roomFor(type));
      object = bases.set(this.cacheKey + delta.offset, { type, bytes });
    }
    return object;
  }

  /** An object's type and size, without inflating it. */
  header(offset: number): ObjectHeader {
    const entry = this.entryAt(offset, 0);
    if (typeof entry.base === 'string') return { type: entry.base, size: entry.size };
    const start = inflateStart(this.sources[0], entry.data, 20);
    const delta = new ByteReader(start, () => corrupt(offset));
    // A delta starts with the size of its base, and then that of its result.
    delta.sizeVarint();
    let base: Entry['base'] = entry.base;
    for (let depth = 1; typeof base === 'number'; depth++) base = this.entryAt(base, depth).base;
    return { type: base, size: delta.sizeVarint() };
  }

  entryAt(offset: number, depth = 0): Entry {
    if (depth > LIMITS.deltaDepth) throw limitExceeded('a chain of deltas', LIMITS.deltaDepth);
    if (!(offset >= PACK_HEADER && offset < this.sources[0].size)) throw corrupt(offset);
    return parseEntry(this.sources[0].read(offset, LONGEST_ENTRY_HEADER), offset, this.index);
  }

  private inflate(entry: Entry, room: Room): Uint8Array {
    const bytes = inflateAt(this.sources[0], entry.data, entry.size, room);
    if (bytes === undefined) throw corrupt(entry.offset);
    return bytes;
  }
}

function roomFor(type: ObjectType): Room {
  return type === 'commit' || type === 'tree' ? sharedRoom : ownRoom;
}

/** The header of the entry at `offset`, from its first bytes. `index` finds a base that is given by its id. */
export function parseEntry(start: Uint8Array, offset: number, index: Pick<PackIndex, 'find'>): Entry {
  const header = new ByteReader(start, () => corrupt(offset));
  // The first byte has a bit that says whether more follow, three for the kind, and the lowest four of the
  // size.
  const first = header.byte();
  const kind = (first >> 4) & 7;
  const size = (first & 15) + (first & 0x80 ? header.sizeVarint() * 16 : 0);
  let base: Entry['base'] | undefined = TYPES[kind];
  if (kind === OFFSET_DELTA) base = offset - header.offsetVarint();
  if (kind === REF_DELTA) base = index.find(header.oid());
  if (base === undefined) throw corrupt(offset);
  return { offset, data: offset + header.at, size, base };
}

/** Follows a delta's instructions, each of which copies from the base or inserts new bytes. */
export function applyDelta(base: Uint8Array, bytes: Uint8Array, offset: number, room = ownRoom): Uint8Array {
  const delta = new ByteReader(bytes, () => corrupt(offset));
  if (delta.sizeVarint() !== base.length) throw corrupt(offset);
  const size = delta.sizeVarint();
  if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
  if (size > delta.remaining * Math.max(base.length, 1)) throw corrupt(offset);
  const result = room(size);
  let length = 0;
  while (delta.remaining > 0) {
    const opcode = delta.byte();
    let source = bytes;
    let start = delta.at;
    let count = opcode;
    if (opcode & 0x80) {
      // A copy. Four bits say which bytes of the start follow, and three which of the count, where 0 means 64
      // KiB.
      source = base;
      start = sparseNumber(delta, opcode & 15);
      count = sparseNumber(delta, (opcode >> 4) & 7) || 0x10000;
    } else {
      // An insertion, of as many bytes as the opcode says.
      delta.skip(count);
    }
    if (count === 0 || start + count > source.length || length + count > size) throw corrupt(offset);
    if (count > SHORT_COPY) result.set(source.subarray(start, start + count), length);
    else for (let i = 0; i < count; i++) result[length + i] = source[start + i] ?? 0;
    length += count;
  }
  if (length !== size) throw corrupt(offset);
  return result;
}

/** A little-endian number of which only the bytes flagged in `present` are stored. */
function sparseNumber(delta: ByteReader, present: number): number {
  let value = 0;
  for (let factor = 1; present !== 0; present >>= 1, factor *= 256)
    if (present & 1) value += delta.byte() * factor;
  return value;
}

function corrupt(offset: number): Error {
  return fatal('corrupt-pack', `packed object at offset ${offset} is corrupt`, {
    hint: 'Run `git fsck` to list all damage.',
  });
}
