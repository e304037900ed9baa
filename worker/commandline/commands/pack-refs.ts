import { packRefs } from '../../commands/pack-refs.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Keep refs in one file.',
  usage: ['[--all] [--no-prune]'],
  options: {
    all: flag('Pack every ref, not just tags.'),
    prune: flag('Remove the files of the refs that are packed. That is the default.'),
  },
  run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    packRefs(cli.repo, options);
  },
});
