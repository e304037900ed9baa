import { transfer } from 'comlink';
import type { FsCall, FsResult, FsValue, PostponedRead } from '../../worker/storage/fs-protocol.ts';

/** Many reads go as several batches, so that the page takes in one while the worker inflates the next. */
const READS_PER_BATCH = 400;
/** Handing a buffer over has a fixed cost, so smaller ones are copied. */
const WORTH_HANDING_OVER_BYTES = 64 * 1024;

interface Waiting {
  readonly call: FsCall;
  resolve(value: FsValue): void;
  reject(error: unknown): void;
}

/**
 * Gathers `fs` calls into batches, each of which is one message and one transaction. A call that finds the
 * worker idle leaves at once, with those made in the same breath. Others leave when the worker has answered.
 */
export class FsQueue {
  private waiting: Waiting[] = [];
  private underWay = 0;
  private lastBatch: Promise<void> = Promise.resolve();
  /** Resolves when every call so far has come through LightningFS, which takes some ticks, and not always as many. */
  private allArrived: Promise<void> = Promise.resolve();
  private onArrival: (() => void) | undefined;

  constructor(
    private readonly send: (calls: FsCall[]) => Promise<FsResult[]>,
    private readonly finish: (read: PostponedRead) => Promise<FsResult>,
  ) {}

  add(call: FsCall): Promise<FsValue> {
    return this.expect(() => this.arrive(call));
  }

  /** Starts a call that comes to `arrive` by way of LightningFS. Later calls wait until it has, or has failed. */
  expect(start: () => Promise<FsValue>): Promise<FsValue> {
    const before = this.allArrived;
    return new Promise((resolve, reject) => {
      this.allArrived = new Promise((arrived) => {
        void before.then(() => {
          this.onArrival = arrived;
          start().then(resolve, reject).finally(arrived);
        });
      });
    });
  }

  arrive(call: FsCall): Promise<FsValue> {
    this.onArrival?.();
    return new Promise((resolve, reject) => {
      const isFirst = this.waiting.push({ call, resolve, reject }) === 1;
      if (isFirst && this.underWay === 0) void this.flush();
    });
  }

  /** Sends the calls that were made so far, and then starts something that must not overtake them. */
  afterSending<T>(start: () => T | Promise<T>): Promise<T> {
    return this.allArrived.then(() => {
      const onlyReads = this.waiting.every(({ call }) => call.method === 'readFile');
      while (this.waiting.length > 0)
        this.lastBatch = this.sendBatch(this.waiting.splice(0, onlyReads ? READS_PER_BATCH : Infinity));
      return start();
    });
  }

  /** Sends the calls that were made so far, and resolves when they have ended. */
  flush(): Promise<void> {
    return this.afterSending(() => this.lastBatch);
  }

  private async sendBatch(batch: Waiting[]): Promise<void> {
    this.underWay++;
    try {
      const results = await this.send(batch.map(({ call }) => call));
      for (const [at, waiting] of batch.entries()) this.settle(waiting, results[at]);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    if (--this.underWay === 0 && this.waiting.length > 0) void this.flush();
  }

  /** A read that waits for a download holds up no other call. */
  private settle(waiting: Waiting, result: FsResult | undefined): void {
    if (result === undefined) return;
    if (result.ok) waiting.resolve(result.value);
    else if (!result.postponed) waiting.reject(fsError(result.code, result.message, result.path));
    else this.finish(result.postponed).then((finished) => this.settle(waiting, finished), waiting.reject);
  }
}

/** Has the bytes of large writes moved to the worker, and not copied. They are the call's own copy already. */
export function handedOver(calls: FsCall[]): FsCall[] {
  const large = calls.flatMap((call) =>
    call.method === 'writeFile' && call.data.length >= WORTH_HANDING_OVER_BYTES ? [call.data.buffer] : [],
  );
  return transfer(calls, large);
}

export function fsError(code: string, message: string, path: string): Error {
  return Object.assign(new Error(message), { code, path });
}
