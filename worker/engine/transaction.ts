import { fatal } from '../primitives/errors.ts';
import { Fork } from '../storage/fork.ts';
import type { TransactOptions, Transactor } from '../storage/store.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import type { Command, Invoker, Surroundings } from './command.ts';
import { never, Runs, Suspension, type Waits } from './runs.ts';

/** A store that keeps changing under a command could make it wait for ever. */
const MOST_RUNS = 10_000;

/**
 * Runs a command as one transaction, with the lock never held while it waits.
 *
 * A command that needs data is rolled back, and runs again on the store as it is once the data is there. A command
 * that is about to ask its caller is moved to a fork, before anything is asked. There it runs to its end without
 * the lock, and then lands. So each answer is used once, on the files that the question was about.
 *
 * A long read is moved to a fork in the same way. It usually has nothing to land.
 *
 * A run that lacks a promised object or a filter's answer is repeated too.
 */
export function invoke<T>(
  store: Transactor | Invoker,
  surroundings: Surroundings,
  command: Command<T>,
  options: TransactOptions = {},
): Promise<T> {
  if ('invoke' in store) return store.invoke(surroundings, command);
  return runToEnd(new Runs(store, surroundings, command), { signal: surroundings.signal, ...options });
}

async function runToEnd<T>(runs: Runs<T>, options: TransactOptions): Promise<T> {
  try {
    for (let count = 0; count < MOST_RUNS; count++) {
      try {
        return await runUnderLock(runs, options);
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        const { next } = error;
        if (next instanceof Fork) {
          const { ForkedCommand } = await import('./forked-command.ts');
          return await new ForkedCommand(runs, next).runAndLand(options);
        }
        // A failure to get the data is the command's to deal with.
        await runs.output.during(() => runs.unlessAborted(next().catch(() => undefined)));
      }
    }
    throw fatal('changed-meanwhile', 'the repository kept changing while the command waited');
  } finally {
    await runs.finish();
  }
}

/** One run, which is stored if it reaches its end. If it has to wait, it is rolled back and throws a `Suspension`. */
async function runUnderLock<T>(runs: Runs<T>, options: TransactOptions): Promise<T> {
  let isSaving = false;
  const work = (volume: TreeVolume): Promise<T> =>
    new Promise((resolve, reject) => {
      const base = volume.tree.snapshot();
      const suspend = (next: Suspension['next']): Promise<never> => {
        reject(runs.forShortfall() ?? new Suspension(next));
        return never();
      };
      const waits: Waits = {
        forData: runs.recording((fetch, manner) => {
          if (manner === 'hushed') runs.output.restart();
          return suspend(fetch);
        }),
        forCaller: () => suspend(new Fork(volume, base)),
        forFork: async () => {
          // A command that has already written is no mere read, and keeps the lock.
          if (volume.tree.snapshot() !== base) return;
          runs.announceLongRead();
          return suspend(new Fork(volume, base));
        },
      };
      runs.start(volume, waits).then((result) => {
        isSaving = true;
        resolve(result);
      }, reject);
    });

  try {
    const outcome = await runs.store.transact(work, options);
    runs.output.release();
    return outcome;
  } catch (error) {
    // What a command said of its success must not be heard if it could not be saved.
    if (!isSaving) runs.output.release();
    throw error;
  }
}
