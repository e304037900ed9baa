import { defined } from '../../primitives/errors.ts';
import type { Pacer } from '../../repository/long-read.ts';
import type { Content } from '../../storage/volume.ts';
import type { Entries } from './entries.ts';

const BATCH_BYTES = 32 * 1024 * 1024;
/** Batches grow with a very large pack, so that it is gone through no more often than this. */
const MOST_BATCHES = 8;
const SPAN_BYTES = 2 * 1024 * 1024;

/**
 * Reads entries a second time. A stored pack takes a millisecond for each jump, so entries are fetched in batches,
 * each in one pass from start to end.
 */
export class Rereader {
  private fetched = new Uint8Array(0);
  private readonly starts = new Map<number, number>();

  constructor(
    private readonly pack: Content,
    private readonly entries: Entries,
  ) {}

  /** An entry as it is in the pack. One that was not fetched is read by itself. */
  read(entry: number): Uint8Array {
    const start = this.starts.get(entry);
    const length = this.lengthOf(entry);
    if (start === undefined) return this.pack.read(this.entries.offsets.get(entry), length);
    return this.fetched.subarray(start, start + length);
  }

  /** Gives the entries in runs. Each has been fetched, and stays so until the next is asked for. */
  async *inBatches(order: readonly number[], pacer: Pacer): AsyncGenerator<number[]> {
    const total = order.reduce((sum, entry) => sum + this.lengthOf(entry), 0);
    this.fetched = new Uint8Array(Math.min(total, Math.max(BATCH_BYTES, Math.ceil(total / MOST_BATCHES))));
    for (let from = 0, to = 0; from < order.length; from = to) {
      for (let bytes = 0; to < order.length; to++) {
        bytes += this.lengthOf(defined(order[to]));
        if (bytes > this.fetched.length && to > from) break;
      }
      const batch = order.slice(from, to);
      await this.fetch(batch, pacer);
      yield batch;
    }
    this.starts.clear();
    // Where the platform can, this frees the memory without waiting for a collection.
    (this.fetched.buffer as Partial<ArrayBuffer>).transfer?.(0);
  }

  private async fetch(batch: readonly number[], pacer: Pacer): Promise<void> {
    this.starts.clear();
    let span: Uint8Array = new Uint8Array(0);
    let spanOffset = 0;
    let used = 0;
    for (const entry of Uint32Array.from(batch).sort()) {
      const offset = this.entries.offsets.get(entry);
      const length = this.lengthOf(entry);
      if (length > SPAN_BYTES) continue;
      if (offset + length > spanOffset + span.length) {
        if (pacer.isDue) await pacer.pause();
        span = this.pack.read(offset, SPAN_BYTES);
        spanOffset = offset;
      }
      this.fetched.set(span.subarray(offset - spanOffset, offset - spanOffset + length), used);
      this.starts.set(entry, used);
      used += length;
    }
  }

  private lengthOf(entry: number): number {
    const { offsets } = this.entries;
    return offsets.get(entry + 1) - offsets.get(entry);
  }
}
