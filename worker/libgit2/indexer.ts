import { concatBytes, viewOf } from '../primitives/bytes.ts';
import { defined, fatal, GitError } from '../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../primitives/limits.ts';
import type { Progress } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { LONGEST_ENTRY_HEADER, PACK_HEADER, parseEntry } from '../repository/objects/pack.ts';
import { INDEXER_OFFSET_FIELD, SETTINGS } from './wasm-layout.ts';
import { explainCrash, type Instance, type Pointer } from './instance.ts';

/** A pack that has been checked, and its `.idx` file. */
export interface IndexedPack {
  readonly data: Uint8Array<ArrayBuffer>;
  readonly index: Uint8Array<ArrayBuffer>;
  readonly objects: number;
}

/** A pack that cannot be indexed as it is: it may be thin, or it holds an object twice. */
export interface UnindexedPack {
  readonly data: Uint8Array<ArrayBuffer>;
  /** The objects that its deltas name by id. If it is thin, some are not in it. */
  readonly namedBases: ReadonlySet<Oid>;
}

export type ReceivedPack = IndexedPack | UnindexedPack;

const DIRECTORY = '/incoming';
const BLOCK_BYTES = 1024 * 1024;
const WINDOW_BYTES = 512 * 1024;
const MAPPED_BYTES = 8 * 1024 * 1024;
/** Bytes are handed on when a block is full, and on a slow line this often, so that progress shows. */
const APPEND_INTERVAL_MS = 100;
/** libgit2's words for an object that is there twice, and for a delta that it could not resolve. */
const MAY_BE_MENDED = /duplicate object|thin pack|REF_DELTA|delta bases|early EOF|insert object/;
const PROGRESS_STEPS = 100;
/** `git_indexer_progress`. */
const Counts = { total: 0, indexed: 4, received: 8, deltas: 16, resolved: 20, bytes: 28 } as const;

/**
 * Checks and indexes a pack as it arrives, in an instance of its own. The pack stays outside
 * libgit2's memory, which sees it through small windows.
 */
export class Indexer {
  private readonly blocks: Uint8Array[] = [];
  private size = 0;
  private appended = 0;
  private appendedAt = -Infinity;
  /** Where the entries start whose headers have yet to come whole, and to be checked. */
  private readonly unchecked: number[] = [];
  private readonly namedBases = new Set<Oid>();
  /** Stands in for the index that is yet to be made. Chains through ids are measured when they are read. */
  private readonly baseNoter = {
    find: (oid: Oid): number => {
      this.namedBases.add(oid);
      return 0;
    },
  };
  /** Whether libgit2 has given up on a pack that may still be sound. The rest is then only gathered. */
  private needsMending = false;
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
    const isDue = performance.now() - this.appendedAt >= APPEND_INTERVAL_MS;
    if (isDue && this.size >= PACK_HEADER && this.appended < this.size) this.appendBlock();
  }

  finish({ mayBeThin = false } = {}): ReceivedPack {
    if (this.size < PACK_HEADER)
      throw fatal('corrupt-pack', 'the pack is damaged: it ends within its header');
    if (this.appended < this.size) this.appendBlock();
    this.catchUp();
    const { namedBases } = this;
    if (mayBeThin && namedBases.size > 0) return { data: this.gather(), namedBases };
    this.call(() => this.instance.c.git_indexer_commit(this.indexer, this.counts));
    if (this.needsMending) return { data: this.gather(), namedBases };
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
    const start = this.appended % BLOCK_BYTES;
    const part = defined(this.blocks.at(-1)).subarray(start, start + this.size - this.appended);
    if (this.appended === 0 && viewOf(part).getUint32(8) > LIMITS.packObjects) {
      throw limitExceeded('the number of objects in a pack', LIMITS.packObjects);
    }
    this.instance.bytes.set(part, this.buffer);
    this.appended = this.size;
    this.checkEntries();
    this.append(part.length);
    this.appendedAt = performance.now();
    this.report('always');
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
    if (this.needsMending) return;
    try {
      this.instance.check(step(), 'corrupt-pack', 'the pack is damaged');
    } catch (error) {
      if (this.outgrown)
        throw limitExceeded('the size in bytes of a delta with its base', LIMITS.objectBytes);
      this.needsMending = error instanceof GitError && MAY_BE_MENDED.test(error.message);
      if (!this.needsMending) throw explainCrash(error);
    }
  }

  private count(field: keyof typeof Counts): number {
    return this.instance.word(this.counts + Counts[field]);
  }

  /** libgit2 calls this between objects. */
  private advance(): void {
    const isReceiving = this.count('received') < this.count('total');
    if (isReceiving) this.unchecked.push(this.offset);
    this.checkEntries();
    this.report('in steps');
  }

  private checkEntries(): void {
    const { unchecked } = this;
    while ((unchecked[0] ?? Infinity) + LONGEST_ENTRY_HEADER <= this.size)
      this.checkEntry(defined(unchecked.shift()));
  }

  /** Refuses an object that is past a limit, before any time is spent on inflating it. */
  private checkEntry(offset: number): void {
    const slices = this.slices(offset, offset + LONGEST_ENTRY_HEADER);
    const { size, base } = parseEntry(
      slices.length === 1 ? defined(slices[0]) : concatBytes(slices),
      offset,
      this.baseNoter,
    );
    if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
    if (typeof base === 'string') return;
    const depth = (this.depths.get(base) ?? 0) + 1;
    if (depth > LIMITS.deltaDepth) throw limitExceeded('a chain of deltas', LIMITS.deltaDepth);
    this.depths.set(offset, depth);
  }

  private report(when: 'always' | 'in steps'): void {
    const resolving = this.count('deltas') > 0;
    const loaded = this.count(resolving ? 'resolved' : 'received');
    const total = this.count(resolving ? 'deltas' : 'total');
    const isStep = loaded === total || loaded % Math.ceil(total / PROGRESS_STEPS) === 0;
    if (total === 0 || (when === 'in steps' && !isStep)) return;
    this.onProgress({
      phase: resolving ? 'Resolving deltas' : 'Receiving objects',
      loaded,
      total,
      unit: 'objects',
      ...(!resolving && { bytes: this.size }),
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
