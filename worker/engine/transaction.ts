import type { Terminal } from '../commandline/cli.ts';
import { fatal, GitError } from '../primitives/errors.ts';
import { joinPath } from '../primitives/path.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Callbacks } from '../repository/programs/callbacks.ts';
import { Fork } from '../storage/fork.ts';
import type { Directory } from '../storage/nodes.ts';
import type { Spool } from '../storage/spool.ts';
import type { TransactOptions, Transactor } from '../storage/store.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import { Deliveries } from './deliveries.ts';
import { HeldOutput, type Words } from './held-output.ts';
import type { Step } from './step.ts';
import { withHint } from './with-hint.ts';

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

/** The ways in which a run waits. */
interface Waits {
  readonly forData: Invocation['outside'];
  readonly forCaller: ForCaller;
  /** For a fork to read from. */
  readonly forFork: () => Promise<void>;
}

/** What the caller has answered on a fork, and the files as its callback left them, if it changed any. */
interface Answered {
  readonly answer: Promise<unknown>;
  readonly files: Directory | undefined;
}

/** A store that keeps changing under a command could make it wait for ever. */
const MOST_RUNS = 10_000;
/** How long a long read waits for other calls at one pause. They may be waiting for another tab. */
const GIVE_WAY_MS = 25;

/** Ends a run that holds the lock and has to wait: for data, or on this fork for the caller, or that reads for long. */
class Suspension extends Error {
  constructor(readonly next: Fork | (() => Promise<unknown>)) {
    super('the command waits outside the lock');
  }
}

/**
 * Runs a command as one transaction, with the lock never held while it waits.
 *
 * A command that needs data is rolled back, and runs again on the store as it is once the data is there. A command
 * that is about to ask its caller is moved to a fork, before anything is asked. There it runs to its end without
 * the lock, and then lands. So each answer is used once, on the files that the question was about.
 *
 * A long read is moved to a fork in the same way. It usually has nothing to land.
 *
 * A run that lacks a promised object or a filter's answer is repeated too. On a fork it finds the same files again, and
 * so the same answers hold.
 */
export function invoke<T>(
  store: Transactor | Invoker,
  surroundings: Surroundings,
  command: Command<T>,
  options: TransactOptions = {},
): Promise<T> {
  if ('invoke' in store) return store.invoke(surroundings, command);
  return new Transaction(store, surroundings, command, { signal: surroundings.signal, ...options }).run();
}

class Transaction<T> {
  private readonly now = Date.now();
  private readonly output = new HeldOutput();
  /** The data that has come, by question. */
  private readonly data = new Map<string, Promise<unknown>>();
  private readonly deliveries: Deliveries;
  private readonly spool: Spool | undefined;
  private readonly answered: Answered[] = [];
  private typedLines = '';
  /** Set for a long read. It tells `onLongRead` that the read is no longer busy. */
  private endBusy: (() => void) | undefined;

  constructor(
    private readonly store: Transactor,
    private readonly surroundings: Surroundings,
    private readonly command: Command<T>,
    private readonly options: TransactOptions,
  ) {
    this.deliveries = new Deliveries(store);
    this.spool = store.openSpool?.();
  }

  async run(): Promise<T> {
    try {
      return await this.runToEnd();
    } finally {
      this.endBusy?.();
      // The volume's `redeem` leads here until the next command, and must not keep a downloaded pack alive.
      this.data.clear();
      this.answered.length = 0;
      await this.deliveries.finish();
      await this.spool?.close();
    }
  }

  private async runToEnd(): Promise<T> {
    for (let runs = 0; runs < MOST_RUNS; runs++) {
      try {
        return await this.runUnderLock();
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        const { next } = error;
        if (next instanceof Fork) return this.runInStep(await this.stepOn(next));
        // A failure to get the data is the command's to deal with.
        await this.output.during(() => this.unlessAborted(next().catch(() => undefined)));
      }
    }
    throw fatal('changed-meanwhile', 'the repository kept changing while the command waited');
  }

