import { defineCommand, flag, synonym, text } from '../table.ts';
import { switchExclusions } from './checkout/exclusions.ts';
import { checkedBranch, requestedBranch, runMove } from './checkout/move.ts';
import { readSwitchOperand } from './checkout/operands.ts';
import { moveOptions, overwriteOptions, sharedOptions } from './checkout/options.ts';

export const command = defineCommand({
  summary: 'Switch to a branch or a commit, carrying local changes along.',
  usage: [
    '[<options>] <branch>',
    '[<options>] (-c | -C) <new-branch> [<start-point>]',
    '[<options>] --detach [<start-point>]',
    '[<options>] --orphan <new-branch>',
  ],
  modes: {
    branch: 'switch to a branch',
    create: 'create a branch',
    detach: 'detach HEAD',
    orphan: 'start an orphan branch',
  },
  options: {
    create: text('<new-branch>', 'Switch to a new branch, made at the start point.', {
      short: 'c',
      modes: ['create'],
    }),
    forceCreate: synonym(
      ['--create={}', '--replace'],
      'Switch to a new branch, which replaces any of its name.',
      {
        short: 'C',
        value: '<new-branch>',
        modes: ['create'],
      },
    ),
    discardChanges: flag('Throw away local changes.'),
    ...moveOptions,
    force: synonym(['--discard-changes', '--overwrite-untracked'], 'Throw away whatever is in the way.', {
      short: 'f',
      last: true,
    }),
    ...overwriteOptions,
    ...sharedOptions,
  },
  needs: 'work-tree',
  exclusions: switchExclusions,
  completes: ['branch'],
  run({ options, operands, clashes }, cli) {
    const { repo } = cli;
    const requested = requestedBranch('switch', options, operands[0]);
    const guess = requested === undefined && (options.guess ?? repo.config.bool('checkout.guess') ?? true);
    const { target, guessed } = readSwitchOperand(repo, operands, guess);
    const newBranch = checkedBranch(cli, requested ?? guessed, options);
    return runMove(cli, { command: 'switch', options, clashes, target, newBranch, headOnly: true });
  },
});
