import { fatal } from '../primitives/errors.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Fork } from '../storage/fork.ts';
import type { Spool } from '../storage/spool.ts';
import type { Transactor } from '../storage/store.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import type { Command, Conversation, ForCaller, Surroundings } from './command.ts';
import { Deliveries } from './deliveries.ts';
import { HeldOutput } from './held-output.ts';

/** The ways in which a run waits. */
export interface Waits {
  readonly forData: Invocation['outside'];
  readonly forCaller: ForCaller;
  /** For a fork to read from. */
  readonly forFork: () => Promise<void>;
}

/** How long a long read waits for other calls at one pause. They may be waiting for another tab. */
const GIVE_WAY_MS = 25;

/** Ends a run that holds the lock and has to wait: for data, or on this fork for the caller, or that reads for long. */
export class Suspension extends Error {
  constructor(readonly next: Fork | (() => Promise<unknown>)) {
    super('the command waits outside the lock');
  }
}

/** Starts one command as often as it takes, and keeps what lasts from run to run: its clock, its data and its output. */
export class Runs<T> {
  readonly now = Date.now();
  readonly output = new HeldOutput();
  /** The lines that a person has typed for the present run. */
  typedLines = '';
  /** The data that has come, by question. */
  private readonly data = new Map<string, Promise<unknown>>();
  private readonly deliveries: Deliveries;
  private readonly spool: Spool | undefined;
  /** Set for a long read. It tells `onLongRead` that the read is no longer busy. */
  private endBusy: (() => void) | undefined;

  constructor(
    readonly store: Transactor,
    readonly surroundings: Surroundings,
    private readonly command: Command<T>,
  ) {
    this.deliveries = new Deliveries(store);
    this.spool = store.openSpool?.();
  }

  /** Whether the caller has been told that the command reads on without the lock. */
  get isLongRead(): boolean {
    return this.endBusy !== undefined;
  }

  /** Forgets what the run has said, and tells the caller that the next is a long read. */
  announceLongRead(): void {
    this.output.restart();
    if (!this.isShort) this.surroundings.onLongRead?.(new Promise((end) => (this.endBusy = end)));
  }

  /** Call it after the last run. */
  async finish(): Promise<void> {
    this.endBusy?.();
    // The volume's `redeem` leads here until the next command, and must not keep a downloaded pack alive.
    this.data.clear();
    await this.deliveries.finish();
    await this.spool?.close();
  }

  /** Runs the command once, from its start. */
  async start(volume: TreeVolume, { forData, forCaller, forFork }: Waits): Promise<T> {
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
        giveWay: () => (this.isLongRead ? briefly(this.store.pending) : undefined),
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
  get isShort(): boolean {
    return this.deliveries.isShort || this.surroundings.callbackSource?.shortfall(this.store) !== undefined;
  }

  /** If the run has lacked a promised object or a filter's answer, forgets what it has said, and gives the wait for that. */
  forShortfall(): Suspension | undefined {
    const { env, callbackSource } = this.surroundings;
    const wait = this.deliveries.isShort
      ? () => this.deliveries.deliver(env.GIT_ALLOW_PROTOCOL)
      : callbackSource?.shortfall(this.store);
    if (wait === undefined) return undefined;
    this.output.restart();
    return new Suspension(wait);
  }

  /** Makes `outside` for one run. It gives data that an earlier run asked for at once, and otherwise calls `wait`. */
  recording(wait: <A>(fetch: () => Promise<A>, manner?: 'hushed') => Promise<A>): Invocation['outside'] {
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

  /** An abort ends the wait, even for a person. */
  unlessAborted(pending: Promise<unknown>): Promise<void> {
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
export function never(): Promise<never> {
  return new Promise(() => undefined);
}
