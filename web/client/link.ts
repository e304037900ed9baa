import { expose, wrap, type Remote } from 'comlink';
import { version } from '../../package.json';
import type { Engine } from '../../worker/engine/engine.ts';
import type { Host, Reply } from '../../worker/engine/protocol.ts';
import { GitError } from './error.ts';
import type { Starter, Thread } from './thread.ts';

/** Long enough for a slow network. A script that is not the engine's would never answer at all. */
const START_TIMEOUT_MS = 30_000;

export type Request<T> = (engine: Remote<Engine>) => Promise<Reply<T>>;

/** The line to one worker, for as long as that lives. No request outlasts it. */
export class Link {
  /** Why the worker is gone, once it is. */
  ended: GitError | undefined;
  private readonly pending = new Set<(error: GitError) => void>();
  private readonly watchingLifeline = new AbortController();
  private readonly thread: Thread;
  private readonly engine: Remote<Engine>;

  static start(starter: Starter, host: Omit<Host, 'ready'>, onDeath: () => void): Promise<Link> {
    return new Promise((resolve, reject) => {
      let link: Link | undefined;
      let isReady = false;
      const fail = (reason: string, cause?: unknown): void => {
        // An error that a running worker does not catch is reported by the browser, and does not end it.
        if (isReady) return;
        const error = cause instanceof GitError ? cause : failedToStart(starter, reason, cause);
        clearTimeout(timer);
        link?.end(error);
        reject(error);
      };
      const ready: Host['ready'] = (theirs, lifeline) => {
        if (theirs !== version) return fail(`it is of version ${theirs}, and the library of ${version}`);
        if (link === undefined) return;
        isReady = true;
        clearTimeout(timer);
        if (lifeline !== undefined) link.watchLifeline(lifeline, onDeath);
        resolve(link);
      };
      const timer = setTimeout(fail, START_TIMEOUT_MS, `it gave no answer in ${START_TIMEOUT_MS / 1000} s`);
      try {
        link = new Link(starter.start(fail), { ...host, ready });
      } catch (error) {
        fail(String(error), error);
      }
    });
  }

  private constructor(thread: Thread, host: Host) {
    this.thread = thread;
    this.engine = wrap<Engine>(thread.endpoint);
    expose(host, thread.endpoint);
  }

  request<T>(request: Request<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      const answer = (reply: Reply<T>): void => {
        if ('value' in reply) resolve(reply.value);
        else reject(new GitError(reply.failure.code, reply.failure.message, reply.failure));
      };
      this.pending.add(reject);
      request(this.engine)
        .then(answer, (error: unknown) => reject(failedToCross(error)))
        .finally(() => this.pending.delete(reject));
    });
  }

  abort(id: number): void {
    if (!this.ended) void this.engine.abort(id);
  }

  /** Stops the worker, and rejects what is pending. */
  end(reason: GitError): void {
    if (this.ended) return;
    this.ended = reason;
    this.watchingLifeline.abort();
    this.thread.stop();
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }

  private watchLifeline(name: string, onDeath: () => void): void {
    const died = (): void => {
      if (this.ended) return;
      const hint = 'A command that was running is stored whole or not at all. Look before you repeat it.';
      this.end(new GitError('worker-failed', 'the worker stopped, perhaps for lack of memory', { hint }));
      onDeath();
    };
    navigator.locks.request(name, { signal: this.watchingLifeline.signal }, died).catch(() => undefined);
  }
}

function failedToStart({ name }: Starter, reason: string, cause: unknown): GitError {
  return new GitError('worker-failed', `${name} did not start: ${reason}`, {
    hint: 'Check that the file is served as JavaScript and that the Content-Security-Policy allows it, or start it with `workerUrl` or `createWorker`.',
    cause,
  });
}

function failedToCross(cause: unknown): GitError {
  const { name, message } = cause as Error;
  return name === 'DataCloneError'
    ? new GitError('invalid-argument', `options must be plain data: ${message}`, { cause })
    : new GitError('internal', `this is a bug in Switchyard: ${message}`, { cause });
}