  private async runUnderLock(): Promise<T> {
    let isSaving = false;
    const work = (volume: TreeVolume): Promise<T> =>
      new Promise((resolve, reject) => {
        const base = volume.tree.snapshot();
        const suspend = (next: Suspension['next']): Promise<never> => {
          reject(this.forShortfall() ?? new Suspension(next));
          return never();
        };
        const waits: Waits = {
          forData: this.recording((fetch, manner) => {
            if (manner === 'hushed') this.output.restart();
            return suspend(fetch);
          }),
          forCaller: () => suspend(new Fork(volume, base)),
          forFork: async () => {
            // A command that has already written is no mere read, and keeps the lock.
            if (volume.tree.snapshot() !== base) return;
            this.output.restart();
            if (!this.isShort) this.surroundings.onLongRead?.(new Promise((end) => (this.endBusy = end)));
            return suspend(new Fork(volume, base));
          },
        };
        this.start(volume, waits).then((result) => {
          isSaving = true;
          resolve(result);
        }, reject);
      });

    try {
      const outcome = await this.store.transact(work, this.options);
      this.output.release();
      return outcome;
    } catch (error) {
      // What a command said of its success must not be heard if it could not be saved.
      if (!isSaving) this.output.release();
      throw error;
    }
  }

  private async stepOn(fork: Fork): Promise<Step> {
    const { Step } = await import('./step.ts');
    return new Step(this.store, fork);
  }

  private async runInStep(step: Step): Promise<T> {
    let result: T;
    try {
      result = await this.repeatOnFork(step);
    } catch (error) {
      this.output.release();
      throw await this.withTypedKept(step, step.fork.fault() ?? error);
    }

    if (this.endBusy) {
      // A read relies on nothing. All that it can have to land is the file of an option such as `--output`.
      step.fork.lookedAt.clear();
      const fault = step.fork.fault();
      if (fault) throw fault;
      if (step.fork.tree.snapshot() === step.fork.base) {
        this.output.release();
        return result;
      }
    }

    const { top, gitDir } = this.whereaboutsOn(step.fork);
    try {
      await step.land(this.options, top);
    } catch (error) {
      const text = this.typedLines;
      if (text !== '') step.typed.push({ purpose: 'input', path: joinPath(gitDir ?? '/', 'input'), text });
      throw await this.withTypedKept(step, error);
    }
    this.output.release();
    return result;
  }

  private async repeatOnFork(step: Step): Promise<T> {
    for (;;) {
      try {
        return await this.runOnFork(step);
      } catch (error) {
        if (!(error instanceof Suspension) || error.next instanceof Fork) throw error;
        await this.unlessAborted(error.next());
        step.fork.tree.reset(step.fork.base, 'writable');
      }
    }
  }

  private runOnFork(step: Step): Promise<T> {
    const { fork } = step;
    let questions = 0;
    return new Promise((resolve, reject) => {
      const wait = async <A>(answer: () => Promise<A>): Promise<A> => {
        const shortfall = this.forShortfall();
        if (shortfall) {
          reject(shortfall);
          return never();
        }
        let pending!: Promise<A>;
        const settled = (): Promise<unknown> => (pending = answer()).catch(() => undefined);
        try {
          await this.output.during(() => this.unlessAborted(settled()));
        } catch (abort) {
          reject(abort);
          return never();
        }
        return pending;
      };
      const forCaller = async <A>(ask: (step: Step) => Promise<A>): Promise<A> => {
        const known = this.answered[questions++];
        if (known?.files) fork.tree.reset(known.files, 'writable');
        if (known) return known.answer as Promise<A>;
        const { redeem } = fork;
        const before = fork.tree.snapshot();
        const answer = wait(() => ask(step));
        await answer.catch(() => undefined);
        // The callback may have run commands of its own on the fork.
        fork.redeem = redeem;
        const after = fork.tree.snapshot();
        this.answered.push({ answer, files: after === before ? undefined : after });
        return answer;
      };
      this.start(fork, { forData: this.recording(wait), forCaller, forFork: async () => undefined }).then(
        resolve,
        reject,
      );
    });
  }

