import type { Invocation } from '../../repository/invocation.ts';
import { Pacer } from '../../repository/long-read.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { OID_BYTES } from '../../repository/objects/oid.ts';
import { encodeEntry } from '../../repository/objects/pack-writer.ts';
import { Body } from '../../storage/body.ts';
import { contentOf } from '../../storage/files.ts';
import type { Instance } from '../instance.ts';
import { Cursor } from './cursor.ts';
import { missingBase } from './damage.ts';
import { Entries } from './entries.ts';
import type { PackSource } from './incoming.ts';
import type { PackLinks } from './links.ts';
import { Resolver } from './resolver.ts';
import { readPackHeader, Scanner } from './scanner.ts';
import { Sha1 } from './sha1.ts';
import { withEntries } from './thin-pack.ts';

/** A pack that has been checked, and its `.idx` file. */
export interface IndexedPack {
  readonly data: Body;
  readonly index: Uint8Array;
  readonly objects: number;
  readonly links: PackLinks;
}

/** Who hears of the indexer's progress, and can stop it. */
export type Onlooker = Partial<Pick<Invocation, 'progress' | 'signal'>>;
/** Where the bases of a thin pack are. */
export type BaseSource = Pick<Objects, 'has' | 'read'>;

/** Each pause leaves the thread idle for a moment, and a large pack has thousands. */
const SLICE_MS = 10;
const REPORT_INTERVAL_MS = 50;

/** Checks and indexes one pack, in an instance of libgit2 of its own. docs/libgit2.md tells how. */
export class Indexer {
  private phase: 'Receiving objects' | 'Resolving deltas' = 'Receiving objects';
  private reportedAt = -Infinity;
  private readonly entries: Entries;
  private readonly resolver: Resolver;
  private readonly pacer: Pacer;
  private data = Body.of(new Uint8Array(0));

  /** Reads a pack to its end, and resolves all deltas that need nothing from outside it. */
  static async read(instance: Instance, source: PackSource, onlooker: Onlooker): Promise<Indexer> {
    const cursor = new Cursor(instance, source);
    const indexer = new Indexer(instance, source, await readPackHeader(cursor), onlooker);
    await indexer.readEntries(cursor).finally(() => indexer.resolver.threads.stop());
    return indexer;
  }

  private constructor(
    private readonly instance: Instance,
    private readonly source: PackSource,
    private readonly announced: number,
    private readonly onlooker: Onlooker,
  ) {
    this.entries = new Entries(announced);
    this.resolver = new Resolver(instance, this.entries);
    this.pacer = new Pacer({ signal: onlooker.signal }, SLICE_MS);
    this.pacer.beforePause = () => {
      if (performance.now() - this.reportedAt >= REPORT_INTERVAL_MS) this.report();
    };
  }

  /** Whether some deltas build on objects that are not in the pack. */
  get isThin(): boolean {
    return this.resolver.resolvedDeltas < this.resolver.deltas;
  }

  /** Git takes a pack that holds an object twice, but not every command can work with one. */
  get hasRepeats(): boolean {
    return this.entries.hasRepeats;
  }

  /** Adds to the pack the objects that its deltas build on. */
  async addBases(objects: BaseSource | undefined): Promise<void> {
    const { entries, instance, resolver } = this;
    const added: Uint8Array[] = [];
    let end = this.data.size - OID_BYTES;
    try {
      for (const oid of resolver.waiting.missingBases) {
        if (!objects?.has(oid)) continue;
        const base = objects.read(oid);
        const stored = encodeEntry({ type: base.type }, base.bytes, 1);
        resolver.addBase(entries.add(end, end + stored.length, this.crcOf(stored)), base);
        added.push(stored);
        end += stored.length;
        if (this.pacer.isDue) await this.pacer.pause();
      }
      this.data = withEntries(this.data, added, new Sha1(instance));
      await resolver.resolveWaiting(this.data, this.pacer);
    } finally {
      resolver.threads.stop();
    }
    if (this.isThin) throw missingBase(resolver.waiting.missingBases[0]);
    this.report();
  }

  /** Call it once the pack is not thin. */
  result(): IndexedPack {
    const { data, entries } = this;
    const index = entries.encodeIndex();
    const checksumAt = index.length - OID_BYTES;
    index.set(data.read(data.size - OID_BYTES, OID_BYTES), checksumAt - OID_BYTES);
    index.set(new Sha1(this.instance).of(contentOf(index.subarray(0, checksumAt))), checksumAt);
    return { data, index, objects: entries.count, links: this.resolver.links.result() };
  }

  private async readEntries(cursor: Cursor): Promise<void> {
    const { instance, source, entries, resolver, pacer } = this;
    this.report();
    await new Scanner(instance, source, cursor, entries, resolver, pacer).scan(this.announced);
    await cursor.checkTrailer();
    this.report();
    this.data = source.body();
    this.phase = 'Resolving deltas';
    await resolver.resolveWaiting(this.data, pacer);
    this.report();
  }

  private crcOf(bytes: Uint8Array): number {
    const { instance } = this;
    const copy = instance.put(bytes);
    const crc = instance.c.crc32(0, copy, bytes.length);
    instance.c.free(copy);
    return crc;
  }

  private report(): void {
    const { phase, resolver } = this;
    this.reportedAt = performance.now();
    const counts =
      phase === 'Receiving objects'
        ? { loaded: this.entries.count, total: this.announced, bytes: this.source.size }
        : { loaded: resolver.resolvedDeltas, total: resolver.deltas };
    if (counts.total > 0) this.onlooker.progress?.({ phase, ...counts, unit: 'objects' });
  }
}
