import type { clone } from '../../worker/commands/clone.ts';
import type { CloneOptions } from '../../worker/commands/clone/options.ts';
import type { InitOptions, init } from '../../worker/commands/init.ts';
import type { GitCommands } from '../../worker/engine/calls/git.ts';
import type { Repo } from '../../worker/engine/calls/repo.ts';
import { callNames } from './option-check.ts';

/** Sends a typed call, such as `repo.branch.create`, to the worker. */
type Perform = (name: string, options: object | undefined) => Promise<unknown>;

/** `init` and `clone` as the worker answers them. `Git` turns their outcomes into a `Repo`. */
interface RepositoryMakers {
  init(options: InitOptions): Promise<Awaited<ReturnType<typeof init>>>;
  clone(options: CloneOptions): Promise<Awaited<ReturnType<typeof clone>>>;
}

export function gitCommands(perform: Perform): GitCommands & RepositoryMakers {
  // A mirror belongs to the store, and a group's handle has none.
  const { mirror: _mirror, ...commands } = commandsBelow('git', perform) as Record<string, unknown>;
  return commands as unknown as GitCommands & RepositoryMakers;
}

export function repoCommands(perform: Perform): Omit<Repo, 'dir' | 'preview'> {
  return commandsBelow('repo', perform) as Omit<Repo, 'dir' | 'preview'>;
}

/** Makes a method for each call that the public types have below a prefix, in nested objects. */
function commandsBelow(prefix: string, perform: Perform): object {
  const commands: Record<string, unknown> = {};
  for (const name of callNames.filter((it) => it.startsWith(`${prefix}.`))) {
    const [word = '', ...rest] = name.slice(prefix.length + 1).split('.');
    commands[word] ??=
      rest.length > 0
        ? commandsBelow(`${prefix}.${word}`, perform)
        : (options?: object) => perform(name, options);
  }
  return commands;
}
