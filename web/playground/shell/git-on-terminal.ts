import type { Handle, RunOptions } from '../../client/index.ts';
import { CheckedColour } from './checked-colour.ts';
import type { Console, Write } from './console.ts';
import { commandName } from './git-command.ts';

/** Commands whose output is a report, worth colouring and paging. */
const REPORTS = new Set(['blame', 'branch', 'diff', 'grep', 'log', 'reflog', 'show', 'stash', 'status']);
/** The reports in which a last `--no-color` overrules all options that ask for colour, those of an alias too. */
const TAKE_NO_COLOUR = new Set(['diff', 'log', 'show']);
const COLOUR_OPTION = /^--color(=always)?$/;
/** The counter that a rebase writes over and over on one line, and the ways in which it wipes that line. */
const REBASE_COUNTER = /Rebasing \((\d+)\/(\d+)\)\r|\r +\r|\r\x1b\[K/g;

export interface TerminalCommand {
  readonly git: Handle;
  readonly argv: readonly string[];
  /** What the command's name stands for, if it is an alias. */
  readonly alias: string | undefined;
  readonly options: RunOptions;
  readonly console: Console;
}

/** Runs git for a person at a terminal, and gives its exit code. */
export async function runOnTerminal(command: TerminalCommand): Promise<number> {
  const { argv, alias, options, console } = command;
  const words = [...(alias?.trim().split(/\s+/) ?? []), ...argv];
  const name = commandName(words) ?? '';
  const isReport = REPORTS.has(name) && (name !== 'stash' || words.includes('show'));
  if (!isReport) return run(command, false, withoutCounter(console));

  const paging = console.page?.();
  // A log may be endless, and only reads. Any other report is left to finish, as `branch` may be making a change.
  const isLong = name === 'log' && !words.includes('--stdin');
  const signals = [options.signal, isLong ? paging?.signal : undefined].filter(
    (signal) => signal !== undefined,
  );
  const report = { ...command, options: { ...options, signal: AbortSignal.any(signals) } };
  try {
    return await (isLong ? runLog(report) : runReport(report, name));
  } catch (error) {
    if (paging?.signal.aborted && !options.signal?.aborted) return 0;
    throw error;
  } finally {
    paging?.end();
  }
}

/**
 * An escape sequence in a commit message looks just like one of git's own. So a report is first tried
 * without colour, and is coloured only if it then holds none.
 */
async function runReport(command: TerminalCommand, name: string): Promise<number> {
  const { git, argv, options, console } = command;
  const { cwd, env, signal } = options;
  const trial = await git.run(['--preview', ...withoutColour(argv, name)], { cwd, env, signal });
  const coloured = trial.exitCode === 0 && !(trial.stdout + trial.stderr).includes('\x1b');
  return run(command, coloured, (text, stream) => console.write(text, stream, coloured));
}

/** A log runs beside its trial, so that its first page does not wait for its last. */
async function runLog(command: TerminalCommand): Promise<number> {
  const { git, argv, options, console } = command;
  const { cwd, env, signal, columns } = options;
  const output = new CheckedColour((text, coloured) => console.write(text, 'stdout', coloured));
  const onOutput: Write = (text, stream) => stream === 'stdout' && output.addPlain(text);
  const [, exitCode] = await Promise.all([
    git.run(withoutColour(argv, 'log'), { cwd, env, signal, columns, onOutput, interactive: true }),
    run(command, true, (text, stream) =>
      stream === 'stdout' ? output.addColoured(text) : console.write(text, stream),
    ),
  ]);
  output.end();
  return exitCode;
}

async function run(
  { git, argv, options }: TerminalCommand,
  coloured: boolean,
  onOutput: Write,
): Promise<number> {
  const env = { TERM: coloured ? 'xterm-256color' : 'dumb', ...options.env };
  return (await git.run(argv, { ...options, env, interactive: true, onOutput })).exitCode;
}

function withoutColour(argv: readonly string[], name: string): string[] {
  const words = argv.filter((word) => !COLOUR_OPTION.test(word));
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return [
    '-c',
    'color.ui=never',
    ...(TAKE_NO_COLOUR.has(name) ? words.toSpliced(end, 0, '--no-color') : words),
  ];
}

/** A terminal here spells a carriage return out, so a rebase's counter is shown as progress. */
function withoutCounter({ write, onProgress }: Console): Write {
  return (text, stream) => {
    if (stream === 'stdout') return write(text, stream);
    const rest = text.replace(REBASE_COUNTER, (_all, step?: string, total?: string) => {
      if (step)
        onProgress?.({ phase: 'Rebasing', loaded: Number(step), total: Number(total), unit: 'commits' });
      return '';
    });
    if (rest !== '') write(rest, stream);
  };
}
