import type { Step } from '../step.ts';

/** Gets an answer from the page. */
type Ask<T> = (step: Step) => Promise<T>;

/**
 * The answers that one call has had from callbacks which code reaches without waiting, such as filters. A run of the
 * command gathers the questions that are new, so that one more run is enough for any number of them.
 */
export class GatheredAnswers {
  private readonly answers = new Map<string, { value: unknown } | { error: unknown }>();
  private unanswered = new Map<string, Ask<unknown>>();

  /** Whether the present run has been given a stand-in, and so counts for nothing. */
  get isShort(): boolean {
    return this.unanswered.size > 0;
  }

  beginRun(): void {
    this.unanswered = new Map();
  }

  /** The answer to a question, or else the stand-in. `question` must hold all that the answer depends on. */
  recall<T>(question: string, ask: Ask<T>, standIn: T): T {
    const known = this.answers.get(question);
    if (known === undefined) this.unanswered.set(question, ask);
    else if ('value' in known) return known.value as T;
    // After a stand-in, the command may be asking what it never would with the true answers.
    else if (!this.isShort) throw known.error;
    return standIn;
  }

  /** Asks what the last run lacked, one question at a time, and stops at the first failure. */
  async askAll(step: Step, signal: AbortSignal): Promise<void> {
    for (const [question, ask] of this.unanswered) {
      if (signal.aborted) return;
      try {
        this.answers.set(question, { value: await ask(step) });
      } catch (error) {
        this.answers.set(question, { error });
        return;
      }
    }
  }
}
