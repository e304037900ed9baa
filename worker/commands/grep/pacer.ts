/** How long a search keeps the thread to itself. */
const SLICE_MS = 40;

/** Breaks long work into slices, between which the thread can hear of an abort. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly beforePause: () => void,
  ) {}

  get isDue(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  /** Throws if the work has been aborted. */
  async pause(): Promise<void> {
    this.beforePause();
    await new Promise((resolve) => setTimeout(resolve));
    this.signal?.throwIfAborted();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}
