import { gc } from '../../commands/gc.ts';
import { needsPacking } from '../../commands/gc/automatic.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Pack objects and refs, and remove what has long been unreachable.',
  usage: ['[<options>]'],
  options: {
    prune: text(
      '<date>',
      'Remove the unreachable objects from before this date. By default, two weeks ago.',
      { bare: '', negated: 'never' },
    ),
    auto: flag('Do nothing unless there are many packs or loose objects.'),
    quiet: flag('Print only errors and warnings, as by default.', { short: 'q' }),
  },
  async run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    if (!options.auto || needsPacking(cli.repo)) await gc(cli.repo, { prune: options.prune || undefined });
  },
});
