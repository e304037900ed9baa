import type { CallOptions, Git, Handle } from '../../client/index.ts';
import { failureIn, lineOf, type Action, type Failure } from './action.ts';

/** Runs an action's lines, and gives why one failed. Several are one step, which is stored whole or not at all. */
export async function runLines(
  git: Git,
  cwd: string,
  action: Action,
  options: CallOptions,
): Promise<Failure | undefined> {
  const { signal, onEdit, onProgress } = options;
  const { argv, alsoArgv = [] } = action;
  const run = async (handle: Handle, words: readonly string[]): Promise<Failure | undefined> => {
    const output = await handle.run(words, { cwd, signal, onEdit, onProgress });
    return output.exitCode === 0 ? undefined : failureIn(output);
  };
  if (alsoArgv.length === 0) return run(git, argv);

  let failure: Failure | undefined;
  const runAll = async (group: Handle): Promise<void> => {
    for (const words of [argv, ...alsoArgv]) {
      failure = await run(group, words);
      if (failure) throw new Error(failure.message);
    }
  };
  try {
    await git.group(runAll, { label: lineOf(action).slice('git '.length), signal });
  } catch (error) {
    if (failure === undefined) throw error;
  }
  return failure;
}
