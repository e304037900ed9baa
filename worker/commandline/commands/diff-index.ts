import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { wrongOperands } from '../misuse.ts';
import { diffExclusions } from '../options/history-exclusions.ts';
import { diffOptions } from '../output/diff/options.ts';
import { readDiffOptions } from '../output/diff/read-options.ts';
import { readOperands } from '../output/log/operands.ts';
import { defineCommand, flag } from '../table.ts';
import { printCompared } from './diff/print.ts';
import { compareTip } from '../../commands/diff/revisions.ts';

export const command = defineCommand({
  summary: 'Compare a tree with the work tree or the index, for scripts.',
  usage: ['[<options>] [--cached] [--merge-base] <tree-ish> [--] [<path>...]'],
  options: {
    cached: flag('Compare it with the index.'),
    mergeBase: flag('Start from the merge base of the commit and HEAD.'),
    recursive: flag('Look into subtrees, as is always done.', { short: 'r', own: true, hidden: true }),
    ...diffOptions,
  },
  needs: 'repository',
  exclusions: diffExclusions,
  completes: ['revision', 'path'],
  noAbbreviations: true,
  unknownOption: wrongOperands,
  async run(line, cli) {
    const { options: values } = line;
    const { repo } = cli;
    const { tips, paths } = await readOperands(cli, line);
    const [tip, ...others] = tips;
    if (tip === undefined || others.length > 0) throw wrongOperands();
    const request = readDiffOptions(cli, values, { plumbing: true, output: { list: 'raw' } });
    const intendedAsEmpty = values.itaVisibleInIndex ?? true;
    const options = { ...request.compare, paths: parsePathspec(repo, paths), touched: true, intendedAsEmpty };
    return printCompared(cli, values, request, compareTip(repo, tip, options, values));
  },
});
