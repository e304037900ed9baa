import type { Preview, RunResult } from '../../client/index.ts';
import { commandName, reachesServer } from '../shell/git-command.ts';
import type { Shell } from '../shell/shell.ts';

/** What the line that is being typed would do. */
export type Foresight = Preview<RunResult>;

/** Commands that never change what a preview shows, and may be slow. */
const UNEVENTFUL = new Set([
  'backfill',
  'blame',
  'diff',
  'fsck',
  'gc',
  'help',
  'log',
  'rev-list',
  'show',
  'status',
]);

/** Undefined unless the line is one local git command. */
export async function foresee(
  shell: Shell,
  line: string,
  signal: AbortSignal,
): Promise<Foresight | undefined> {
  try {
    const { argv = [], env } = (await shell.gitCommandOf(line, signal)) ?? {};
    const name = commandName(argv);
    if (name === undefined || UNEVENTFUL.has(name) || reachesServer(argv)) return undefined;
    return await shell.git.preview(argv, { cwd: shell.cwd, env, signal });
  } catch {
    // Half a line is often wrong, and Enter will say how.
    return undefined;
  }
}
