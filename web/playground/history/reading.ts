import type { ReactiveControllerHost } from 'lit';
import { problemOf } from '../problem.ts';

/** A value that a view reads from git. Asking for another aborts the read before. */
export class Reading<T> {
  /** Undefined until it has been read. */
  value: T | undefined;
  problem: string | undefined;
  private key: string | undefined;
  private controller = new AbortController();

  constructor(private readonly host: ReactiveControllerHost) {
    host.addController(this);
  }

  /** Reads, unless `key` is that of the last read. */
  request(key: string, read: (signal: AbortSignal) => Promise<T>): void {
    if (key === this.key) return;
    this.controller.abort();
    this.controller = new AbortController();
    this.key = key;
    this.value = undefined;
    this.problem = undefined;
    void this.settle(read, this.controller.signal);
  }

  readonly retry = (): void => {
    this.key = undefined;
    this.host.requestUpdate();
  };

  hostConnected(): void {
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.controller.abort();
    if (this.value === undefined) this.key = undefined;
  }

  private async settle(read: (signal: AbortSignal) => Promise<T>, signal: AbortSignal): Promise<void> {
    try {
      const value = await read(signal);
      if (!signal.aborted) this.value = value;
    } catch (error) {
      if (!signal.aborted) this.problem = problemOf(error);
    }
    this.host.requestUpdate();
  }
}
