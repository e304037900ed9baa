import { treeRequests, type TreeRequest } from '../../commands/diff-tree.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { wrongOperands } from '../misuse.ts';
import { diffExclusions } from '../options/history-exclusions.ts';
import { diffOptions } from '../output/diff/options.ts';
import { readOperands } from '../output/log/operands.ts';
import { logOptions } from '../output/log/options.ts';
import { LogPrinter } from '../output/log/printer.ts';
import { readLogSettings } from '../output/log/settings.ts';
import { parse } from '../parse.ts';
import { defineCommand, flag, synonym, type Line } from '../table.ts';

const {
  root,
  recursive,
  trees,
  eachParent,
  combined,
  cc,
  combinedAllPaths,
  pretty,
  format,
  oneline,
  abbrevCommit,
  date,
  notes,
} = logOptions;

export const command = defineCommand({
  summary: 'Compare two trees, or a commit with its parents, for scripts.',
  usage: ['[<options>] <tree-ish> [<tree-ish>] [--] [<path>...]', '[<options>] --stdin [--] [<path>...]'],
  options: {
    stdin: flag('Read what to compare from stdin: a commit, perhaps with other parents, or two trees.'),
    mergeBase: flag('Start from the merge base of the two commits.'),
    noCommitId: flag('Leave out the line that names each commit.', { noNegation: true }),
    always: flag('Name a commit even if it has no change to show.'),
    verbose: synonym(['--pretty=medium'], "Show each commit's message.", { short: 'v', own: true }),
    ...{ root, recursive, trees, eachParent, combined, cc, combinedAllPaths },
    ...{ pretty, format, oneline, abbrevCommit, date, notes },
    ...diffOptions,
  },
  needs: 'repository',
  exclusions: diffExclusions,
  completes: ['revision', 'path'],
  noAbbreviations: true,
  unknownOption: wrongOperands,
  async run(line, cli) {
    const { repo } = cli;
    const { options: values } = line;
    const { tips, paths } = await readOperands(cli, line, false);
    if (tips.length > 2 || (tips.length === 0 && !values.stdin)) throw wrongOperands();
    const input = values.stdin ? splitLines(decodeText(await cli.stdin())) : [];
    const asLog = parse(
      { ...command, options: { ...logOptions, ...command.options } },
      line.words,
    ) as unknown as Line<typeof logOptions>;
    const settings = readLogSettings(cli, asLog, 'diff-tree');
    const { list, summary, ...texts } = settings.diff.format;
    const readsFiles =
      texts.patch ||
      texts.stat ||
      texts.numstat ||
      texts.shortstat ||
      texts.check ||
      summary ||
      texts.dirstat !== undefined;
    const descends = values.recursive || readsFiles || !list || settings.merges.endsWith('combined');
    const depth = descends ? undefined : 'top';
    const printer = new LogPrinter(cli, settings, {
      paths: parsePathspec(repo, paths),
      trees: values.trees ? 'also' : depth,
      needsChanges: !values.always,
      noHeaders: values.noCommitId,
    });
    await printer.prepare();

    printer.page.output.during(() => {
      for (const request of treeRequests(repo, { tips, mergeBase: values.mergeBase, lines: input }))
        print(printer, request);
    });
    return printer.diffs.exitCode(values.exitCode || values.quiet);
  },
});

function print(printer: LogPrinter, request: TreeRequest): void {
  const { page, diffs, changes } = printer;
  if (request.kind === 'commit') printer.print(request.visit);
  else if (request.kind === 'text') page.write(`${request.text}\n`);
  else page.write(diffs.text(changes.between(request.before, request.after)));
}
