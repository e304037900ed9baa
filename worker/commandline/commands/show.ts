import { Walk } from '../../history/walk.ts';
import type { WalkOptions } from '../../history/walk-options.ts';
import { clashingOptions } from '../../primitives/errors.ts';
import { decodeText, joinLines } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { RangeEnd } from '../../history/range.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { logExclusions } from '../options/history-exclusions.ts';
import { beginLongRead, type Pacer } from '../../repository/long-read.ts';
import { openLog } from '../output/log.ts';
import { logGrammar, logOptions } from '../output/log/options.ts';
import { personLines } from '../output/log/pretty.ts';
import type { LogPrinter } from '../output/log/printer.ts';
import { defineCommand } from '../table.ts';

export const command = defineCommand({
  summary: 'Show commits with their changes, tags, trees and files.',
  usage: ['[<options>] [<object>...] [[--] <path>...]'],
  options: logOptions,
  needs: 'repository',
  exclusions: logExclusions,
  ...logGrammar,
  async run(line, cli) {
    const { doWalk, maxCount, graph, exitCode } = line.options;
    const pacer = await beginLongRead(cli.invocation);
    const { printer, options } = await openLog(cli, line, 'show');
    const walks = doWalk || maxCount !== undefined || options.tips.some(({ excluded }) => excluded);
    if (graph && !walks) throw clashingOptions('--no-walk', '--graph');
    await printer.page.output.duringPauses(async () => {
      if (walks) return printer.printWalk(new Walk(cli.repo, options), pacer);
      const shown = new Set<Oid>();
      for (const tip of options.tips) await showObject(printer, tip, options, shown, pacer);
    });
    return printer.diffs.exitCode(exitCode);
  },
});

async function showObject(
  printer: LogPrinter,
  tip: RangeEnd,
  options: WalkOptions,
  shown: Set<Oid>,
  pacer: Pacer,
): Promise<void> {
  const { facts, page } = printer;
  const { repo, palette } = facts;
  const { oid } = tip;
  const type = repo.objects.typeOf(oid);
  if (type === 'blob') return page.write(decodeText(repo.objects.readBlob(oid)));
  if (type === 'commit') {
    if (!shown.has(oid))
      await printer.printWalk(new Walk(repo, { ...options, tips: [tip], noWalk: 'unsorted' }), pacer);
    shown.add(oid);
    return;
  }

  const title = (text: string): string =>
    `${printer.hasShown ? '\n' : ''}${palette.commit}${text}${palette.reset}\n`;
  if (type === 'tree') {
    const names = repo.objects
      .readTreeAsStored(oid)
      .map(({ name, mode }) => (mode === Mode.tree ? `${name}/` : name));
    page.write(`${title(`tree ${tip.name}`)}\n${joinLines(names)}`);
    printer.hasShown = true;
    return;
  }
  const { name, tagger, message, object } = repo.objects.readTag(oid);
  const format = printer.settings.pretty?.name ?? 'medium';
  const people = tagger && format !== 'oneline' ? personLines(facts, format, 'Tagger', tagger) : [];
  page.write(`${title(`tag ${name}`)}${joinLines(people)}\n${message}`);
  printer.hasShown = true;
  await showObject(printer, { ...tip, oid: object }, options, shown, pacer);
}
