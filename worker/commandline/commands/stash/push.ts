import { treeWithHunks } from '../../../commands/stash/hunks.ts';
import { pushStash, type ChangePicker } from '../../../commands/stash/push.ts';
import { fatal } from '../../../primitives/errors.ts';
import type { Cli } from '../../cli.ts';
import { exclusive } from '../../exclusions.ts';
import { keepingProgress } from '../../output/combining.ts';
import { pathspecOptions, readPaths } from '../../options/pathspec.ts';
import { choice, defineCommand, flag, synonym, text, type Line, type Values } from '../../table.ts';

export const quietOption = { quiet: flag('Print only errors.', { short: 'q' }) };

const saveOptions = {
  keepIndex: flag('Leave what is staged in the index and the work tree.', { short: 'k' }),
  staged: flag('Stash only what is staged.', { short: 'S' }),
  patch: flag('Choose the changes hunk by hunk.', { short: 'p' }),
  ...quietOption,
  untracked: choice(['no', 'unignored', 'all'], 'Which files that are not tracked are stashed too.', {
    own: true,
  }),
  includeUntracked: synonym(['--untracked=unignored'], 'Stash untracked files too.', { short: 'u' }),
  all: synonym(['--untracked=all'], 'Stash untracked and ignored files too.', { short: 'a' }),
  message: text('<message>', 'Describe the entry.', { short: 'm' }),
};

export const pushOptions = { ...saveOptions, ...pathspecOptions };

export const pushExclusions = [
  exclusive(['--pathspec-from-file', '--patch']),
  exclusive(['--pathspec-from-file', '--staged']),
];

export const push = defineCommand({
  summary: 'Put local changes aside as a new entry.',
  usage: ['[<options>] [--] [<pathspec>...]'],
  options: pushOptions,
  exclusions: pushExclusions,
  completes: ['path'],
  run: runPush,
});

export const save = defineCommand({
  summary: 'An older form of push, whose operands are the message.',
  usage: ['[<options>] [<message>]'],
  options: saveOptions,
  run: ({ options, operands }, cli) =>
    stash(cli, { ...options, message: operands.join(' ') || options.message }, []),
});

export async function runPush({ options, operands }: Line<typeof pushOptions>, cli: Cli): Promise<number> {
  return stash(cli, options, await readPaths(cli, options, operands));
}

/** Without a subcommand, a path must stand behind `--`, so that a misspelt subcommand stashes nothing. */
export function checkNoStrayWord({ options, operands, dashes }: Line<typeof pushOptions>): void {
  if (operands.length > 0 && dashes !== 0 && !options.patch)
    throw fatal(
      'invalid-argument',
      `subcommand wasn't specified; 'push' can't be assumed due to unexpected token '${operands[0]}'`,
    );
}

function stash(cli: Cli, options: Values<typeof saveOptions>, paths: readonly string[]): Promise<number> {
  return keepingProgress(cli, async () => {
    const { entry } = await pushStash(
      cli.repo,
      { ...options, paths },
      options.patch ? dialogue(cli, paths) : undefined,
    );
    if (!options.quiet)
      cli.out(
        entry ? `Saved working directory and index state ${entry.message}` : 'No local changes to save',
      );
    return 0;
  });
}

function dialogue(cli: Cli, paths: readonly string[]): ChangePicker {
  const { repo } = cli;
  return async (tree) => {
    const { chooseHunks } = await import('../../dialogues/patch/patch-mode.ts');
    return treeWithHunks(repo, tree, (index, mode) => chooseHunks(cli, index, mode, paths));
  };
}
