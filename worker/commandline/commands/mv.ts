import { mv, type MovedPath } from '../../commands/mv.ts';
import { defined } from '../../primitives/errors.ts';
import { operandsFor } from '../options/operand-count.ts';
import { reportOutsideSparse, sparseOption } from '../output/sparse-paths.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Move or rename a tracked file or directory.',
  usage: ['[<options>] <source> <destination>', '[<options>] <source>... <directory>'],
  options: {
    verbose: flag('Name each path that is moved.', { short: 'v' }),
    dryRun: flag('Say what would be moved, and change nothing.', { short: 'n' }),
    force: flag('Overwrite a file at the destination.', { short: 'f' }),
    skipErrors: flag('Pass over sources that cannot be moved.', { short: 'k', own: true }),
    sparse: sparseOption,
  },
  completes: ['path'],
  run({ options, operands }, cli) {
    const sources = operandsFor(operands, 2, Infinity).slice(0, -1);
    const onCheck = ({ from, to }: MovedPath): void => {
      if (options.dryRun) cli.out(`Checking rename of '${from}' to '${to}'`);
    };
    const outcome = mv(cli.repo, { ...options, sources, destination: defined(operands.at(-1)) }, onCheck);
    if (options.verbose) for (const path of outcome.overwritten) cli.err(`warning: overwriting '${path}'`);
    reportOutsideSparse(cli, outcome.outsideSparse);
    if (options.verbose || options.dryRun)
      for (const { from, to } of outcome.moved) cli.out(`Renaming ${from} to ${to}`);
    if (outcome.keptPresent.length > 0) {
      cli.err(
        'The following paths have been moved outside the\nsparse-checkout definition but are not sparse due to local',
      );
      cli.err(['modifications.', ...outcome.keptPresent].join('\n'));
      cli.hint(
        'To hide them, stage them with `git add --sparse`, then run `git sparse-checkout reapply`.',
        'updateSparsePath',
      );
    }
    return outcome.outsideSparse.length > 0 && !options.skipErrors ? 1 : 0;
  },
});
