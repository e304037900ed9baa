import { defined } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import type { Pacer } from '../../repository/long-read.ts';
import { ByteReader } from '../../repository/objects/byte-reader.ts';
import type { ObjectType, RawObject } from '../../repository/objects/oid.ts';
import { applyDelta, parseEntry } from '../../repository/objects/pack.ts';
import type { Content } from '../../storage/volume.ts';
import type { Instance } from '../instance.ts';
import { ObjectCache, type Held } from './cache.ts';
import { damaged } from './damage.ts';
import type { Entries } from './entries.ts';
import { HashThreads } from './hash-threads.ts';
import { Inflater, SPARE_BYTES } from './inflater.ts';
import { LinkCollector } from './links.ts';
import { Rereader } from './rereader.ts';
import { Sha1 } from './sha1.ts';
import { WaitingDeltas } from './waiting.ts';

/** What a delta builds on: an earlier entry, or whichever has the id of this number. */
export type Base = { readonly entry: number } | { readonly id: number };

/**
 * Turns a pack's entries into objects, and gives each its id. A delta whose base is in the cache is resolved as it
 * comes. Any other waits for the end of the pack, and is then read again.
 */
export class Resolver {
  readonly cache: ObjectCache;
  readonly links: LinkCollector;
  readonly threads: HashThreads;
  readonly waiting: WaitingDeltas;
  deltas = 0;
  resolvedDeltas = 0;
  /** Whether a blob can do without its id for a while, and so may be hashed on another thread. */
  private idsMayLag = true;
  private hasOffsetDeltas = false;
  private readonly hash: Sha1;
  private readonly inflater: Inflater;

  constructor(
    private readonly instance: Instance,
    private readonly entries: Entries,
  ) {
    this.cache = new ObjectCache(instance);
    this.links = new LinkCollector(entries);
    this.threads = new HashThreads(instance.module, (entry, ids, at) => this.setId(entry, ids, at));
    this.waiting = new WaitingDeltas(entries);
    this.hash = new Sha1(instance);
    this.inflater = new Inflater(instance);
  }

  /** Takes over an object's content. */
  addObject(entry: number, type: ObjectType, object: Held): void {
    this.entries.setType(entry, type);
    const bytes = this.cache.bytesOf(object);
    const isHandedOn = type === 'blob' && this.idsMayLag && this.threads.offer(entry, bytes);
    if (!isHandedOn) this.hashHere(entry, type, object);
    if (type !== 'blob') this.links.add(entry, type, bytes);
    this.cache.add(entry, object);
  }

  /** For a blob that was too large to keep, and has gone through `hash`. */
  addLargeBlob(entry: number, hash: Sha1): void {
    this.entries.setType(entry, 'blob');
    this.identify(entry, hash);
  }

  /** For any other object that was too large to keep. */
  addLargeObject(entry: number, type: ObjectType, pack: Content): void {
    this.addObject(entry, type, this.inflate(entry, new Rereader(pack, this.entries)));
  }

  /** For an object from outside the pack, which has been given an entry at its end. */
  addBase(entry: number, { type, bytes }: RawObject): void {
    const object = this.cache.allocate(bytes.length);
    this.cache.bytesOf(object).set(bytes);
    this.addObject(entry, type, object);
  }

  /** Takes over a delta's instructions, unless they were too large to keep. */
  addDelta(entry: number, base: Base, delta: Held | undefined): void {
    this.deltas++;
    // A server that names all bases by their ids would otherwise have nearly every delta wait.
    this.hasOffsetDeltas ||= 'entry' in base;
    this.idsMayLag = this.hasOffsetDeltas;
    const baseEntry = 'entry' in base ? base.entry : this.entries.withId(base.id);
    const source = baseEntry === undefined ? undefined : this.cache.get(baseEntry);
    if (baseEntry !== undefined && source && delta) return this.resolve(entry, baseEntry, source, delta);
    if (delta) this.cache.free(delta);
    if (baseEntry !== undefined) this.waiting.addOnEntry(entry, baseEntry);
    else if ('id' in base) this.waiting.addOnId(entry, base.id);
  }

