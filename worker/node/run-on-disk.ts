import type { Terminal } from '../commandline/cli.ts';
import { LineFailed, runLine } from '../commandline/run.ts';
import type { Invocation } from '../repository/invocation.ts';
import { DiskVolume } from './disk-volume.ts';

export type DiskSurroundings = Pick<Invocation, 'cwd' | 'env' | 'programs'> &
  Partial<Pick<Invocation, 'volume' | 'progress' | 'signal' | 'http' | 'supplier'>>;

/** Runs the words after `git` on the real disk. As with git, there is no transaction, only lock files. */
export async function runOnDisk(
  surroundings: DiskSurroundings,
  terminal: Terminal,
  argv: readonly string[],
): Promise<number> {
  const invocation: Invocation = {
    volume: new DiskVolume(),
    overrides: [],
    defaults: [],
    now: Date.now(),
    signal: undefined,
    http: {},
    edit: undefined,
    warn: () => undefined,
    progress: () => undefined,
    outside: (_question, answer) => answer(),
    ...surroundings,
  };
  try {
    return await runLine(invocation, terminal, argv);
  } catch (error) {
    if (error instanceof LineFailed) return error.exitCode;
    throw error;
  }
}
