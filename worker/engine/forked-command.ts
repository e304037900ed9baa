import { GitError } from '../primitives/errors.ts';
import { joinPath } from '../primitives/path.ts';
import { unlessFailing } from '../primitives/unless-failing.ts';
import { findRepository } from '../repository/discovery.ts';
import { Fork } from '../storage/fork.ts';
import type { Directory } from '../storage/nodes.ts';
import type { TransactOptions } from '../storage/store.ts';
import { never, Suspension, type Runs } from './runs.ts';
import { Step } from './step.ts';
import { withHint } from './with-hint.ts';

/** What the caller has answered on a fork, and the files as its callback left them, if it changed any. */
interface Answered {
  readonly answer: Promise<unknown>;
  readonly files: Directory | undefined;
}

/**
 * A command that has left the lock for a fork, to ask its caller or to read for long. A run that lacks a promised
 * object or a filter's answer is repeated. It finds the same files again, and so the same answers hold.
 *
 * Switching needs no fork, so the worker's core reaches this file only by `import()`.
 */
export class ForkedCommand<T> {
  private readonly step: Step;
  private readonly answered: Answered[] = [];

  constructor(
    private readonly runs: Runs<T>,
    fork: Fork,
  ) {
    this.step = new Step(runs.store, fork);
  }

  /** Runs the command to its end, and stores what it has changed. */
  async runAndLand(options: TransactOptions): Promise<T> {
    const { runs, step } = this;
    let result: T;
    try {
      result = await this.runToEnd();
    } catch (error) {
      runs.output.release();
      throw await this.withTypedKept(step.fork.fault() ?? error);
    }

    if (runs.isLongRead) {
      // A read relies on nothing. All that it can have to land is the file of an option such as `--output`.
      step.fork.lookedAt.clear();
      const fault = step.fork.fault();
      if (fault) throw fault;
      if (step.fork.tree.snapshot() === step.fork.base) {
        runs.output.release();
        return result;
      }
    }

    const { top, gitDir } = this.whereabouts();
    try {
      await step.land(options, top);
    } catch (error) {
      const text = runs.typedLines;
      if (text !== '') step.typed.push({ purpose: 'input', path: joinPath(gitDir ?? '/', 'input'), text });
      throw await this.withTypedKept(error);
    }
    runs.output.release();
    return result;
  }

  private async runToEnd(): Promise<T> {
    const { runs, step } = this;
    for (;;) {
      try {
        return await this.runOnce();
      } catch (error) {
        if (!(error instanceof Suspension) || error.next instanceof Fork) throw error;
        await runs.unlessAborted(error.next());
        step.fork.tree.reset(step.fork.base, 'writable');
      }
    }
  }

  private runOnce(): Promise<T> {
    const { runs, step } = this;
    const { fork } = step;
    let questions = 0;
    return new Promise((resolve, reject) => {
      const wait = async <A>(answer: () => Promise<A>): Promise<A> => {
        const shortfall = runs.forShortfall();
        if (shortfall) {
          reject(shortfall);
          return never();
        }
        let pending!: Promise<A>;
        const settled = (): Promise<unknown> => (pending = answer()).catch(() => undefined);
        try {
          await runs.output.during(() => runs.unlessAborted(settled()));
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
      runs
        .start(fork, { forData: runs.recording(wait), forCaller, forFork: async () => undefined })
        .then(resolve, reject);
    });
  }

  /** The work tree and the git directory that the command ran in, if any. */
  private whereabouts(): { top?: string; gitDir?: string } {
    const { runs } = this;
    const { fork } = this.step;
    const cwd = fork.history?.description?.cwd ?? runs.surroundings.cwd;
    // A plain fork, so that looking does not count as relying.
    const repo = unlessFailing(() =>
      findRepository({ ...runs.surroundings, cwd, volume: fork.fork(), now: runs.now, outside: never }),
    );
    return { top: repo?.workTree ?? repo?.gitDir, gitDir: repo?.gitDir };
  }

  /** An error that has no place for a hint, such as that of a line which has printed its own, is followed by one. */
  private async withTypedKept(error: unknown): Promise<unknown> {
    const { runs, step } = this;
    const hint = await step.keepTyped(runs.surroundings.cwd);
    if (error instanceof GitError) return withHint(error, hint);
    if (hint !== undefined) runs.surroundings.warn({ kind: 'advice', hint });
    return error;
  }
}
