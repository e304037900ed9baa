import { runSequence, sequenceExclusions, sequenceModes, sequenceOptions } from '../output/sequence.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Take the changes of some commits back, in new commits.',
  usage: ['[<options>] <commit>...', '(--continue | --skip | --abort | --quit)'],
  modes: sequenceModes,
  options: {
    ...sequenceOptions,
    reference: flag('Name the reverted commit by its short id, subject and date.'),
  },
  digits: 'maxCount',
  needs: 'repository',
  exclusions: sequenceExclusions('revert'),
  completes: ['revision'],
  run: (line, cli) => runSequence(cli, 'revert', line, { reference: line.options.reference }),
});
