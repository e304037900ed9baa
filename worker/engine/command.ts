// What a command is to the engine, and what its caller supplies.

import type { Terminal } from '../commandline/cli.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Callbacks } from '../repository/programs/callbacks.ts';
import type { Transactor } from '../storage/store.ts';
import type { Words } from './held-output.ts';
import type { Step } from './step.ts';

/** What the caller of a command supplies. */
export type Surroundings = Omit<
  Invocation,
  'volume' | 'now' | 'outside' | 'supplier' | 'callbacks' | 'longRead'
> & {
  readonly callbackSource?: CallbackSource | undefined;
  /** Where a line's output goes. A typed call has none. */
  readonly write?: Terminal['write'];
  /** Hears that the command goes on without the lock. The promise settles when it ends, or has to wait for something. */
  readonly onLongRead?: ((busy: Promise<void>) => void) | undefined;
};

/** Waits for the caller. The answer gets the step that the command runs in, so that a callback can have a handle on it. */
export type ForCaller = <A>(answer: (step: Step) => Promise<A>) => Promise<A>;

/** The host's programs, for one call. */
export interface CallbackSource {
  beginRun(forCaller: ForCaller): Callbacks;
  /** If the run has lacked answers, as of a filter, the wait for all of them. */
  shortfall(files: Transactor): (() => Promise<void>) | undefined;
}

/** How one run of a command speaks with its caller. */
export interface Conversation {
  /** Holds something back, such as printing, until it is known to stand. */
  defer(words: Words, say: () => void): void;
  /** Waits for a line that a person types. */
  askForLine(answer: () => Promise<string | undefined>): Promise<string | undefined>;
}

export type Command<T> = (invocation: Invocation, conversation: Conversation) => T | Promise<T>;

/** Files that have no transactions, and run commands in a way of their own. */
export interface Invoker {
  invoke<T>(surroundings: Surroundings, command: Command<T>): Promise<T>;
}
