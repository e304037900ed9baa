import { fatal } from '../primitives/errors.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Store, TransactOptions } from '../storage/store.ts';

/** What the caller of a command supplies. */
export type Surroundings = Omit<Invocation, 'volume' | 'now' | 'outside'>;

/** Holds something back, such as printing, until it is known to stand. Each is done once. */
export type Defer = (effect: () => void) => void;

/** A store that keeps changing under a command could make it ask for ever. */
const MOST_QUESTIONS = 10_000;

/** Ends a transaction whose command has to wait for something. */
class Suspension extends Error {
  constructor(readonly wait: () => Promise<void>) {
    super('the command waits outside the lock');
  }
}

/**
 * Runs a command as one transaction, with the lock never held while it waits.
 *
 * When the command asks for something outside, that run is abandoned and rolled back. Once the answer is
 * there, the command runs again from its start, on the store as it is then, and finds the answer waiting.
 */
export async function invoke<T>(
  store: Store,
  surroundings: Surroundings,
  command: (invocation: Invocation, defer: Defer) => T | Promise<T>,
  options: TransactOptions = {},
): Promise<T> {
  const now = Date.now();
  const answers = new Map<string, Promise<unknown>>();
  let deferred: (() => void)[] = [];
  let done = 0;
  let waiting = false;
  const defer: Defer = (effect) => (waiting ? effect() : void deferred.push(effect));
  const release = (): void => {
    while (done < deferred.length) deferred[done++]?.();
  };
  const warn: Invocation['warn'] = (message, level) => defer(() => surroundings.warn(message, level));

  for (let attempt = 0; attempt < MOST_QUESTIONS; attempt++) {
    let saving = false;
    deferred = [];
    try {
      const outcome = await store.transact(
        (volume) =>
          new Promise<T>((resolve, reject) => {
            // The same question may be put more than once in a run, as with two edits of one text.
            const asked = new Map<string, number>();
            const outside = <A>(question: string, answer: () => Promise<A>): Promise<A> => {
              asked.set(question, (asked.get(question) ?? 0) + 1);
              const key = `${asked.get(question)} ${question}`;
              const known = answers.get(key) as Promise<A> | undefined;
              if (known !== undefined) return known;
              const wait = async (): Promise<void> => {
                const pending = Promise.resolve().then(answer);
                answers.set(key, pending);
                await settledOrAborted(pending, surroundings.signal);
              };
              reject(new Suspension(wait));
              // Never settling abandons the run without waking any of its `catch` or `finally` blocks.
              return new Promise<A>(() => undefined);
            };
            const run = async (): Promise<T> => {
              const result = await command({ ...surroundings, volume, now, warn, outside }, defer);
              surroundings.signal?.throwIfAborted();
              saving = true;
              return result;
            };
            run().then(resolve, reject);
          }),
        { signal: surroundings.signal, ...options },
      );
      release();
      return outcome;
    } catch (error) {
      // What a command said of its success must not be heard if it could not be saved.
      if (!saving) release();
      if (!(error instanceof Suspension)) throw error;
      waiting = true;
      await error.wait();
      waiting = false;
    }
  }
  throw fatal('changed-meanwhile', 'the repository kept changing while the command waited');
}

/** A failed answer is the command's to deal with. An abort ends the wait, even for a person. */
function settledOrAborted(pending: Promise<unknown>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(fatal('aborted', 'the command was aborted', { exitCode: 130 }));
    const settle = (): void => {
      signal?.removeEventListener('abort', abort);
      if (signal?.aborted) abort();
      else resolve();
    };
    pending.then(settle, settle);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort, { once: true });
  });
}