  /** Resolves all waiting deltas that lead back to a whole object. Afterwards every resolved entry has its id. */
  async resolveWaiting(pack: Content, pacer: Pacer): Promise<void> {
    const { entries, waiting } = this;
    const stored = new Rereader(pack, entries);
    await this.awaitIds(stored);
    const order = waiting.plan();
    this.idsMayLag = !waiting.needsIds;
    for await (const batch of stored.inBatches(order, pacer)) {
      const pending = batch.filter((entry) => entries.typeOf(entry) === undefined).reverse();
      for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
        const base = entries.bases.get(entry);
        this.resolve(entry, base, this.load(base, stored), this.inflate(entry, stored));
        for (const delta of waiting.takeOn(entry)) pending.push(delta);
        if (pacer.isDue) await pacer.pause();
      }
    }
    await this.awaitIds(stored);
  }

  private async awaitIds(stored: Rereader): Promise<void> {
    for (const entry of await this.threads.settle()) this.hashHere(entry, 'blob', this.load(entry, stored));
  }

  private hashHere(entry: number, type: ObjectType, { pointer, size }: Held): void {
    this.hash.beginObject(type, size);
    this.hash.add(pointer, size);
    this.identify(entry, this.hash);
  }

  private resolve(entry: number, base: number, source: Held, delta: Held): void {
    const { entries } = this;
    const depth = entries.depths.get(base) + 1;
    if (depth > LIMITS.deltaDepth) throw limitExceeded('a chain of deltas', LIMITS.deltaDepth);
    entries.depths.set(entry, depth);
    entries.bases.set(entry, base);
    this.addObject(entry, defined(entries.typeOf(base)), this.apply(entry, source, delta));
    this.resolvedDeltas++;
  }

  /** Ends a hash, and takes it as the entry's id. */
  private identify(entry: number, hash: Sha1): void {
    hash.end();
    this.setId(entry, this.instance.view, hash.result);
  }

  private setId(entry: number, source: DataView, at: number): void {
    this.entries.setId(entry, this.entries.ids.numberOf(source, at));
  }

  /** The object of an entry that has been resolved. It is made again if it has left the cache. */
  private load(entry: number, stored: Rereader): Held {
    const { cache, entries } = this;
    const chain: number[] = [];
    let object = cache.get(entry);
    while (object === undefined && entries.depths.get(entry) > 0) {
      chain.push(entry);
      entry = entries.bases.get(entry);
      object = cache.get(entry);
    }
    if (object === undefined) {
      object = this.inflate(entry, stored);
      cache.add(entry, object);
    }
    for (const delta of chain.reverse()) {
      object = this.apply(delta, object, this.inflate(delta, stored));
      cache.add(delta, object);
    }
    return object;
  }

  /** Makes a delta's result, and frees the delta. */
  private apply(entry: number, source: Held, delta: Held): Held {
    const { cache } = this;
    const offset = this.entries.offsets.get(entry);
    const sizes = new ByteReader(cache.bytesOf(delta), () =>
      damaged(`the delta at offset ${offset} is cut short`),
    );
    // The size of the base comes before that of the result.
    sizes.sizeVarint();
    const result = cache.allocate(sizes.sizeVarint());
    applyDelta(cache.bytesOf(source), cache.bytesOf(delta), offset, () => cache.bytesOf(result));
    cache.free(delta);
    return result;
  }

  /** The content of an entry whose stream has been checked. */
  private inflate(entry: number, stored: Rereader): Held {
    const { cache, inflater } = this;
    const offset = this.entries.offsets.get(entry);
    const bytes = stored.read(entry);
    const { data, size } = parseEntry(bytes, offset, { find: () => 0 });
    const stream = bytes.subarray(data - offset);
    const input = cache.allocate(stream.length);
    const output = cache.allocate(size);
    cache.bytesOf(input).set(stream);
    inflater.begin();
    const hasEnded = inflater.step(input.pointer, input.size, output.pointer, size + SPARE_BYTES);
    if (!hasEnded || inflater.written !== size)
      throw damaged(`the object at offset ${offset} does not inflate`);
    cache.free(input);
    return output;
  }
}
