import type { Preview, RunResult } from '../../client/index.ts';
import { commandName, reachesServer } from '../shell/git-command.ts';
import { parseLine } from '../shell/parse.ts';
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
    const [command, ...others] = parseLine(line).flatMap(({ commands }) => commands);
    if (command === undefined || others.length > 0) return undefined;
    const [program, ...argv] = await shell.wordsOf(command);
    const name = commandName(argv);
    if (program !== 'git' || name === undefined || UNEVENTFUL.has(name) || reachesServer(argv))
      return undefined;
    return await shell.git.preview(argv, { cwd: shell.cwd, env: command.env, signal });
  } catch {
    // Half a line is often wrong, and Enter will say how.
    return undefined;
  }
}
