import { clearStashes } from '../../commands/stash.ts';
import { Snapshot, stashFailure } from '../../commands/stash/snapshot.ts';
import { refusal } from '../../primitives/errors.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { pushOntoStashList, STASH_REF } from '../../repository/refs/stash-list.ts';
import { keepingProgress } from '../output/combining.ts';
import { defineCommand, text } from '../table.ts';
import { apply, branch, drop, pop } from './stash/apply.ts';
import {
  checkNoStrayWord,
  push,
  pushExclusions,
  pushOptions,
  quietOption,
  runPush,
  save,
} from './stash/push.ts';
import { list, show } from './stash/show.ts';

const clear = defineCommand({
  summary: 'Delete every entry.',
  usage: [''],
  options: {},
  run({ operands }, cli) {
    if (operands.length > 0)
      throw refusal('invalid-argument', 'git stash clear with arguments is unimplemented');
    clearStashes(cli.repo);
  },
});

const create = defineCommand({
  summary: 'Make a stash commit and print its id, changing nothing else.',
  usage: ['[<message>]'],
  options: {},
  unknownOption: () => undefined,
  run: ({ operands }, cli) =>
    keepingProgress(cli, () => {
      const snapshot = new Snapshot(cli.repo);
      if (!snapshot.isEmpty) cli.out(snapshot.commit(snapshot.filesTree(), operands.join(' ')).commit);
      return 0;
    }),
});

const store = defineCommand({
  summary: 'Enter a commit that `create` has made in the list.',
  usage: ['[-m <message>] [-q] <commit>'],
  options: { ...quietOption, message: text('<message>', 'Describe the entry.', { short: 'm' }) },
  run({ options, operands: [name, ...others] }, cli) {
    const commit = name === undefined ? undefined : resolveCommit(cli.repo, name);
    if (commit !== undefined && others.length === 0)
      return pushOntoStashList(cli.repo, commit, options.message ?? 'Created via "git stash store".');
    if (options.quiet) return 1;
    const isOne = name !== undefined && others.length === 0;
    throw stashFailure(
      'invalid-argument',
      isOne ? `Cannot update ${STASH_REF} with ${name}` : '"git stash store" requires one <commit> argument',
    );
  },
});

export const command = defineCommand({
  summary: 'Put local changes aside, and bring them back later.',
  usage: [
    '[push] [<options>] [--] [<pathspec>...]',
    'list [<log-options>]',
    'show [<diff-options>] [<stash>]',
    '(apply | pop) [--index] [<stash>]',
    'drop [<stash>]',
    'branch <branchname> [<stash>]',
    'clear',
  ],
  options: pushOptions,
  exclusions: pushExclusions,
  subcommands: { push, save, list, show, apply, pop, drop, branch, clear, create, store },
  subcommandFirst: true,
  run(line, cli) {
    checkNoStrayWord(line);
    return runPush(line, cli);
  },
});
