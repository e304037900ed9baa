import { concatBytes } from '../primitives/bytes.ts';
import { defined } from '../primitives/errors.ts';
import { LruCache } from '../primitives/lru.ts';
import type { Content } from './volume.ts';

/** A read costs about a millisecond to begin, and as much again for every 500 KB. */
const WINDOW_BYTES = 256 * 1024;
const MOST_WINDOWS_A_READ = 16;
/** How many windows are read ahead for each one that is cached just before the wanted one. */
const READ_AHEAD = 3;
const CACHE_BYTES = 48 * 1024 * 1024;

/** Windows that were fetched together. They stay in one buffer, as copying them apart would slow a long walk. */
interface Stretch {
  readonly start: number;
}

/** Undefined is never cached. It stands for a window that has not been fetched. */
const cache = new LruCache<Stretch | undefined, Uint8Array>(CACHE_BYTES, (bytes) => bytes.length);

/** Content that is slow to reach. It is read in aligned windows, which all contents keep in one bounded cache. */
export class WindowedContent implements Content {
  /** For each window, the stretch in which it was last fetched. That may have left the cache. */
  private readonly stretches: Stretch[] = [];

  constructor(
    readonly size: number,
    private readonly fetch: (offset: number, length: number) => Uint8Array,
  ) {}

  read(offset: number, length: number): Uint8Array {
    const wanted = Math.min(length, this.size - offset);
    if (wanted <= 0) return new Uint8Array(0);
    // A long read would only push out windows that are wanted again.
    if (wanted > 3 * WINDOW_BYTES) return this.fetch(offset, wanted);
    const first = this.readInStretch(offset, wanted);
    // Only a file on a disk that has shrunk gives nothing.
    if (first.length === wanted || first.length === 0) return first;
    return concatBytes([first, this.read(offset + first.length, wanted - first.length)]);
  }

  /** Gives back its room in the cache. */
  uncache(): void {
    for (const stretch of this.stretches) cache.delete(stretch);
  }

  /** The bytes from `offset` on, as far as they lie in one stretch. */
  private readInStretch(offset: number, most: number): Uint8Array {
    const window = Math.floor(offset / WINDOW_BYTES);
    const bytes = cache.get(this.stretches[window]) ?? this.fetchStretch(window);
    const from = offset - defined(this.stretches[window]).start;
    return bytes.subarray(from, from + most);
  }

  /**
   * Reads a window, and more after it where those just before it are cached. So a walk through a pack, whose commits
   * and trees lie in the order of their age, needs few reads, and a single look needs only a short one.
   */
  private fetchStretch(window: number): Uint8Array {
    const isCached = (distance: number): boolean => cache.has(this.stretches[window + distance]);
    let count = 1;
    while (count < MOST_WINDOWS_A_READ && isCached(-Math.ceil(count / READ_AHEAD)) && !isCached(count))
      count++;
    const start = window * WINDOW_BYTES;
    const bytes = this.fetch(start, Math.min(count * WINDOW_BYTES, this.size - start));
    const stretch = { start };
    for (let at = 0; at < count; at++) this.stretches[window + at] = stretch;
    return cache.set(stretch, bytes);
  }
}
