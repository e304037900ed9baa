import { Walk } from '../../history/walk.ts';
import type { Visit } from '../../history/walk-options.ts';
import { parseDateFormat } from '../../primitives/dates/format.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { walkExclusions } from '../options/history-exclusions.ts';
import { colorOption, wantsColor } from '../output/color.ts';
import { DiffOutput } from '../output/diff/output.ts';
import { Facts } from '../output/log/facts.ts';
import { readOperands } from '../output/log/operands.ts';
import { logGrammar, walkOptions } from '../output/log/options.ts';
import { Page, shownOf } from '../output/log/page.ts';
import { compilePretty, parsePretty } from '../output/log/pretty.ts';
import { readWalk } from '../output/log/read-walk.ts';
import { defineCommand, flag, type Values } from '../table.ts';
import { countsOf, edgeOf, objectsOf } from '../../commands/rev-list.ts';

const options = {
  ...walkOptions,
  count: flag('Print only how many there are.'),
  quiet: flag('Print nothing.'),
  objects: flag('List the tags, trees and blobs too.'),
  objectsEdge: flag('The same, after the excluded parents, each behind a dash.'),
  objectNames: flag('Give each of those its name or path. On by default.'),
  header: flag('Print each commit raw, and a NUL after it.'),
  commitHeader: flag('Print the `commit` line before a format of placeholders. On by default.'),
  timestamp: flag('Print the commit time before each id.'),
  abbrev: abbrevOption,
  color: colorOption,
};
type RevListValues = Values<typeof options>;

export const command = defineCommand({
  summary: 'List the ids of commits, for scripts.',
  usage: ['[<options>] <commit>... [[--] <path>...]'],
  options,
  needs: 'repository',
  exclusions: walkExclusions,
  ...logGrammar,
  unknownOption: wrongOperands,
  async run(line, cli) {
    const pacer = await beginLongRead(cli.invocation);
    const { repo } = cli;
    const { options: values } = line;
    const operands = await readOperands(cli, line);
    if (!operands.hasRevisions && !values.stdin) throw wrongOperands();
    const settings = await readWalk(repo, values, operands);
    const walk = new Walk(repo, settings);
    const output = new DiffOutput(cli);
    const print = values.quiet || values.count ? undefined : commitPrinter(cli, values, output, walk);
    await output.duringPauses(async () => {
      const listsObjects = values.objects || values.objectsEdge;
      const visits = listsObjects || !print ? await pacer.all(walk.steps()) : undefined;
      const all = visits ?? [];
      const edge = listsObjects ? edgeOf(walk, all) : [];
      if (values.objectsEdge) for (const { oid } of edge) output.write(`-${oid}\n`);
      if (print) await pacer.each(visits ?? walk.steps(), print);
      const nodes = all.map(({ node }) => node);
      const objects = listsObjects ? objectsOf(repo, settings, nodes, edge) : [];
      if (values.count) return output.write(`${countsOf(all, objects.length, values).join('\t')}\n`);
      for (const { oid, name } of print ? objects : [])
        output.write(values.objectNames === false ? `${oid}\n` : `${oid} ${name.replace(/\n.*/s, '')}\n`);
    });
  },
});

function commitPrinter(
  cli: Cli,
  values: RevListValues,
  output: DiffOutput,
  walk: Walk,
): (visit: Visit) => void {
  const format = values.pretty ?? (values.header ? 'raw' : undefined);
  const pretty = format === undefined ? undefined : parsePretty(cli.config, format);
  const date = values.date ?? pretty?.date;
  const color = values.color !== undefined && wantsColor(cli, 'diff', values.color);
  const facts = new Facts(cli, {
    color,
    abbrev: abbreviationLength(values.abbrev),
    date: date === undefined ? undefined : parseDateFormat(date),
  });
  const body =
    pretty &&
    compilePretty(facts, pretty, {
      tabWidth: 0,
    });
  const page = new Page(cli, output, values, color);
  const isOneLine = pretty?.name === 'oneline';
  const hasId = values.commitHeader !== false || pretty?.name !== 'template';

  return (visit) => {
    const { node, parents, children = [] } = visit;
    page.advance(walk, visit);
    page.openCommit();
    const relatives = [...(values.parents ? parents : []), ...children];
    const ids = [
      values.abbrevCommit ? facts.short(node.oid) : node.oid,
      ...relatives.map(({ oid }) => oid),
    ].join(' ');
    const word = values.pretty !== undefined && !isOneLine ? 'commit ' : '';
    if (values.timestamp) page.write(`${node.time} `);
    if (hasId) page.write(`${word}${page.signOf(visit)}${ids}`);
    const text = body?.(shownOf(visit), page.indent) ?? '';
    if (text === '' && !hasId) return page.finishCommit('');
    if (text === '') return page.finishCommit(isOneLine ? ' \n' : '\n');
    if (hasId) page.write(isOneLine ? ' ' : '\n');
    if (hasId && !isOneLine) page.openLine();
    page.finishCommit(text);
    if (text.endsWith('\n')) page.openSpacer();
    page.write(values.pretty === undefined ? '\0' : '\n');
  };
}
