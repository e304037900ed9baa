import { Follower } from '../../commands/log/follow.ts';
import { LineHistory } from '../../commands/log/line-history.ts';
import { headTip } from '../../history/revisions/tips.ts';
import { Walk } from '../../history/walk.ts';
import type { WalkOptions } from '../../history/walk-options.ts';
import { fatal } from '../../primitives/errors.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import { parsePathspec, resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { readOperands } from './log/operands.ts';
import { LogPrinter } from './log/printer.ts';
import { readWalk } from './log/read-walk.ts';
import { readLogSettings, type LogCommand, type LogLine } from './log/settings.ts';

/** Prints what a line with `logOptions` asks for, and gives the exit code. */
export async function printLog(cli: Cli, line: LogLine, command: LogCommand = 'log'): Promise<number> {
  const pacer = await beginLongRead(cli.invocation);
  const { printer, options } = await openLog(cli, line, command);
  await printer.page.output.duringPauses(() => printer.printWalk(new Walk(cli.repo, options), pacer));
  return printer.diffs.exitCode(line.options.exitCode);
}

/** Reads a line, and loads what printing will need. */
export async function openLog(
  cli: Cli,
  line: LogLine,
  command: LogCommand,
): Promise<{ printer: LogPrinter; options: WalkOptions }> {
  const { repo } = cli;
  const values = command === 'reflog' ? { ...line.options, walkReflogs: true } : line.options;
  const operands = await readOperands(cli, line);
  const settings = readLogSettings(cli, line, command);
  const [path, ...others] = operands.paths;
  const isOnePath = path !== undefined && others.length === 0;
  if (values.follow && !isOnePath) throw fatal('invalid-argument', '--follow requires exactly one pathspec');
  const follows = isOnePath && (values.follow ?? (command === 'log' && cli.config.bool('log.follow')));

  const printer = new LogPrinter(cli, settings, {
    paths: values.fullDiff ? undefined : parsePathspec(repo, operands.paths),
    follower: follows
      ? new Follower(repo, resolveUserPath(repo, path), settings.diff.selection.renames?.threshold)
      : undefined,
    trees: values.trees ? 'also' : undefined,
  });
  const { facts } = printer;
  const tips = operands.hasRevisions ? operands.tips : [headTip(repo)];
  const context = {
    mailmap: settings.mailmap ? facts.mailmap : undefined,
    decorated: (oid: string) => facts.decorations.has(oid),
  };
  const options = await readWalk(
    repo,
    values,
    { ...operands, tips, paths: follows ? [] : operands.paths },
    context,
  );
  await printer.prepare();
  if (values.lines.length === 0) {
    if (!follows) printer.expectWalk(options);
    return { printer, options };
  }
  if (operands.paths.length > 0)
    throw fatal('invalid-argument', '-L<range>:<file> cannot be used with pathspec');
  return { printer, options: followLines(printer, options) };
}

function followLines(printer: LogPrinter, options: WalkOptions): WalkOptions {
  const { repo } = printer.facts;
  const { values, diff } = printer.settings;
  if (diff.format.list || (diff.prints && !diff.format.patch))
    throw fatal('unsupported', '-L does not yet support diff formats besides -p and -s');
  const [tip, rival] = options.tips.filter(({ excluded }) => !excluded);
  const commit = tip && repo.objects.peel(tip.oid, 'commit');
  if (commit === undefined) throw fatal('invalid-argument', 'No commit specified?');
  if (rival)
    throw fatal('invalid-argument', `More than one commit to dig from: ${rival.name} and ${tip?.name}?`);
  const lines = new LineHistory(repo, printer.diffs.differ, commit, values.lines);
  printer.lines = lines;
  return {
    ...options,
    order: options.order ?? 'topological',
    judge: (node, parents) => lines.judge(node, parents),
  };
}
