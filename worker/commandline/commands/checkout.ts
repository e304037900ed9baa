import type { Target } from '../../checkout/target.ts';
import type { RestoreOutcome } from '../../commands/restore.ts';
import { counted } from '../../primitives/text.ts';
import type { Cli } from '../cli.ts';
import { refuseClashes } from '../exclusions.ts';
import { defineCommand, flag, inModes, synonym, text } from '../table.ts';
import { checkoutExclusions, RESTORING } from './checkout/exclusions.ts';
import { checkedBranch, requestedBranch, runMove } from './checkout/move.ts';
import { readCheckoutOperands } from './checkout/operands.ts';
import { badLine, moveOptions, overwriteOptions, pathOptions, sharedOptions } from './checkout/options.ts';
import { gatherPaths, runPaths } from './checkout/paths.ts';

const MOVING = ['branch', 'create', 'detach', 'orphan'];

export const command = defineCommand({
  summary: 'Switch to a branch or a commit, or overwrite paths from the index or a commit.',
  usage: [
    '[<options>] [<branch>]',
    '[<options>] (-b | -B | --orphan) <new-branch> [<start-point>]',
    '[<options>] [--detach] <commit>',
    '[<options>] [<tree-ish>] [--] <pathspec>...',
  ],
  modes: {
    branch: 'switch to a branch',
    create: 'create a branch',
    detach: 'detach HEAD',
    orphan: 'start an orphan branch',
    paths: 'overwrite paths',
  },
  dashesMode: 'paths',
  options: {
    create: text('<new-branch>', 'Switch to a new branch, made at the start point.', {
      short: 'b',
      own: true,
      modes: ['create'],
    }),
    forceCreate: synonym(
      ['--create={}', '--replace'],
      'Switch to a new branch, which replaces any of its name.',
      {
        short: 'B',
        own: true,
        value: '<new-branch>',
        modes: ['create'],
      },
    ),
    createReflog: flag('Give the new branch a reflog.', {
      short: 'l',
      own: true,
      modes: ['create', 'orphan'],
    }),
    ...moveOptions,
    ...inModes(MOVING, {
      discardChanges: flag('Throw away local changes.', { own: true }),
      ...overwriteOptions,
    }),
    ...inModes(['paths'], {
      overlay: flag('Keep tracked paths that the source lacks. On by default.'),
      ignoreUnmerged: flag('Pass over unmerged paths.', { own: true }),
      ...pathOptions,
    }),
    force: synonym(
      ['--discard-changes', '--overwrite-untracked', '--ignore-unmerged'],
      'Throw away whatever is in the way.',
      { short: 'f', last: true },
    ),
    ...sharedOptions,
  },
  needs: 'work-tree',
  exclusions: checkoutExclusions,
  completes: ['revision', 'path'],
  async run({ options, given, operands, dashes, words, clashes }, cli) {
    const { repo } = cli;
    const requested = requestedBranch('checkout', options, dashes === 0 ? undefined : operands[0]);
    const guess =
      !options.patch &&
      requested === undefined &&
      (options.guess ?? repo.config.bool('checkout.guess') ?? true);
    const { target, guessed, paths: named } = readCheckoutOperands(repo, operands, dashes, guess);
    if (requested !== undefined && named.length === 1 && target?.commit === undefined) {
      throw badLine(`'${named[0]}' is not a commit and a branch '${requested}' cannot be created from it`);
    }
    if (options.detach && named.length > 0) {
      throw badLine(`git checkout: --detach does not take a path argument '${named[0]}'`);
    }
    const paths = await gatherPaths(cli, { options, clashes }, named);
    const newBranch = checkedBranch(cli, requested ?? guessed, options);

    if (paths.length === 0 && !options.patch) {
      // Only a line that is `-b <name>` and nothing else leaves the files unread.
      const headOnly = words.length === 1 && given.has('create');
      return runMove(cli, { command: 'checkout', options, clashes, target, newBranch, headOnly });
    }
    refuseClashes({ clashes }, RESTORING);
    if (newBranch !== undefined)
      throw badLine(`Cannot update paths and switch to branch '${newBranch}' at the same time.`);
    const line = {
      command: 'checkout',
      options,
      paths,
      source: target,
      staged: true,
      worktree: true,
    } as const;
    // With `--`, nobody can have meant a branch, so there is no need to say that paths were updated.
    const counts = dashes === undefined && operands.length > 0;
    return runPaths(cli, line, counts ? (outcome) => reportCounts(cli, outcome, target) : undefined);
  },
});

function reportCounts(cli: Cli, { files, conflicts }: RestoreOutcome, source: Target | undefined): void {
  const written = files.filter(({ action }) => action === 'written').length - conflicts.length;
  if (conflicts.length > 0) cli.err(`Recreated ${counted(conflicts.length, 'merge conflict')}`);
  if (source !== undefined)
    cli.err(`Updated ${counted(written, 'path')} from ${cli.repo.abbreviate(source.tree)}`);
  else if (conflicts.length === 0 || written > 0)
    cli.err(`Updated ${counted(written, 'path')} from the index`);
}
