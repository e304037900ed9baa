import { backfill, fetchObjects } from '../../commands/backfill.ts';
import { decodeText } from '../../primitives/text.ts';
import { exclusive } from '../exclusions.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Download what a partial or lazy clone has left out, for work offline.',
  usage: ['[--head]', '--stdin'],
  options: {
    head: flag("Get only what HEAD's commit and the index hold, and not all of history.", { own: true }),
    stdin: flag(
      'Get the objects whose ids are on the input, one a line. Those after an empty line are optional.',
      {
        own: true,
      },
    ),
    progress: flag('Show progress, even with no terminal.'),
  },
  exclusions: [exclusive(['--head', '--stdin'])],
  async run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    if (!options.stdin) return backfill(cli.repo, { scope: options.head ? 'head' : 'history' });
    const [needed = '', ...along] = decodeText(await cli.stdin()).split('\n\n');
    const idsIn = (text: string): string[] => text.split(/\s+/).filter(Boolean);
    await fetchObjects(cli.repo, idsIn(needed), along.flatMap(idsIn));
  },
});
