import { Nodes } from '../../history/node.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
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
import { onlyMergeBase } from '../../commands/diff/revisions.ts';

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
      const [first, second] = tips[1]?.excluded ? tips.toReversed() : tips;
      if (first && second)
        printTrees(printer, values.mergeBase ? onlyMergeBase(repo, tips) : first.oid, second.oid);
      else if (first) printCommit(printer, first.oid, []);
      for (const text of input) printInputLine(printer, text);
    });
    return printer.diffs.exitCode(values.exitCode || values.quiet);
  },
});

/** Handles one line of `--stdin`. A line that names no commit is printed as it is. */
function printInputLine(printer: LogPrinter, line: string): void {
  const [first = '', ...rest] = line.split(' ');
  const isCommit = isOid(first) && printer.facts.repo.objects.typeOf(first) === 'commit';
  if (isCommit) return printCommit(printer, first, rest.filter(isOid));
  printer.page.write(`${line}\n`);
  if (isOid(first) && rest[0] !== undefined && isOid(rest[0])) printTrees(printer, first, rest[0]);
}

function printTrees(printer: LogPrinter, from: Oid, to: Oid): void {
  const [before, after] = [from, to].map((oid) => printer.facts.repo.objects.peel(oid, 'tree'));
  if (before === undefined || after === undefined) throw wrongOperands();
  printer.page.write(printer.diffs.text(printer.pairsBetween(before, after)));
}

function printCommit(printer: LogPrinter, oid: Oid, parents: readonly Oid[]): void {
  const { objects, invocation } = printer.facts.repo;
  const commit = objects.peel(oid, 'commit');
  if (commit === undefined)
    return invocation.warn(`object ${oid} is a ${objects.typeOf(oid)}, not a commit`, 'error');
  const nodes = new Nodes(objects);
  const node = nodes.get(commit);
  printer.print({
    node,
    parents: parents.length > 0 ? parents.map((parent) => nodes.get(parent)) : node.parents,
  });
}
