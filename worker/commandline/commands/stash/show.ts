import { findStash } from '../../../commands/stash/entries.ts';
import { compareTrees } from '../../../diff/compare.ts';
import { inPathOrder } from '../../../diff/pairs.ts';
import { usageError } from '../../../primitives/errors.ts';
import { STASH_REF } from '../../../repository/refs/stash-list.ts';
import { diffExclusions } from '../../options/history-exclusions.ts';
import { printCompared } from '../diff/print.ts';
import { diffOptions } from '../../output/diff/options.ts';
import { readDiffOptions } from '../../output/diff/read-options.ts';
import { runOther } from '../../output/combining.ts';
import { logGrammar, logOptions } from '../../output/log/options.ts';
import { basicForm } from '../../parse.ts';
import { choice, defineCommand, synonym, type Command, type Line } from '../../table.ts';
import { choiceOf } from './apply.ts';

export const list: Command = defineCommand({
  summary: 'List the entries, the newest first.',
  usage: ['[<log-options>]'],
  options: logOptions,
  ...logGrammar,
  run(line, cli) {
    if (!cli.repo.refs.exists(STASH_REF)) return 0;
    return runOther(cli, 'log', [
      '--format=%gd: %gs',
      '-g',
      '--first-parent',
      ...basicForm(list, line as unknown as Line),
      STASH_REF,
      '--',
    ]);
  },
});

export const show = defineCommand({
  summary: 'Show the changes that an entry holds.',
  usage: ['[-u | --only-untracked] [<diff-options>] [<stash>]'],
  options: {
    ...(Object.fromEntries(
      Object.entries(diffOptions).filter(([, { short }]) => short !== 'u'),
    ) as typeof diffOptions),
    untracked: choice(['no', 'too', 'only'], 'Whether the untracked files of the entry are shown.', {
      own: true,
    }),
    includeUntracked: synonym(['--untracked=too'], 'Show its untracked files too.', {
      short: 'u',
      noNegation: true,
    }),
    noIncludeUntracked: synonym(['--untracked=no'], 'Show none of its untracked files.', {
      noNegation: true,
    }),
    onlyUntracked: synonym(['--untracked=only'], 'Show just its untracked files.', { noNegation: true }),
  },
  unknownOption: (word) => usageError('unknown-option', `invalid option: ${word}`, { stderr: '' }),
  needs: 'repository',
  exclusions: diffExclusions,
  run({ options, operands, words }, cli) {
    const { repo, config } = cli;
    const { trees } = findStash(repo, choiceOf(operands));
    const isBare = words.every((word) => word.kind !== 'option' || word.key === 'untracked');
    const configured = { stat: config.bool('stash.showStat') ?? true, patch: config.bool('stash.showPatch') };
    const request = readDiffOptions(cli, options, { output: isBare ? configured : { patch: true } });
    const { untracked = config.bool('stash.showIncludeUntracked') ? 'too' : 'no' } = options;
    const pairs = [
      ...(untracked === 'only' ? [] : compareTrees(repo, trees.base, trees.files, request.compare)),
      ...(untracked === 'no' ? [] : compareTrees(repo, undefined, trees.untracked)),
    ];
    return printCompared(cli, options, request, { pairs: inPathOrder(pairs), mnemonic: 'ab' });
  },
});
