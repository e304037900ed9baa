import { listAllWorktrees, type ListedWorktree } from '../../../commands/worktree/list.ts';
import { fatal } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import type { Repository } from '../../../repository/repository.ts';
import { shortenRef } from '../../../history/revisions/revisions.ts';
import { exclusive } from '../../exclusions.ts';
import { wrongOperands } from '../../misuse.ts';
import { defineCommand, flag, text } from '../../table.ts';

export const expireOption = text('<date>', 'Spare missing worktrees that were used since then.', {
  negated: 'never',
});

export const list = defineCommand({
  summary: 'List the worktrees.',
  usage: ['[-v | --porcelain [-z]]'],
  options: {
    verbose: flag('Say why a worktree is locked or can be pruned.', { short: 'v' }),
    porcelain: flag('Print a format for scripts.'),
    null: flag('With `--porcelain`, end each line with a NUL.', { short: 'z', own: true }),
    expire: expireOption,
  },
  needs: 'repository',
  exclusions: [exclusive(['--verbose', '--porcelain'])],
  run({ options, operands }, cli) {
    const { verbose, porcelain, null: nul } = options;
    const worktrees = listAllWorktrees(cli.repo, options);
    if (operands.length > 0) throw wrongOperands();
    if (nul && !porcelain) throw fatal('invalid-argument', "the option '-z' requires '--porcelain'");
    if (!porcelain) return cli.write(joinLines(tableLines(cli.repo, worktrees, verbose)));
    const lines = worktrees.flatMap((it) =>
      porcelainLines(it, (reason) => (nul ? reason : cli.quote(reason))),
    );
    cli.write(lines.map((line) => line + (nul ? '\0' : '\n')).join(''));
  },
});

function porcelainLines(
  { path, bare, ref, commit, locked, prunable }: ListedWorktree,
  quote: (reason: string) => string,
): string[] {
  const detached = commit ? ['detached'] : [];
  return [
    `worktree ${path}`,
    bare ? 'bare' : [`HEAD ${commit ?? ZERO_OID}`, ...(ref ? [`branch ${ref}`] : detached)],
    locked === undefined ? [] : `locked${locked && ` ${quote(locked)}`}`,
    prunable === undefined ? [] : `prunable ${prunable}`,
    '',
  ].flat();
}

function tableLines(repo: Repository, worktrees: readonly ListedWorktree[], verbose = false): string[] {
  const idOf = ({ commit }: ListedWorktree): string => repo.abbreviate(commit ?? ZERO_OID);
  const pathWidth = Math.max(...worktrees.map(({ path }) => displayWidth(path)));
  const idWidth = Math.max(...worktrees.map((worktree) => idOf(worktree).length));
  const note = (label: string, reason: string | undefined): string => {
    if (reason === undefined) return '';
    return verbose && reason !== '' ? `\n\t${label}: ${reason}` : ` ${label}`;
  };
  return worktrees.map((worktree) => {
    const { path, bare, ref, commit, locked, prunable } = worktree;
    const detached = commit === undefined ? '(error)' : '(detached HEAD)';
    const head = `${idOf(worktree).padEnd(idWidth)} ${ref === undefined ? detached : `[${shortenRef(repo, ref)}]`}`;
    return `${align(path, pathWidth)}  ${bare ? '(bare)' : head}${note('locked', locked)}${note('prunable', prunable)}`;
  });
}
