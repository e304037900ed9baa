import { nextTask } from '../primitives/next-task.ts';
import type { Invocation } from './invocation.ts';

/** How long a read keeps the thread to itself. */
const SLICE_MS = 8;

/**
 * Call it first in a command that may read for long, and then pause whenever the pacer is due. In a store the command
 * starts over on the files as it found them, with no lock held, so other calls go on meanwhile and it sees nothing
 * of what they do. So no change to a repository may follow that rests on what it reads.
 */
export async function beginLongRead(invocation: Invocation): Promise<Pacer> {
  await invocation.longRead?.begin();
  return new Pacer(invocation);
}

/** Breaks long work into slices, between which the thread hears of other calls, and of an abort. */
export class Pacer {
  /** Called before each pause, to hand over what has been found so far. */
  beforePause: (() => void) | undefined;
  private sliceEnd: number;

  constructor(
    private readonly invocation: Pick<Invocation, 'signal' | 'longRead'>,
    private readonly sliceMs = SLICE_MS,
  ) {
    this.sliceEnd = performance.now() + sliceMs;
  }

  get isDue(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  /** Throws if the command has been aborted. */
  async pause(): Promise<void> {
    const { signal, longRead } = this.invocation;
    this.beforePause?.();
    longRead?.speak();
    await nextTask();
    await longRead?.giveWay();
    signal?.throwIfAborted();
    this.sliceEnd = performance.now() + this.sliceMs;
  }

  /** Goes through some steps, with pauses. A step that is undefined is only a chance to pause. */
  async each<T>(steps: Iterable<T | undefined>, take: (step: T) => void): Promise<void> {
    for (const step of steps) {
      if (step !== undefined) take(step);
      if (this.isDue) await this.pause();
    }
  }

  /** What the steps give, with pauses. */
  async all<T>(steps: Iterable<T | undefined>): Promise<T[]> {
    const taken: T[] = [];
    await this.each(steps, (step) => taken.push(step));
    return taken;
  }
}
