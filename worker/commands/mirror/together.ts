/** How many files are open at a time, at most. */
const WIDTH = 24;

/** Like `Promise.all`, except that it fails only when all have ended, so that no work outlasts its sync. */
export async function together<T, R>(items: Iterable<T>, work: (item: T) => Promise<R>): Promise<R[]> {
  const results = await Promise.allSettled(Array.from(items, (item) => work(item)));
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}

/** Lets a few tasks run at a time. After an abort or a `close`, those that have not begun fail. */
export class Gate {
  private running = 0;
  private readonly waiting: (() => void)[] = [];
  private nextWaiting = 0;
  private failure: Error | undefined;

  constructor(private readonly signal: AbortSignal | undefined) {}

  async pass<T>(task: () => Promise<T>): Promise<T> {
    if (this.running < WIDTH) this.running++;
    else await new Promise<void>((go) => this.waiting.push(go));
    try {
      this.signal?.throwIfAborted();
      if (this.failure) throw this.failure;
      return await task();
    } finally {
      if (this.nextWaiting < this.waiting.length) this.waiting[this.nextWaiting++]?.();
      else this.running--;
    }
  }

  close(failure: Error): void {
    this.failure ??= failure;
  }
}
