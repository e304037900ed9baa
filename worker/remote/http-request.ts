import { fatal } from '../primitives/errors.ts';
import type { FetchFunction, FetchResponse } from '../repository/invocation.ts';
import { connectionLost } from './pkt-line.ts';

// One request and its answer, with a watch on their speed. Credentials, redirects and retries are `HttpClient`'s.

/** A transfer is given up once less than this has come in so much time. With 0 for either, it never is. */
export interface LowSpeed {
  /** Undefined is content with any byte at all. */
  readonly bytesPerSecond: number | undefined;
  readonly seconds: number;
}

export interface RequestSettings {
  /** The host's stand-in for the platform's. */
  readonly fetch?: FetchFunction | undefined;
  readonly lowSpeed: LowSpeed;
}

/** The platform tells nothing of an upload under way, so one gets as long as it would take at this speed. */
const SLOWEST_UPLOAD_BYTES_PER_SECOND = 1024;
const WAIT_FOR_END_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A request that failed before any answer could be read. A browser does not say why. */
export class NoAnswer extends Error {}

/** Sends one request. It fails with `NoAnswer`, `timed-out`, or the signal's reason. */
export async function sendRequest(
  url: URL,
  init: RequestInit & { readonly body?: Uint8Array<ArrayBuffer> | undefined },
  { fetch: send = fetch, lowSpeed }: RequestSettings,
  callerSignal: AbortSignal | undefined,
): Promise<Answer> {
  const watch = new Watch(url, lowSpeed, callerSignal);
  const uploadSpeed = Math.max(lowSpeed.bytesPerSecond ?? 0, SLOWEST_UPLOAD_BYTES_PER_SECOND);
  const uploadMs = (1000 * (init.body?.length ?? 0)) / uploadSpeed;
  try {
    const response = await watch.wait(send(url.href, { ...init, signal: watch.signal }), uploadMs);
    watch.restart();
    return new Answer(response, watch);
  } catch (cause) {
    watch.end();
    watch.signal.throwIfAborted();
    throw new NoAnswer('the request got no answer', { cause });
  }
}

/** A server's answer. Read it to its end, or `discard` it. */
export class Answer {
  private readonly body: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(
    readonly response: FetchResponse,
    private readonly watch: Watch,
  ) {
    this.body = response.body?.getReader();
  }

  get isSuccess(): boolean {
    return this.response.status >= 200 && this.response.status < 300;
  }

  /** Whether it is a redirect that was not followed. */
  get isRedirect(): boolean {
    const { type, status } = this.response;
    return type === 'opaqueredirect' || (status >= 300 && status < 400);
  }

  /** The media type in lower case, without parameters. */
  get contentType(): string {
    return (this.response.headers.get('content-type') ?? '').replace(/\s*;.*/s, '').toLowerCase();
  }

  /** The next part of the body, or undefined at its end. */
  async nextChunk(): Promise<Uint8Array | undefined> {
    const { body, watch } = this;
    try {
      const chunk = body && (await watch.wait(body.read())).value;
      if (chunk === undefined) watch.end();
      else watch.count(chunk.length);
      return chunk;
    } catch (cause) {
      watch.end();
      watch.signal.throwIfAborted();
      throw connectionLost(cause);
    }
  }

  /** For an answer whose content has been read. Dropping it just before its end would close the connection. */
  async finish(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, WAIT_FOR_END_MS));
    await Promise.race([this.nextChunk().catch(() => undefined), patience]);
    this.discard();
  }

  discard(): void {
    this.watch.end();
    this.body?.cancel().catch(() => undefined);
  }
}

/** Aborts a request when the caller does, or when it is too slow. Only time spent waiting for the server counts. */
class Watch {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private waitedMs = 0;
  private bytes = 0;
  private readonly passOnAbort = (): void => this.controller.abort(this.callerSignal?.reason);

  constructor(
    private readonly url: URL,
    private readonly lowSpeed: LowSpeed,
    private readonly callerSignal: AbortSignal | undefined,
  ) {
    callerSignal?.throwIfAborted();
    callerSignal?.addEventListener('abort', this.passOnAbort);
  }

  /** An abort ends the wait, even if a host's `fetch` takes no notice of the signal. */
  wait<T>(pending: Promise<T>, extraMs = 0): Promise<T> {
    const { bytesPerSecond, seconds } = this.lowSpeed;
    const start = performance.now();
    const leftMs = Math.min(1000 * seconds + extraMs - this.waitedMs, LONGEST_TIMER_MS);
    const isWatching = seconds > 0 && bytesPerSecond !== 0;
    const timer = isWatching ? setTimeout(() => this.giveUp(), leftMs) : undefined;
    let onAbort = (): void => undefined;
    const settled = new Promise<T>((resolve, reject) => {
      onAbort = () => reject(this.signal.reason);
      if (this.signal.aborted) onAbort();
      this.signal.addEventListener('abort', onAbort);
      pending.then(resolve, reject);
    });
    return settled.finally(() => {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', onAbort);
      this.waitedMs += performance.now() - start;
    });
  }

  count(bytes: number): void {
    const { bytesPerSecond = 0, seconds } = this.lowSpeed;
    this.bytes += bytes;
    if (this.bytes >= Math.max(bytesPerSecond * seconds, 1)) this.restart();
  }

  restart(): void {
    this.waitedMs = 0;
    this.bytes = 0;
  }

  end(): void {
    this.callerSignal?.removeEventListener('abort', this.passOnAbort);
  }

  private giveUp(): void {
    const { bytesPerSecond = 1, seconds } = this.lowSpeed;
    const reason = `Operation too slow. Less than ${bytesPerSecond} bytes/sec transferred the last ${seconds} seconds`;
    this.controller.abort(
      fatal('timed-out', `unable to access '${this.url.origin}${this.url.pathname}': ${reason}`, {
        hint: 'Try again. For a server that needs longer, raise http.lowSpeedTime.',
      }),
    );
  }
}
