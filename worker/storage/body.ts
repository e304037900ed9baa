import { defined } from '../primitives/errors.ts';
import { LruCache } from '../primitives/lru.ts';
import type { Content } from './volume.ts';

/** A run of stored bytes. Versions of a file share the chunks that they have in common. */
export class Chunk {
  /** How many files in the tree, and how many entries of the history, need this chunk. */
  treeHolders = 0;
  historyHolders = 0;
  /** The body that was last seen to end with this chunk. */
  endOf: Body | undefined = undefined;

  constructor(
    readonly id: number,
    readonly size: number,
    /** Where the bytes are. Compaction moves them. */
    public segment: Content,
    public offset: number,
    /** Whether its segment is gone, and with it its size. */
    readonly isLost = false,
  ) {}

  read(): Uint8Array {
    return this.segment.read(this.offset, this.size);
  }
}

/** Bodies this large are worth keeping whole: the index, say, which each command reads and replaces. */
const WORTH_CACHING_BYTES = 32 * 1024;
const recent = new LruCache<Body, Uint8Array>(32 * 1024 * 1024, (bytes) => bytes.length);

/** The bytes of a file. They are in memory until they are saved, and in chunks from then on. */
export class Body implements Content {
  private constructor(
    readonly size: number,
    private unsaved: Uint8Array | undefined,
    public chunks: readonly Chunk[] | undefined,
  ) {}

  static of(bytes: Uint8Array): Body {
    return new Body(bytes.length, bytes, undefined);
  }

  /** The same object for the same chunks, so that what was parsed from a file outlives a catch-up. */
  static stored(chunks: readonly Chunk[]): Body {
    const last = chunks.at(-1);
    const known = last?.endOf;
    if (known?.chunks?.length === chunks.length && known.chunks.every((chunk, i) => chunk === chunks[i]))
      return known;
    const size = chunks.reduce((sum, chunk) => sum + chunk.size, 0);
    const body = new Body(size, undefined, chunks);
    if (last) last.endOf = body;
    return body;
  }

  read(offset: number, length: number): Uint8Array {
    const whole = this.unsaved ?? (this.size >= WORTH_CACHING_BYTES ? recent.get(this) : undefined);
    if (whole) return whole.subarray(offset, offset + length);
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return new Uint8Array(0);
    const bytes = readChunks(defined(this.chunks), offset, end);
    return bytes.length === this.size ? this.cache(bytes) : bytes;
  }

  /** Lets go of the bytes, now that `chunks` are stored. */
  markSaved(): void {
    if (this.unsaved) this.cache(this.unsaved);
    this.unsaved = undefined;
    const last = this.chunks?.at(-1);
    if (last) last.endOf = this;
  }

  /** For a version that has been replaced, which only an undo would read again. */
  uncache(): void {
    recent.delete(this);
  }

  private cache(bytes: Uint8Array): Uint8Array {
    return bytes.length >= WORTH_CACHING_BYTES ? recent.set(this, bytes) : bytes;
  }
}

function readChunks(chunks: readonly Chunk[], start: number, end: number): Uint8Array {
  // Nothing tells where the bytes after a lost chunk belong, so reading any of them fails as that does.
  chunks.find((chunk) => chunk.isLost)?.read();
  let bytes: Uint8Array | undefined;
  let chunkStart = 0;
  for (const chunk of chunks) {
    const from = Math.max(start, chunkStart);
    const to = Math.min(end, chunkStart + chunk.size);
    if (from < to) {
      const part = chunk.segment.read(chunk.offset + from - chunkStart, to - from);
      if (to - from === end - start) return part;
      bytes ??= new Uint8Array(end - start);
      bytes.set(part, from - start);
    }
    chunkStart += chunk.size;
  }
  return defined(bytes);
}
