import { defined } from '../primitives/errors.ts';
import { LruCache } from '../primitives/lru.ts';
import { Concatenation } from './concatenation.ts';
import type { Content } from './volume.ts';

/** A run of stored bytes. Versions of a file share the chunks that they have in common. */
export class Chunk implements Content {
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

  read(offset = 0, length = this.size): Uint8Array {
    return this.segment.read(this.offset + offset, length);
  }
}

/** Bodies this large are worth keeping whole: the index, say, which each command reads and replaces. */
const WORTH_CACHING_BYTES = 32 * 1024;
/** A smaller body is not kept in parts, so that it can stay in the cache. */
const WORTH_JOINING_BYTES = 16 * 1024 * 1024;
const recent = new LruCache<Body, Uint8Array>(32 * 1024 * 1024, (bytes) => bytes.length);

/** The bytes of a file. They are in memory until they are saved, and in chunks from then on. */
export class Body implements Content {
  /** What it was joined from, until it is saved. */
  private joined: Concatenation<Body> | undefined = undefined;
  private layout: Concatenation<Chunk> | undefined = undefined;

  private constructor(
    readonly size: number,
    private unsaved: Uint8Array | undefined,
    public chunks: readonly Chunk[] | undefined,
  ) {}

  static of(bytes: Uint8Array): Body {
    return new Body(bytes.length, bytes, undefined);
  }

  /** Bodies end to end. It is stored as their chunks, so those that are stored already are not written again. */
  static joined(parts: readonly Body[]): Body {
    const joined = new Concatenation(parts);
    if (joined.size < WORTH_JOINING_BYTES) return Body.of(joined.read(0, joined.size));
    const body = new Body(joined.size, undefined, undefined);
    body.joined = joined;
    return body;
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

  get parts(): readonly Body[] | undefined {
    return this.joined?.parts;
  }

  read(offset: number, length: number): Uint8Array {
    if (this.joined) return this.joined.read(offset, length);
    const whole = this.unsaved ?? (this.size >= WORTH_CACHING_BYTES ? recent.get(this) : undefined);
    if (whole) return whole.subarray(offset, offset + length);
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return new Uint8Array(0);
    const bytes = this.readChunks(offset, end - offset);
    return bytes.length === this.size ? this.cache(bytes) : bytes;
  }

  /** Bodies that make up a range of this one. The parts that lie wholly in it are not read. */
  partsBetween(from: number, to: number): Body[] {
    const found: Body[] = [];
    let offset = 0;
    for (const part of this.parts ?? [this]) {
      const start = Math.max(from - offset, 0);
      const length = Math.min(to - offset, part.size) - start;
      if (length > 0) found.push(length === part.size ? part : Body.of(part.read(start, length)));
      offset += part.size;
    }
    return found;
  }

  /** Lets go of the bytes, now that `chunks` are stored. */
  markSaved(): void {
    if (this.unsaved) this.cache(this.unsaved);
    this.unsaved = undefined;
    this.joined = undefined;
    const last = this.chunks?.at(-1);
    if (last) last.endOf = this;
  }

  /** For a version that has been replaced, which only an undo would read again. */
  uncache(): void {
    recent.delete(this);
  }

  private readChunks(offset: number, length: number): Uint8Array {
    const chunks = defined(this.chunks);
    if (chunks.length === 1) return defined(chunks[0]).read(offset, length);
    if (this.layout?.parts !== chunks) {
      // Nothing tells where the bytes after a lost chunk belong, so reading any of them fails as that does.
      chunks.find((chunk) => chunk.isLost)?.read();
      this.layout = new Concatenation(chunks);
    }
    return this.layout.read(offset, length);
  }

  private cache(bytes: Uint8Array): Uint8Array {
    if (bytes.length < WORTH_CACHING_BYTES) return bytes;
    // A view keeps all of its buffer in memory.
    return recent.set(this, bytes.buffer.byteLength > 8 * bytes.length ? bytes.slice() : bytes);
  }
}
