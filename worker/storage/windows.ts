import { LruCache } from '../primitives/lru.ts';
import type { Content } from './volume.ts';

/** A read costs about a millisecond to begin, and as much again for every 500 KB. */
const WINDOW_BYTES = 256 * 1024;
const MOST_WINDOWS_A_READ = 8;
const CACHE_BYTES = 48 * 1024 * 1024;
/** Room for the windows of the largest content in one number, beside the content's serial. */
const WINDOWS_PER_CONTENT = 2 ** 20;

const windows = new LruCache<number, Uint8Array>(CACHE_BYTES, (window) => window.length);
let serials = 0;

/** Content that is slow to reach. It is read in aligned windows, which all contents keep in one bounded cache. */
export class WindowedContent implements Content {
  private readonly firstKey = serials++ * WINDOWS_PER_CONTENT;

  constructor(
    readonly size: number,
    private readonly fetch: (offset: number, length: number) => Uint8Array,
  ) {}

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return new Uint8Array(0);
    const first = Math.floor(offset / WINDOW_BYTES);
    const last = Math.floor((end - 1) / WINDOW_BYTES);
    const start = offset - first * WINDOW_BYTES;
    if (first === last) return this.window(first).subarray(start, start + end - offset);
    // A long read would only push out windows that are wanted again.
    if (last - first > 2) return this.fetch(offset, end - offset);

    const bytes = new Uint8Array(end - offset);
    for (let index = first, at = 0; index <= last; index++) {
      const from = index === first ? start : 0;
      const part = this.window(index).subarray(from, from + bytes.length - at);
      bytes.set(part, at);
      at += part.length;
    }
    return bytes;
  }

  /** Gives back its room in the cache. */
  uncache(): void {
    for (let index = 0; index * WINDOW_BYTES < this.size; index++) windows.delete(this.firstKey + index);
  }

  private window(index: number): Uint8Array {
    return windows.get(this.firstKey + index) ?? this.readAhead(index);
  }

  /**
   * Reads a window, and as many after it as are cached just before it. So a walk through a pack, whose commits and
   * trees lie in the order of their age, needs few reads, and a single look needs only a short one.
   */
  private readAhead(index: number): Uint8Array {
    const key = this.firstKey + index;
    let count = 1;
    while (count < MOST_WINDOWS_A_READ && windows.has(key - count) && !windows.has(key + count)) count++;
    const start = index * WINDOW_BYTES;
    const bytes = this.fetch(start, Math.min(count * WINDOW_BYTES, this.size - start));
    if (bytes.length <= WINDOW_BYTES) return windows.set(key, bytes);
    // These are copies, so that each window frees its memory when it leaves.
    for (let at = WINDOW_BYTES; at < bytes.length; at += WINDOW_BYTES)
      windows.set(key + at / WINDOW_BYTES, bytes.slice(at, at + WINDOW_BYTES));
    return windows.set(key, bytes.slice(0, WINDOW_BYTES));
  }
}
