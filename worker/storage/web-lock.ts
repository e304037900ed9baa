import { aborted } from './tree-store.ts';

/** Calls often come back to back, and taking the lock anew would cost more than most of them. */
const LINGER_MS = 4;
/** After this long the lock is given up at the first chance, so that nobody starves. */
const TURN_MS = 40;

/** A Web Lock that is kept for a moment after use. The browser frees it if the tab dies. */
export class WebLock {
  private release: (() => void) | undefined;
  private takenAt = 0;
  private leftAt: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly name: string) {}

  /** True if the lock had to be taken anew. */
  async enter(signal: AbortSignal | undefined): Promise<boolean> {
    this.leftAt = undefined;
    if (this.release) return false;
    this.release = await new Promise<() => void>((granted, refused) => {
      const hold = (): Promise<void> => new Promise((release) => granted(release));
      navigator.locks.request(this.name, signal ? { signal } : {}, hold).catch((error: unknown) => {
        refused(signal?.aborted ? aborted(signal) : error);
      });
    });
    this.takenAt = performance.now();
    return true;
  }

  leave(): void {
    this.leftAt = performance.now();
    if (this.leftAt - this.takenAt > TURN_MS) this.drop();
    else this.timer ??= setTimeout(() => this.dropIfIdle(), LINGER_MS);
  }

  drop(): void {
    clearTimeout(this.timer);
    this.release?.();
    this.release = this.timer = undefined;
  }

  private dropIfIdle(): void {
    this.timer = undefined;
    if (this.leftAt === undefined) return;
    const remaining = this.leftAt + LINGER_MS - performance.now();
    if (remaining < 1) this.drop();
    else this.timer = setTimeout(() => this.dropIfIdle(), remaining);
  }
}
