import { fatal, GitError } from '../primitives/errors.ts';
import { asGitError } from '../repository/failure.ts';
import type { Invocation } from '../repository/invocation.ts';
import { loadCode } from '../repository/load-code.ts';
import { runProgram } from '../repository/programs/programs.ts';
import { noteDirectory } from '../repository/state/undoable.ts';
import { loadCommand } from './catalog.ts';
import { Cli, type Terminal } from './cli.ts';
import { dispatch } from './dispatch.ts';
import { applyGlobalOptions } from './global-options.ts';
import { helpOf, usageOf } from './help.ts';
import { wordingOf } from './output/remarks.ts';
import { explain, parse } from './parse.ts';
import { scan } from './scan.ts';
import type { Command } from './table.ts';
import { unknownCommand } from './unknown-command.ts';
import { splitWords } from '../primitives/shell-words.ts';
import { withLfsContents } from '../commands/lfs/after-checkout.ts';

/** Git's exit code for a line that it cannot make sense of, and for `-h`. */
const USAGE_EXIT_CODE = 129;

/** The command failed and its error has been printed. It is thrown so that the store rolls it back. */
export class LineFailed extends Error {
  constructor(readonly exitCode: number) {
    super(`exit code ${exitCode}`);
  }
}

/** Runs the words after `git`, and gives the exit code. Warnings are printed as they come. */
export async function runLine(
  surroundings: Invocation,
  terminal: Terminal,
  words: readonly string[],
): Promise<number> {
  const warn: Invocation['warn'] = (what, severity) => {
    for (const { message, level } of wordingOf(what, severity)) {
      if (level === 'hint') cli.hint(message);
      else cli.err(level === 'note' ? message : `${level}: ${message}`);
    }
  };
  let cli = new Cli({ ...surroundings, warn }, terminal);
  try {
    const aliases: string[] = [];
    let explaining = false;
    // Each round either runs a command or expands one alias.
    for (;;) {
      const line = applyGlobalOptions(cli.invocation, words);
      const [name, ...argv] = line.argv;
      cli = new Cli(line.invocation, terminal, argv);
      noteDirectory(line.invocation);
      explaining ||= line.explain;
      // Plain `git` prints the help, and fails.
      if (name === undefined) return (await runLine(cli.invocation, terminal, ['help'])) || 1;

      if (line.preview && !explaining) {
        const { previewLine } = await loadCode(cli.invocation, '--preview', () => import('./preview.ts'));
        return await previewLine(cli, (fork) => runLine(fork, terminal, line.argv));
      }

      // The engine has loaded the command that the line names, but not the one behind an alias.
      const load = (): Promise<Command | undefined> => loadCommand(name);
      const command = await (aliases.length > 0 ? loadCode(cli.invocation, name, load) : load());
      if (command !== undefined)
        return await runCommand(cli, name, command, explaining ? ['--explain', ...argv] : argv);
      const alias = cli.config.get(`alias.${name}`);
      if (alias === undefined) throw unknownCommand(name);
      if (alias.startsWith('!')) return await runShellAlias(cli, name, alias.slice(1), argv);
      words = [...expandAlias(name, alias, aliases), ...argv];
    }
  } catch (error) {
    if (error instanceof LineFailed) throw error;
    const failure = asGitError(error);
    try {
      cli.report(failure);
    } catch {
      // The config that says whether to give advice may be the very thing that is broken.
    }
    throw new LineFailed(failure.exitCode);
  }
}

async function runCommand(
  cli: Cli,
  name: string,
  command: Command,
  argv: readonly string[],
): Promise<number> {
  const at = subcommandPosition(command, argv);
  const word = argv[at] ?? '';
  const subcommand = Object.hasOwn(command.subcommands ?? {}, word) ? command.subcommands?.[word] : undefined;
  if (subcommand !== undefined && standsAlone(command, argv.slice(0, at))) {
    return runCommand(cli, `${name} ${word}`, subcommand, argv.toSpliced(at, 1));
  }
  try {
    const { words, instead } = scan(command, argv);
    if (instead === 'help') {
      cli.write(helpOf(name, command));
      return argv.includes('--help') ? 0 : USAGE_EXIT_CODE;
    }
    const line = parse(command, words);
    if (instead !== 'explain')
      return await withLfsContents(cli.invocation, () => dispatch(cli, command, line));
    cli.write(explain(name, command, line));
    return 0;
  } catch (error) {
    if (!(error instanceof GitError) || error.exitCode !== USAGE_EXIT_CODE) throw error;
    const stderr = error.stderr + usageOf(name, command);
    throw new GitError(error.code, error.message, { ...error, stderr });
  }
}

/** Where a subcommand's name would stand among a command's words. */
function subcommandPosition(command: Command, argv: readonly string[]): number {
  if (command.subcommandFirst) return argv[0] === '--explain' ? 1 : 0;
  // Where options must come first, one of them may have its value in the next word, as in `notes --ref review show`.
  const isValue = (at: number): boolean =>
    command.optionsFirst === true && !standsAlone(command, argv.slice(0, at));
  return argv.findIndex((word, at) => word === '--' || !(word.startsWith('-') || isValue(at)));
}

/** Whether some options are complete, so that the word after them is not the value of the last one. */
function standsAlone(command: Command, options: readonly string[]): boolean {
  try {
    scan(command, options);
    return true;
  } catch {
    return false;
  }
}

function expandAlias(name: string, alias: string, expanded: string[]): string[] {
  if (expanded.includes(name)) {
    throw fatal('invalid-config', `alias loop detected: expansion of '${expanded[0]}' does not terminate`);
  }
  expanded.push(name);
  const words = splitWords(alias);
  if (words === undefined) throw fatal('invalid-config', `bad alias.${name} string: unclosed quote`);
  if (words.length === 0) throw fatal('invalid-config', `empty alias for ${name}`);
  return words;
}

async function runShellAlias(
  cli: Cli,
  name: string,
  script: string,
  argv: readonly string[],
): Promise<number> {
  const result = await runProgram(cli.repoIfAny ?? cli, script, argv, { shell: true, output: 'terminal' });
  if (result === undefined)
    throw fatal('unsupported', `alias '${name}' starts a program, which cannot run here`);
  return result.exitCode;
}