  /** Runs the command once, from its start. */
  private async start(volume: TreeVolume, { forData, forCaller, forFork }: Waits): Promise<T> {
    const { surroundings, output, now } = this;
    const { edit } = surroundings;
    output.restart();
    this.typedLines = '';

    const invocation: Invocation = {
      ...surroundings,
      volume,
      now,
      outside: forData,
      supplier: this.deliveries,
      spool: this.spool,
      callbacks: surroundings.callbackSource?.beginRun(forCaller),
      longRead: {
        begin: forFork,
        speak: () => {
          if (!this.isShort) output.release();
        },
        giveWay: () => (this.endBusy ? briefly(this.store.pending) : undefined),
      },
      warn: (what, level) => output.add(JSON.stringify(what), () => surroundings.warn(what, level)),
      edit: edit && ((request) => forCaller(async (step) => step.noteEdit(request, await edit(request)))),
    };
    const conversation: Conversation = {
      defer: (words, say) => output.add(words, say),
      askForLine: async (answer) => {
        const line = await forCaller(answer);
        if (line !== undefined) this.typedLines += `${line}\n`;
        return line;
      },
    };
    volume.redeem = (blobs, neighbours) => this.deliveries.redeem(invocation, blobs, neighbours);
    let result: T;
    try {
      result = await this.command(invocation, conversation);
    } catch (error) {
      throw this.forShortfall() ?? error;
    }
    const shortfall = this.forShortfall();
    if (shortfall) throw shortfall;
    surroundings.signal?.throwIfAborted();
    return result;
  }

  /** Whether the run has lacked a promised object or a filter's answer, and so counts for nothing. */
  private get isShort(): boolean {
    return this.deliveries.isShort || this.surroundings.callbackSource?.shortfall(this.store) !== undefined;
  }

  /** If the run has lacked a promised object or a filter's answer, forgets what it has said, and gives the wait for that. */
  private forShortfall(): Suspension | undefined {
    const { env, callbackSource } = this.surroundings;
    const wait = this.deliveries.isShort
      ? () => this.deliveries.deliver(env.GIT_ALLOW_PROTOCOL)
      : callbackSource?.shortfall(this.store);
    if (wait === undefined) return undefined;
    this.output.restart();
    return new Suspension(wait);
  }

  /** Makes `outside` for one run. It gives data that an earlier run asked for at once, and otherwise calls `wait`. */
  private recording(
    wait: <A>(fetch: () => Promise<A>, manner?: 'hushed') => Promise<A>,
  ): Invocation['outside'] {
    // The same question may be put more than once in a run, as when two submodules share a server.
    const times = new Map<string, number>();
    return <A>(question: string, answer: () => Promise<A>, manner?: 'hushed'): Promise<A> => {
      times.set(question, (times.get(question) ?? 0) + 1);
      const key = `${times.get(question)} ${question}`;
      const known = this.data.get(key) as Promise<A> | undefined;
      if (known !== undefined) return known;
      return wait(() => {
        const pending = Promise.resolve().then(answer);
        this.data.set(key, pending);
        return pending;
      }, manner);
    };
  }

  /** The work tree and the git directory that the command ran in, if any. */
  private whereaboutsOn(fork: Fork): { top?: string; gitDir?: string } {
    const cwd = fork.history?.description?.cwd ?? this.surroundings.cwd;
    try {
      // A plain fork, so that looking does not count as relying.
      const volume = fork.fork();
      const repo = findRepository({ ...this.surroundings, cwd, volume, now: this.now, outside: never });
      return { top: repo?.workTree ?? repo?.gitDir, gitDir: repo?.gitDir };
    } catch (error) {
      if (error instanceof GitError) return {};
      throw error;
    }
  }

  /** An error that has no place for a hint, such as that of a line which has printed its own, is followed by one. */
  private async withTypedKept(step: Step, error: unknown): Promise<unknown> {
    const hint = await step.keepTyped(this.surroundings.cwd);
    if (error instanceof GitError) return withHint(error, hint);
    if (hint !== undefined) this.surroundings.warn({ kind: 'advice', hint });
    return error;
  }

  /** An abort ends the wait, even for a person. */
  private unlessAborted(pending: Promise<unknown>): Promise<void> {
    const { signal } = this.surroundings;
    this.endBusy?.();
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(fatal('aborted', 'the command was aborted', { exitCode: 130 }));
      if (signal?.aborted) return abort();
      signal?.addEventListener('abort', abort, { once: true });
      void pending.then(() => {
        signal?.removeEventListener('abort', abort);
        resolve();
      });
    });
  }
}

/** A save takes many turns of the thread, and should not wait for a slice of a long read at each of them. */
function briefly(pending: Promise<unknown> | undefined): Promise<unknown> | undefined {
  return pending && Promise.race([pending, new Promise((resolve) => setTimeout(resolve, GIVE_WAY_MS))]);
}

/** Never settling abandons a run without waking any of its `catch` or `finally` blocks. */
function never(): Promise<never> {
  return new Promise(() => undefined);
}
