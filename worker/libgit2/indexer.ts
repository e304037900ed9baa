import { concatBytes, viewOf } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../primitives/limits.ts';
import type { Progress } from '../repository/invocation.ts';
import { LONGEST_ENTRY_HEADER, PACK_HEADER, parseEntry } from '../repository/objects/pack.ts';
import { INDEXER_OFFSET_FIELD, SETTINGS } from './wasm-layout.ts';
import { explainCrash, type Instance, type Pointer } from './instance.ts';

/** A pack that has been checked, and its `.idx` file. */
export interface IndexedPack {
  readonly data: Uint8Array<ArrayBuffer>;
  readonly index: Uint8Array<ArrayBuffer>;
  readonly objects: number;
}

const DIRECTORY = '/incoming';
const BLOCK_BYTES = 1024 * 1024;
const WINDOW_BYTES = 512 * 1024;
const MAPPED_BYTES = 8 * 1024 * 1024;
/** Stands in for the index that is yet to be made. Chains through ids are measured when they are read. */
const NO_INDEX = { find: () => 0 };
const PROGRESS_STEPS = 100;
/** `git_indexer_progress`. */
const Counts = { total: 0, indexed: 4, received: 8, deltas: 16, resolved: 20, bytes: 28 } as const;

/**
 * Checks and indexes a self-contained pack as it arrives, in an instance of its own. The pack stays outside
 * libgit2's memory, which sees it through small windows.
 */
export class Indexer {
  private readonly blocks: Uint8Array[] = [];
  private size = 0;
  private appended = 0;
  /** Where the next entry starts, until it has been checked. */
  private unchecked: number | undefined;
  /** The length of each delta's chain, by its offset. */
  private readonly depths = new Map<number, number>();
  private outgrown = false;
  private readonly indexer: Pointer;
  private readonly counts: Pointer;
  private readonly buffer: Pointer;

  constructor(
    private readonly instance: Instance,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    instance.setWord(SETTINGS.packWindowBytes, WINDOW_BYTES);
    instance.setWord(SETTINGS.mappedLimitBytes, MAPPED_BYTES);
    instance.limitMemory(LIMITS.objectBytes, () => (this.outgrown = true));
    instance.files.mkdirTree(DIRECTORY);
    const options = instance.struct(
      16,
      1,
      instance.functionPointer((_counts, _payload) => this.advance()),
    );
    this.indexer = instance.create((out) =>
      instance.c.git_indexer_new(out, instance.putText(DIRECTORY), 0, options),
    );
    this.counts = instance.struct(Counts.bytes);
    this.buffer = instance.allocate(BLOCK_BYTES);
    this.standInForPackFile();
  }

  /** Takes the pack's next bytes, and copies them. */
  write(bytes: Uint8Array): void {
    if (this.size + bytes.length > LIMITS.packBytes)
      throw limitExceeded("a pack's size in bytes", LIMITS.packBytes);
    while (bytes.length > 0) {
      const used = this.size % BLOCK_BYTES;
      if (used === 0) this.blocks.push(new Uint8Array(BLOCK_BYTES));
      const part = bytes.subarray(0, BLOCK_BYTES - used);
      defined(this.blocks.at(-1)).set(part, used);
      this.size += part.length;
      bytes = bytes.subarray(part.length);
      if (this.size % BLOCK_BYTES === 0) this.appendBlock();
    }
  }

  finish(): IndexedPack {
    if (this.size < PACK_HEADER)
      throw fatal('corrupt-pack', 'the pack is damaged: it ends within its header');
    if (this.appended < this.size) this.appendBlock();
    this.catchUp();
    this.call(() => this.instance.c.git_indexer_commit(this.indexer, this.counts));
    const { files } = this.instance;
    const name = defined(files.readdir(DIRECTORY).find((file) => file.endsWith('.idx')));
    return {
      data: this.gather(),
      index: files.readFile(`${DIRECTORY}/${name}`),
      objects: this.count('total'),
    };
  }

  /** Each block is freed as it is copied, where the platform can, so that the pack is never there twice. */
  private gather(): Uint8Array<ArrayBuffer> {
    const data = new Uint8Array(this.size);
    for (const [at, block] of this.blocks.splice(0).entries()) {
      data.set(block.subarray(0, this.size - at * BLOCK_BYTES), at * BLOCK_BYTES);
      (block.buffer as Partial<ArrayBuffer>).transfer?.(0);
    }
    return data;
  }

