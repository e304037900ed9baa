import { lockWorktree, unlockWorktree } from '../../commands/worktree/lock.ts';
import { deleteWorktree, moveWorktree } from '../../commands/worktree/move.ts';
import { pruneWorktrees } from '../../commands/worktree/prune.ts';
import { repairWorktrees } from '../../commands/worktree/repair.ts';
import { usageError } from '../../primitives/errors.ts';
import { wrongOperands } from '../misuse.ts';
import { count, defineCommand, flag, text } from '../table.ts';
import { add } from './worktree/add.ts';
import { expireOption, list } from './worktree/list.ts';

const lock = defineCommand({
  summary: 'Keep a worktree from being pruned, moved or removed.',
  usage: ['[--reason <text>] <worktree>'],
  options: { reason: text('<text>', 'Why it is locked.') },
  run: ({ options, operands }, cli) => lockWorktree(cli.repo, { worktree: only(operands), ...options }),
});

const unlock = defineCommand({
  summary: "Take away a worktree's lock.",
  usage: ['<worktree>'],
  options: {},
  run: ({ operands }, cli) => unlockWorktree(cli.repo, { worktree: only(operands) }),
});

const move = defineCommand({
  summary: 'Move a worktree.',
  usage: ['[-f] <worktree> <new-path>'],
  options: {
    force: count("Take a missing worktree's place. Twice, go ahead despite locks.", { short: 'f' }),
  },
  run({ options: { force }, operands: [worktree = '', ...rest] }, cli) {
    moveWorktree(cli.repo, { worktree, to: only(rest), replaceMissing: force > 0, ignoreLock: force > 1 });
  },
});

const remove = defineCommand({
  summary: 'Delete a worktree with its files.',
  usage: ['[-f] <worktree>'],
  options: { force: count('Delete it despite changes. Twice, despite a lock.', { short: 'f' }) },
  run({ options: { force }, operands }, cli) {
    deleteWorktree(cli.repo, { worktree: only(operands), discardChanges: force > 0, ignoreLock: force > 1 });
  },
});

const prune = defineCommand({
  summary: 'Forget worktrees whose directories are gone.',
  usage: ['[-n] [-v] [--expire <date>]'],
  options: {
    dryRun: flag('Only say what would be removed.', { short: 'n' }),
    verbose: flag('Say what is removed.', { short: 'v' }),
    expire: expireOption,
  },
  run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    for (const { id, reason } of pruneWorktrees(cli.repo, options)) {
      if (options.verbose || options.dryRun) cli.err(`Removing worktrees/${id}: ${reason}`);
    }
  },
});

const repair = defineCommand({
  summary: 'Mend the links to worktrees after a move by hand.',
  usage: ['[<path>...]'],
  options: {},
  completes: ['path'],
  run({ operands }, cli) {
    const repairs = repairWorktrees(cli.repo, { paths: operands });
    for (const { path, problem, repaired } of repairs)
      cli.err(`${repaired ? 'repair' : 'error'}: ${problem}: ${path}`);
    return repairs.every(({ repaired }) => repaired) ? 0 : 1;
  },
});

export const command = defineCommand({
  summary: 'Keep several work trees of one repository.',
  usage: ['(add | list | lock | unlock | move | remove | prune | repair) [<options>]'],
  options: {},
  subcommands: { add, list, lock, unlock, move, remove, prune, repair },
  optionsFirst: true,
  run({ operands: [word] }) {
    throw usageError(
      'unknown-command',
      word === undefined ? 'need a subcommand' : `unknown subcommand: \`${word}'`,
    );
  },
});

function only([operand, ...extra]: readonly string[]): string {
  if (operand === undefined || extra.length > 0) throw wrongOperands();
  return operand;
}
