import type { Programs } from '../../client/index.ts';
import { Job } from './job.ts';
import { newMemory } from './memory.ts';
import { UndoStep } from './undo-step.ts';

/** Runs a line that git starts: a hook, an `exec` of a rebase, the script of `bisect run`, a filter or a driver. */
export const runProgram: NonNullable<Programs['run']> = async (call) => {
  const { git, line, args, cwd, env, stdin, write, signal } = call;
  // The handle's calls have these variables unless told otherwise, even after the script has unset them.
  const unset = Object.fromEntries(Object.keys(env).map((name) => [name, undefined]));
  const job = new Job({
    step: new UndoStep(git),
    console: { signal, env: unset, write: (text, stream) => write(text, stream), writeBytes: write },
    depth: (Number(env.SHLVL) || 0) + 1,
    // An imported repository brings its hooks and filters along. They must not be able to send anything away.
    fixedEnv: { GIT_ALLOW_PROTOCOL: 'file' },
  });
  return (await job.runScript({ script: line, args, stdin, memory: newMemory(cwd, env) })).exitCode;
};