  private appendBlock(): void {
    const block = defined(this.blocks.at(-1)).subarray(0, this.size - this.appended);
    if (this.appended === 0 && viewOf(block).getUint32(8) > LIMITS.packObjects) {
      throw limitExceeded('the number of objects in a pack', LIMITS.packObjects);
    }
    this.instance.bytes.set(block, this.buffer);
    this.appended = this.size;
    this.checkEntry();
    this.append(block.length);
  }

  private append(length: number): void {
    this.call(() => this.instance.c.git_indexer_append(this.indexer, this.buffer, length, this.counts));
  }

  /**
   * When the rest of a window inflates to nothing, libgit2 stops to wait for more of the pack, although it may have
   * it all. An empty part makes it go on.
   */
  private catchUp(): void {
    let reached = -1;
    while (this.count('received') < this.count('total') && this.offset > reached) {
      reached = this.offset;
      this.append(0);
    }
  }

  /** How far libgit2 has read. */
  private get offset(): number {
    return this.instance.word(this.indexer + INDEXER_OFFSET_FIELD);
  }

  private call(step: () => number): void {
    try {
      this.instance.check(step(), 'corrupt-pack', 'the pack is damaged');
    } catch (error) {
      throw this.outgrown
        ? limitExceeded('the size in bytes of a delta with its base', LIMITS.objectBytes)
        : explainCrash(error);
    }
  }

  private count(field: keyof typeof Counts): number {
    return this.instance.word(this.counts + Counts[field]);
  }

  /** libgit2 calls this between objects. */
  private advance(): void {
    const isReceiving = this.count('received') < this.count('total');
    this.unchecked = isReceiving ? this.offset : undefined;
    this.checkEntry();
    this.report();
  }

  /** Refuses an object that is past a limit, before any time is spent on inflating it. */
  private checkEntry(): void {
    const offset = this.unchecked;
    if (offset === undefined || offset + LONGEST_ENTRY_HEADER > this.size) return;
    this.unchecked = undefined;
    const slices = this.slices(offset, offset + LONGEST_ENTRY_HEADER);
    const { size, base } = parseEntry(
      slices.length === 1 ? defined(slices[0]) : concatBytes(slices),
      offset,
      NO_INDEX,
    );
    if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
    if (typeof base === 'string') return;
    const depth = (this.depths.get(base) ?? 0) + 1;
    if (depth > LIMITS.deltaDepth) throw limitExceeded('a chain of deltas', LIMITS.deltaDepth);
    this.depths.set(offset, depth);
  }

  private report(): void {
    const resolving = this.count('deltas') > 0;
    const loaded = this.count(resolving ? 'resolved' : 'received');
    const total = this.count(resolving ? 'deltas' : 'total');
    if (total === 0 || (loaded !== total && loaded % Math.ceil(total / PROGRESS_STEPS) !== 0)) return;
    this.onProgress({
      phase: resolving ? 'Resolving deltas' : 'Receiving objects',
      loaded,
      total,
      unit: 'objects',
    });
  }

  private slices(from: number, to: number): Uint8Array[] {
    const first = Math.floor(from / BLOCK_BYTES);
    return this.blocks.slice(first, Math.ceil(to / BLOCK_BYTES)).map((block, i) => {
      const start = (first + i) * BLOCK_BYTES;
      return block.subarray(Math.max(from - start, 0), to - start);
    });
  }

  /** libgit2 writes the pack to a file and maps that. Its writes are dropped, and `blocks` is mapped. */
  private standInForPackFile(): void {
    const { instance } = this;
    const stream = defined(instance.files.streams.findLast((open) => open?.path.startsWith(DIRECTORY)));
    stream.stream_ops = {
      ...stream.stream_ops,
      write: (_stream, _heap, _at, length) => length,
      mmap: (_stream, length, position) => {
        const ptr = instance.allocate(length);
        let at = ptr;
        for (const slice of this.slices(position, position + length)) {
          instance.bytes.set(slice, at);
          at += slice.length;
        }
        return { ptr, allocated: true };
      },
    };
  }
}
