import { unstaged } from '../../commands/diff/comparisons.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { wrongOperands } from '../misuse.ts';
import { diffExclusions } from '../options/history-exclusions.ts';
import { diffOptions } from '../output/diff/options.ts';
import { readDiffOptions } from '../output/diff/read-options.ts';
import { readOperands } from '../output/log/operands.ts';
import { defineCommand, flag } from '../table.ts';
import { conflictOptions, conflictViewOf, printCompared } from './diff/print.ts';

export const command = defineCommand({
  summary: 'Compare the index with the work tree, for scripts.',
  usage: ['[<options>] [--] [<path>...]'],
  options: {
    silent: flag('Changes nothing, as in git.', { short: 'q', own: true, hidden: true }),
    recursive: flag('Look into subtrees, as is always done.', { short: 'r', own: true, hidden: true }),
    ...conflictOptions,
    ...diffOptions,
  },
  needs: 'repository',
  exclusions: diffExclusions,
  completes: ['path'],
  noAbbreviations: true,
  unknownOption: wrongOperands,
  async run(line, cli) {
    const { options: values } = line;
    const { paths, hasRevisions } = await readOperands(cli, line);
    if (hasRevisions) throw wrongOperands();
    const output = values.combined || values.cc ? { patch: true } : ({ list: 'raw' } as const);
    const request = readDiffOptions(cli, values, { plumbing: true, output });
    const options = { ...request.compare, paths: parsePathspec(cli.repo, paths), touched: true };
    return printCompared(
      cli,
      values,
      request,
      unstaged(cli.repo, options, conflictViewOf(values, request.format.patch)),
    );
  },
});
