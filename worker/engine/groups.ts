import { fatal } from '../primitives/errors.ts';
import { asGitError } from '../repository/failure.ts';
import { resolvePath } from '../primitives/path.ts';
import { sameEffect } from '../repository/state/undoable.ts';
import { Fork } from '../storage/fork.ts';
import type { Description } from '../storage/history.ts';
import type { Transactor } from '../storage/store.ts';
import type { Stream } from './protocol.ts';
import type { Step } from './step.ts';
import { withHint } from './with-hint.ts';
import type { Surroundings } from './command.ts';

/** How a group enters the undo history. */
export type GroupEntry = Pick<Description, 'label' | 'cwd' | 'amend'>;

/** The steps on which the page holds a handle: its groups, each by the id of the call that began it, and those lent to programs. */
export class Groups {
  readonly open = new Map<number, Step>();
  /** What hears the output of the program that a step is lent to. */
  readonly listeners = new Map<number, (data: string | Uint8Array, stream: Stream) => void>();

  get(id: number): Step {
    const step = this.open.get(id);
    if (step !== undefined) return step;
    throw fatal('closed', 'the group has ended, or the worker that held it has stopped');
  }

  async begin(
    id: number,
    parent: Transactor,
    entry: GroupEntry,
    { signal, cwd }: Surroundings,
  ): Promise<number> {
    const { label } = entry;
    const fork = await parent.transact((volume) => new Fork(volume), { label, sameEffect, signal });
    if (fork.history)
      fork.history.description = { ...entry, cwd: entry.cwd && resolvePath(cwd, entry.cwd), sameEffect };
    const { Step } = await import('./step.ts');
    this.open.set(id, new Step(parent, fork));
    return id;
  }

  async land(id: number, { signal, cwd }: Surroundings): Promise<void> {
    const step = this.get(id);
    this.open.delete(id);
    try {
      await step.land({ sameEffect, signal }, undefined);
    } catch (error) {
      throw withHint(asGitError(error), await step.keepTyped(cwd));
    }
  }

  /** Gives a group up, if it is still open. */
  async drop(id: number, { warn, cwd }: Surroundings): Promise<void> {
    const step = this.open.get(id);
    this.open.delete(id);
    const hint = await step?.keepTyped(cwd);
    if (hint !== undefined) warn({ kind: 'advice', hint });
  }
}
