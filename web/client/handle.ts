import type { Repo } from '../../worker/engine/calls/repo.ts';
import type { Line } from '../../worker/engine/protocol.ts';
import { runBisect } from './bisect-run.ts';
import { gitCommands, repoCommands } from './commands.ts';
import type { Caller } from './connection.ts';
import { GitError } from './error.ts';
import { createFileSystem } from './fs.ts';
import type { Handle } from './git.ts';
import { checkOptions, checkWords, partOptions } from './option-check.ts';
import type { GroupOptions, RunOptions } from './run-options.ts';
import type { Route } from './route.ts';

const DEFAULT_LABEL = 'group';

/** The calls that work on files, whether those are the store's or a step's. */
export function handleOn(route: Route): Handle {
  const performer =
    (cwd: string, preview = false) =>
    async (name: string, options: object = {}): Promise<unknown> => {
      const { caller, ...sent } = partOptions(name, options);
      return route.command({ ...caller, cwd }, (engine, call) =>
        engine.perform(call, { name, ...sent, preview }),
      );
    };
  const anywhere = gitCommands(performer('.'));

  function repo(dir: string): Repo {
    if (typeof dir !== 'string')
      throw new GitError('invalid-argument', 'repo takes a directory, as a string');
    const preview = repoCommands(performer(dir, true)) as unknown as Repo['preview'];
    const commands = repoCommands(performer(dir));
    const { bisect } = commands;
    bisect.run = (options) => runBisect(bisect, options);
    return { ...commands, dir, preview };
  }

  return {
    ...anywhere,
    fs: createFileSystem(route.fsQueue),
    repo,
    async init(options) {
      const { workTree, gitDir } = await anywhere.init(options);
      return repo(workTree ?? gitDir);
    },
    clone: async (options) => repo((await anywhere.clone(options)).dir),
    async run(argv, options = {}) {
      const [caller, line] = lineOf('git.run', argv, options);
      return route.command(caller, (engine, call) => engine.run(call, line));
    },
    async runBytes(argv, options = {}) {
      const [caller, line] = lineOf('git.runBytes', argv, options);
      return route.command(caller, (engine, call) => engine.runBytes(call, line));
    },
    async preview(argv, options = {}) {
      const [caller, line] = lineOf('git.preview', argv, options);
      return route.command(caller, (engine, call) => engine.preview(call, line));
    },
    async complete(argv, options = {}) {
      const [caller, line] = lineOf('git.complete', argv, options);
      return route.command(caller, (engine, call) => engine.complete(call, line.argv));
    },
    async group(work, options = {}) {
      if (typeof work !== 'function') throw new GitError('invalid-argument', 'group takes a function');
      return route.track(runGroup(route, work, checkOptions('git.group', options)));
    },
  };
}

async function runGroup<T>(
  route: Route,
  work: (group: Handle) => T | Promise<T>,
  { label = DEFAULT_LABEL, cwd, amend, signal, onWarning }: GroupOptions,
): Promise<T> {
  const listener = onWarning && { onWarning };
  const step = await route.command({ ...listener, signal }, (engine, call) =>
    engine.beginGroup(call, { label, cwd, amend }),
  );
  const inside = route.to(step);
  const finish = async (): Promise<T> => {
    const result = await work(handleOn(inside));
    await inside.idle();
    return result;
  };

  try {
    const result = await unlessAborted(finish, signal).finally(() => inside.end());
    await route.command({ ...listener, signal }, (engine, call) => engine.landGroup(call, step));
    return result;
  } catch (error) {
    // The group around this one may have ended too, so this goes to the store.
    const dropping = route
      .to(undefined)
      .command({ ...listener }, (engine, call) => engine.dropGroup(call, step));
    // If that fails, the worker is gone, and the group with it.
    await dropping.catch(() => undefined);
    throw error;
  }
}

function unlessAborted<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void =>
      reject(new GitError('aborted', 'the group was aborted', { cause: signal?.reason }));
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort, { once: true });
    work()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}

function lineOf(call: string, argv: readonly string[], options: RunOptions): [Caller, Line] {
  checkWords(call, argv);
  const { stdin = '', interactive = false, columns = 80, ...caller } = checkOptions(call, options);
  return [caller, { argv: [...argv], stdin, interactive, columns }];
}
