import { concatBytes, viewOf } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../primitives/limits.ts';
import type { Progress } from '../repository/invocation.ts';
import { SETTINGS } from './build.ts';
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
const HEADER_BYTES = 12;
/** Memory is set aside for each object that a header announces, before any has come. */
const MOST_OBJECTS = 20_000_000;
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
  private readonly indexer: Pointer;
  private readonly counts: Pointer;
  private readonly buffer: Pointer;

  constructor(
    private readonly instance: Instance,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    instance.setWord(SETTINGS.packWindowBytes, WINDOW_BYTES);
    instance.setWord(SETTINGS.mappedLimitBytes, MAPPED_BYTES);
    instance.files.mkdirTree(DIRECTORY);
    const options = instance.struct(
      16,
      1,
      instance.functionPointer((_counts, _payload) => this.report()),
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
    if (this.size < HEADER_BYTES)
      throw fatal('corrupt-pack', 'the pack is damaged: it ends within its header');
    if (this.appended < this.size) this.appendBlock();
    this.call(() => this.instance.c.git_indexer_commit(this.indexer, this.counts));
    const { files } = this.instance;
    const name = defined(files.readdir(DIRECTORY).find((file) => file.endsWith('.idx')));
    const data = concatBytes(this.slices(0, this.size));
    this.blocks.length = 0;
    return { data, index: files.readFile(`${DIRECTORY}/${name}`), objects: this.count('total') };
  }

  private appendBlock(): void {
    const block = defined(this.blocks.at(-1)).subarray(0, this.size - this.appended);
    if (this.appended === 0 && viewOf(block).getUint32(8) > MOST_OBJECTS) {
      throw limitExceeded('the number of objects in a pack', MOST_OBJECTS);
    }
    this.instance.bytes.set(block, this.buffer);
    this.appended = this.size;
    this.call(() => this.instance.c.git_indexer_append(this.indexer, this.buffer, block.length, this.counts));
  }

  private call(step: () => number): void {
    try {
      this.instance.check(step(), 'corrupt-pack', 'the pack is damaged');
    } catch (error) {
      throw explainCrash(error);
    }
  }

  private count(field: keyof typeof Counts): number {
    return this.instance.word(this.counts + Counts[field]);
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
