import type { Handle, RunOptions } from '../../client/index.ts';
import type { Write } from './console.ts';

/** Commands that reach a server. They are never tried beforehand. */
const NETWORK_COMMANDS = new Set(['clone', 'fetch', 'pull', 'push', 'ls-remote', 'submodule']);
/** Commands whose output is a report, worth colouring. */
const REPORTS = new Set(['blame', 'branch', 'diff', 'log', 'reflog', 'show', 'stash', 'status']);
const COLOUR_OPTION = /^--color(=always)?$/;

/** Where the name of the command is among the words after `git`, or -1. */
export function commandIndex(argv: readonly string[]): number {
  return argv.findIndex((word, at) => !word.startsWith('-') && !/^-[cC]$/.test(argv[at - 1] ?? ''));
}

export function commandName(argv: readonly string[]): string | undefined {
  return argv[commandIndex(argv)];
}

export function reachesServer(argv: readonly string[]): boolean {
  return NETWORK_COMMANDS.has(commandName(argv) ?? '');
}

/** Runs git for a person at a terminal, and gives its exit code. */
export async function runOnTerminal(
  git: Handle,
  argv: readonly string[],
  options: RunOptions,
  write: Write,
): Promise<number> {
  const coloured = await mayColour(git, argv, options);
  const { exitCode } = await git.run(argv, {
    ...options,
    env: { TERM: coloured ? 'xterm-256color' : 'dumb', ...options.env },
    interactive: true,
    onOutput: (text, stream) => write(text, stream, coloured),
  });
  return exitCode;
}

/**
 * An escape sequence in a commit message looks just like one of git's own. So a report is first tried
 * without colour, and is coloured only if it then holds none.
 */
async function mayColour(
  git: Handle,
  argv: readonly string[],
  { cwd, env, signal }: RunOptions,
): Promise<boolean> {
  const name = commandName(argv) ?? '';
  if (!REPORTS.has(name) || (name === 'stash' && !argv.includes('show'))) return false;
  const plain = argv.filter((word) => !COLOUR_OPTION.test(word));
  const trial = await git.run(['--preview', '-c', 'color.ui=never', ...plain], { cwd, env, signal });
  return trial.exitCode === 0 && !(trial.stdout + trial.stderr).includes('\x1b');
}
