import type { Preview, RunResult } from '../../client/index.ts';
import { commandIndex, commandName, reachesServer } from '../shell/git-command.ts';
import type { Shell } from '../shell/shell.ts';
import { readPush, type ForeseenPush } from './foreseen-push.ts';
import { Place } from './place.ts';

/** What the line that is being typed would do. */
export interface Foresight extends Preview<RunResult> {
  /** The name of the git command. */
  readonly command?: string;
  readonly push?: ForeseenPush;
}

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

/** The preview of these works where the remote is in the store. It refuses a server before it sends anything. */
const TRANSFERS = new Set(['fetch', 'pull', 'push']);
const SERVER_REFUSED = /transport '.*' not allowed/;

/** Undefined unless the line is one git command that can be previewed, or a transfer that `needs-server`. */
export async function foresee(
  shell: Shell,
  line: string,
  signal: AbortSignal,
): Promise<Foresight | 'needs-server' | undefined> {
  try {
    const { argv = [], env } = (await shell.gitCommandOf(line, signal)) ?? {};
    const name = commandName(argv);
    if (name === undefined || UNEVENTFUL.has(name)) return undefined;
    if (reachesServer(argv) && !TRANSFERS.has(name)) return undefined;
    const { git, cwd } = shell;
    const words = name === 'push' ? argv.toSpliced(commandIndex(argv) + 1, 0, '--porcelain') : argv;
    const preview = { ...(await git.preview(words, { cwd, env, signal })), command: name };
    // Of several remotes, the preview would show only those in the store.
    if (SERVER_REFUSED.test(preview.outcome.stderr)) return 'needs-server';
    if (name !== 'push') return preview;
    // The only files that a push writes are the remote's own.
    return { ...preview, files: [], lost: [], push: await readPush(new Place(git, cwd), preview.outcome) };
  } catch {
    // Half a line is often wrong, and Enter will say how.
    return undefined;
  }
}
