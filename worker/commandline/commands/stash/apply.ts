import { applyEntry } from '../../../commands/stash/apply.ts';
import {
  findListedStash,
  findStash,
  isListed,
  removeEntry,
  type Stash,
  type StashChoice,
} from '../../../commands/stash/entries.ts';
import { stashFailure } from '../../../commands/stash/snapshot.ts';
import type { Cli } from '../../cli.ts';
import { keepingProgress, Narrator, runOther } from '../../output/combining.ts';
import { defineCommand, flag } from '../../table.ts';
import { quietOption } from './push.ts';

const applyOptions = { ...quietOption, index: flag('Stage again what was staged.') };

export const apply = defineCommand({
  summary: 'Merge an entry into the work tree.',
  usage: ['[--index] [-q] [<stash>]'],
  options: applyOptions,
  run: ({ options, operands }, cli) => bringBack(cli, findStash(cli.repo, choiceOf(operands)), options),
});

export const pop = defineCommand({
  summary: 'Merge an entry into the work tree, and drop it unless there is a conflict.',
  usage: ['[--index] [-q] [<stash>]'],
  options: applyOptions,
  async run({ options, operands }, cli) {
    const stash = findListedStash(cli.repo, choiceOf(operands));
    const exitCode = await bringBack(cli, stash, options);
    if (exitCode === 0) dropEntry(cli, stash, options.quiet);
    else cli.out('The stash entry is kept in case you need it again.');
    return exitCode;
  },
});

export const drop = defineCommand({
  summary: 'Delete an entry.',
  usage: ['[-q] [<stash>]'],
  options: quietOption,
  run: ({ options, operands }, cli) =>
    dropEntry(cli, findListedStash(cli.repo, choiceOf(operands)), options.quiet),
});

export const branch = defineCommand({
  summary: 'Start a branch where an entry was made, and pop the entry there.',
  usage: ['<branchname> [<stash>]'],
  options: {},
  async run({ operands: [name, ...operands] }, cli) {
    if (name === undefined) throw stashFailure('invalid-argument', 'No branch name specified');
    const stash = findStash(cli.repo, choiceOf(operands));
    const checkoutCode = await keepingProgress(cli, () =>
      runOther(cli, 'checkout', ['-b', name, stash.base]),
    );
    if (checkoutCode !== 0) return 1;
    const exitCode = await bringBack(cli, stash, { index: true });
    if (exitCode === 0 && isListed(cli.repo, stash)) dropEntry(cli, stash);
    return exitCode;
  },
});

export function choiceOf(operands: readonly string[]): StashChoice {
  if (operands.length < 2) return { stash: operands[0] };
  throw stashFailure(
    'invalid-argument',
    `Too many revisions specified: ${operands.map((word) => `'${word}'`).join(' ')}`,
  );
}

function bringBack(
  cli: Cli,
  stash: Stash,
  { index = false, quiet = false }: { index?: boolean; quiet?: boolean },
): Promise<number> {
  return keepingProgress(cli, async () => {
    const { outcome, refused } = await applyEntry(cli.repo, stash, index, new Narrator(cli).tell);
    if (refused) cli.report(refused);
    if (!quiet) await runOther(cli, 'status', []);
    return refused === undefined && outcome.clean ? 0 : 1;
  });
}

function dropEntry(cli: Cli, stash: Stash, quiet = false): void {
  removeEntry(cli.repo, stash);
  if (!quiet) cli.out(`Dropped ${stash.name} (${stash.commit})`);
}
