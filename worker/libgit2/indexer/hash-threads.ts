import { OID_BYTES } from '../../repository/objects/oid.ts';
import { hashThreadScript, type Batch, type Reply } from './hash-thread.ts';
import { LONGEST_OBJECT_HEADER, writeObjectHeader } from './sha1.ts';

/** With more, the indexer's own thread could not keep them busy. */
const MOST_THREADS = 2;
/** A thread costs about as much to start as it does to hash this. */
const WORTH_STARTING_BYTES = 4 * 1024 * 1024;
const BATCH_BYTES = 1024 * 1024;
const LARGEST_BLOB = 8 * BATCH_BYTES;
/** Enough to keep a thread busy from one of the indexer's pauses to the next, when it hears the replies. */
const BATCHES_A_THREAD = 6;

interface Thread {
  readonly worker: Worker;
  isReady: boolean;
  /** The entries of each batch that it has yet to answer, oldest first. */
  readonly asked: number[][];
}

interface OpenBatch {
  readonly thread: Thread;
  readonly bytes: Uint8Array<ArrayBuffer>;
  used: number;
  readonly entries: number[];
  readonly lengths: number[];
}

/**
 * Hashes blobs on other cores, as hashing is most of the work on a long history. Where no thread can be started, as
 * under a Content-Security-Policy without `blob:`, it takes none.
 */
export class HashThreads {
  private threads: Thread[] | undefined;
  private scriptUrl: string | undefined;
  private offeredBytes = 0;
  private open: OpenBatch | undefined;
  private readonly spareBuffers: ArrayBuffer[] = [];
  /** The entries that a failed thread has left without ids. */
  private readonly dropped: number[] = [];
  private wake = (): void => undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onId: (entry: number, ids: DataView, at: number) => void,
  ) {}

  /** Takes a copy of a blob, if a thread has time for it. Its id then comes later. */
  offer(entry: number, blob: Uint8Array): boolean {
    this.offeredBytes += blob.length;
    if (this.offeredBytes < WORTH_STARTING_BYTES || blob.length > LARGEST_BLOB) return false;
    const batch = this.batchWithRoom(LONGEST_OBJECT_HEADER + blob.length);
    if (batch === undefined) return false;
    const headerLength = writeObjectHeader('blob', blob.length, batch.bytes, batch.used);
    batch.bytes.set(blob, batch.used + headerLength);
    batch.used += headerLength + blob.length;
    batch.entries.push(entry);
    batch.lengths.push(headerLength + blob.length);
    return true;
  }

  /** Waits for all that was taken. Gives the entries that the caller has to hash after all. */
  async settle(): Promise<number[]> {
    this.send();
    while (this.threads?.some(({ asked }) => asked.length > 0)) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    return this.dropped.splice(0);
  }

  /** Ends the threads. Later offers may start new ones. */
  stop(): void {
    for (const thread of this.threads ?? []) this.drop(thread);
    if (this.scriptUrl !== undefined) URL.revokeObjectURL(this.scriptUrl);
    this.threads = undefined;
    this.scriptUrl = undefined;
    this.offeredBytes = 0;
    this.spareBuffers.length = 0;
  }

  private batchWithRoom(room: number): OpenBatch | undefined {
    if (this.open && this.open.used + room <= this.open.bytes.length) return this.open;
    this.send();
    this.threads ??= this.start();
    const thread = this.threads.find(({ isReady, asked }) => isReady && asked.length < BATCHES_A_THREAD);
    if (thread === undefined) return undefined;
    const spare = this.spareBuffers.pop();
    const buffer = spare && spare.byteLength >= room ? spare : new ArrayBuffer(Math.max(room, BATCH_BYTES));
    this.open = { thread, bytes: new Uint8Array(buffer), used: 0, entries: [], lengths: [] };
    return this.open;
  }

  private send(): void {
    const { open } = this;
    if (open === undefined) return;
    this.open = undefined;
    const batch: Batch = { buffer: open.bytes.buffer, lengths: open.lengths };
    open.thread.asked.push(open.entries);
    if (open.thread.isReady) open.thread.worker.postMessage(batch, [batch.buffer]);
    else this.drop(open.thread);
  }

  private start(): Thread[] {
    const threads: Thread[] = [];
    if (typeof Worker === 'undefined') return threads;
    try {
      while (threads.length < Math.min(navigator.hardwareConcurrency - 1, MOST_THREADS)) {
        this.scriptUrl ??= URL.createObjectURL(new Blob([hashThreadScript()], { type: 'text/javascript' }));
        const thread: Thread = { worker: new Worker(this.scriptUrl), isReady: false, asked: [] };
        threads.push(thread);
        thread.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(thread, data);
        thread.worker.onmessageerror = () => this.drop(thread);
        thread.worker.onerror = (event) => {
          // Left alone, it would reach the page as a failure of the whole worker.
          event.preventDefault();
          this.drop(thread);
        };
        thread.worker.postMessage(this.module);
      }
    } catch {
      // Some browsers throw what others report as an event.
    }
    return threads;
  }

  private hear(thread: Thread, reply: Reply): void {
    if (reply === 'ready') {
      thread.isReady = true;
      return;
    }
    const ids = new DataView(reply.ids);
    thread.asked.shift()?.forEach((entry, at) => this.onId(entry, ids, at * OID_BYTES));
    this.spareBuffers.push(reply.buffer);
    this.wake();
  }

  private drop(thread: Thread): void {
    thread.isReady = false;
    thread.worker.onmessage = null;
    thread.worker.terminate();
    for (const entry of thread.asked.splice(0).flat()) this.dropped.push(entry);
    this.wake();
  }
}
