import { fromHex, viewOf } from '../../primitives/bytes.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import type { Pacer } from '../../repository/long-read.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { LONGEST_ENTRY_HEADER, PACK_HEADER, parseEntry, type Entry } from '../../repository/objects/pack.ts';
import type { Instance } from '../instance.ts';
import { CACHE_BYTES, type Held } from './cache.ts';
import type { Cursor } from './cursor.ts';
import { damaged } from './damage.ts';
import type { Entries } from './entries.ts';
import type { PackSource } from './incoming.ts';
import { Inflater, SPARE_BYTES } from './inflater.ts';
import type { Base, Resolver } from './resolver.ts';
import { Sha1 } from './sha1.ts';

const SIGNATURE = 0x5041434b;
const VERSIONS = [2, 3];
/** A larger entry passes through a buffer, so a header that lies about its size costs no memory. */
const LARGEST_KEPT = CACHE_BYTES / 4;
const BUFFER_BYTES = 1024 * 1024;

/** Reads a pack's header, and gives the number of its entries. */
export async function readPackHeader(cursor: Cursor): Promise<number> {
  if (!(await cursor.fill(PACK_HEADER))) throw damaged('it ends within its header');
  const header = viewOf(cursor.peek(PACK_HEADER));
  if (header.getUint32(0) !== SIGNATURE) throw damaged('it does not start as a pack does');
  if (!VERSIONS.includes(header.getUint32(4))) throw damaged('its version is unknown');
  const count = header.getUint32(8);
  if (count > LIMITS.packObjects) throw limitExceeded('the number of objects in a pack', LIMITS.packObjects);
  cursor.pass(PACK_HEADER);
  return count;
}

/** Reads a pack's entries in order, as they arrive, and hands each to a resolver. */
export class Scanner {
  private readonly inflater: Inflater;
  private readonly hash: Sha1;
  /** The id that the present entry gives for its base, if any. */
  private baseOid: Oid | undefined;
  private readonly baseNoter = {
    find: (oid: Oid): number => {
      this.baseOid = oid;
      return 0;
    },
  };

  constructor(
    instance: Instance,
    private readonly source: PackSource,
    private readonly cursor: Cursor,
    private readonly entries: Entries,
    private readonly resolver: Resolver,
    private readonly pacer: Pacer,
  ) {
    this.inflater = new Inflater(instance);
    this.hash = new Sha1(instance);
  }

  async scan(count: number): Promise<void> {
    const { cursor, entries, pacer, resolver } = this;
    while (entries.count < count) {
      if (pacer.isDue) await this.pause();
      if (cursor.available < LONGEST_ENTRY_HEADER) await cursor.fill(LONGEST_ENTRY_HEADER);
      const header = this.readEntryHeader();
      if (header.size > LARGEST_KEPT) {
        await this.scanLarge(header);
        continue;
      }
      const content = resolver.cache.allocate(header.size);
      for (let written = 0; !this.inflateInto(content, written, header); await this.waitForMore()) {
        written += this.inflater.written;
      }
      const entry = entries.add(header.offset, cursor.offset, cursor.crc);
      if (typeof header.base === 'string') resolver.addObject(entry, header.base, content);
      else resolver.addDelta(entry, this.baseOf(header.offset, header.base), content);
    }
  }

  /** Refuses an object that is past the limit, before any time is spent on inflating it. */
  private readEntryHeader(): Entry {
    const { cursor } = this;
    if (cursor.available === 0) throw damaged('it is cut short');
    this.baseOid = undefined;
    const header = parseEntry(cursor.peek(LONGEST_ENTRY_HEADER), cursor.offset, this.baseNoter);
    const { size } = header;
    if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
    cursor.crc = 0;
    cursor.pass(header.data - header.offset);
    this.inflater.begin();
    return header;
  }

  /** Inflates what is available, behind the bytes that are there. True if that was all. */
  private inflateInto({ pointer, size }: Held, written: number, header: Entry): boolean {
    return this.inflate(pointer + written, size - written + SPARE_BYTES, size - written, header);
  }

  /** `left` is how much of the entry's size is yet to come. */
  private inflate(output: number, room: number, left: number, { offset }: Entry): boolean {
    const { cursor, inflater } = this;
    const hasEnded = inflater.step(cursor.pointer, cursor.available, output, room);
    cursor.pass(inflater.consumed);
    const isWrongSize = hasEnded ? inflater.written !== left : inflater.written > left;
    if (isWrongSize) throw damaged(`the object at offset ${offset} is not of the size that it claims`);
    return hasEnded;
  }

  private async scanLarge(header: Entry): Promise<void> {
    const { cursor, hash, inflater, pacer, resolver } = this;
    const buffer = resolver.cache.allocate(BUFFER_BYTES);
    hash.beginObject('blob', header.size);
    for (let left = header.size, hasEnded = false; !hasEnded; left -= inflater.written) {
      if (pacer.isDue) await this.pause();
      if (cursor.available === 0) await this.waitForMore();
      hasEnded = this.inflate(buffer.pointer, buffer.size, left, header);
      if (header.base === 'blob') hash.add(buffer.pointer, inflater.written);
    }
    resolver.cache.free(buffer);

    const entry = this.entries.add(header.offset, cursor.offset, cursor.crc);
    if (typeof header.base === 'number')
      resolver.addDelta(entry, this.baseOf(header.offset, header.base), undefined);
    else if (header.base === 'blob') resolver.addLargeBlob(entry, hash);
    else resolver.addLargeObject(entry, header.base, this.source.body());
  }

  private async pause(): Promise<void> {
    await this.source.backlog;
    await this.pacer.pause();
  }

  private async waitForMore(): Promise<void> {
    if (!(await this.cursor.fill(this.cursor.available + 1))) throw damaged('it is cut short');
  }

  private baseOf(offset: number, baseOffset: number): Base {
    const { baseOid, entries } = this;
    if (baseOid !== undefined) return { id: entries.ids.numberOf(viewOf(fromHex(baseOid)), 0) };
    const entry = baseOffset < offset ? entries.startingAt(baseOffset) : undefined;
    if (entry === undefined) throw damaged(`the delta at offset ${offset} has no base`);
    return { entry };
  }
}
