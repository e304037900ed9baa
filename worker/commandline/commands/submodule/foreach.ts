import { Scope } from '../../../commands/submodule/scope.ts';
import { fatal } from '../../../primitives/errors.ts';
import { runProgram } from '../../../repository/programs/programs.ts';
import { Cli } from '../../cli.ts';
import { operandsFor } from '../../options/operand-count.ts';
import { LineFailed, runLine } from '../../run.ts';
import { defineCommand } from '../../table.ts';
import { splitWords } from '../../../primitives/shell-words.ts';
import { quiet, recursive } from './options.ts';

export const foreach = defineCommand({
  summary:
    'Run a shell command in each submodule that is checked out. Where there is no shell, a plain git command.',
  usage: ['[--recursive] <command>'],
  options: { recursive, quiet },
  optionsFirst: true,
  async run({ options, operands }, cli) {
    const words = operandsFor(operands, 1, Infinity);
    const visit = async (scope: Scope): Promise<void> => {
      for (const { path, oid } of scope.select()) {
        const inner = scope.open(path);
        if (inner === undefined) continue;
        const displaypath = cli.relative(scope.prefix + path);
        if (!options.quiet) cli.out(`Entering '${displaypath}'`);
        const env = {
          name: scope.require(path).name,
          sm_path: path,
          path,
          displaypath,
          sha1: oid,
          toplevel: scope.repo.workTree,
        };
        const [script, ...args] = words;
        const exitCode =
          (await runProgram(inner, script, args, { shell: true, output: 'terminal', env }))?.exitCode ??
          (await runWithoutShell(new Cli(inner.invocation, cli.terminal), words));
        if (exitCode !== 0)
          throw fatal('program-failed', `run_command returned non-zero status for ${displaypath}\n.`);
        if (options.recursive) await visit(scope.inside(path, inner));
      }
    };
    await visit(new Scope(cli.repo));
  },
});

async function runWithoutShell({ invocation, terminal }: Cli, words: readonly string[]): Promise<number> {
  const [line = ''] = words;
  const needsShell = /[$`|&;<>]/.test(line);
  const wordsOfLine = needsShell ? [] : (splitWords(line) ?? []);
  const [program, ...argv] = words.length > 1 ? words : wordsOfLine;
  if (program !== 'git')
    throw fatal('unsupported', 'there is no shell here, so foreach can run only one plain git command');
  try {
    return await runLine(invocation, terminal, argv);
  } catch (error) {
    if (error instanceof LineFailed) return error.exitCode;
    throw error;
  }
}
