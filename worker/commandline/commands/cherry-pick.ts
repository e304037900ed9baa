import { runSequence, sequenceExclusions, sequenceModes, sequenceOptions } from '../output/sequence.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Make the changes of some commits again on the current branch.',
  usage: ['[<options>] <commit>...', '(--continue | --skip | --abort | --quit)'],
  modes: sequenceModes,
  options: {
    ...sequenceOptions,
    recordOrigin: flag('Name the original commit in the message.', { short: 'x', own: true }),
    ff: flag('Take a commit as it is, if HEAD is its parent.'),
    allowEmpty: flag('Keep commits that changed nothing to begin with.'),
    allowEmptyMessage: flag('Keep commits that have no message, as is always the case.', { hidden: true }),
    keepRedundantCommits: flag('Keep every commit, even if its change is here already.'),
  },
  digits: 'maxCount',
  needs: 'repository',
  exclusions: sequenceExclusions('cherry-pick'),
  completes: ['revision'],
  run(line, cli) {
    const { recordOrigin, ff, allowEmpty, keepRedundantCommits } = line.options;
    const keptOtherwise = allowEmpty ? 'originally-empty' : 'none';
    const keepEmpty = keepRedundantCommits ? 'all' : keptOtherwise;
    return runSequence(cli, 'cherry-pick', line, { recordOrigin, fastForward: ff, keepEmpty });
  },
});
