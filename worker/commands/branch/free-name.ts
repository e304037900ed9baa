import { checkBranchName } from '../../checkout/new-branch.ts';
import { fatal } from '../../primitives/errors.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { worktreeNeeding } from '../../repository/worktrees/worktrees.ts';

/**
 * Checks a new branch's name, and gives it expanded. With `force` the branch may exist, unless it is checked
 * out.
 */
export function checkFreeName(repo: Repository, word: string, force = false): string {
  const name = checkBranchName(repo, word, force);
  const holder = repo.refs.exists(HEADS + name) ? worktreeNeeding(repo, name) : undefined;
  if (holder)
    throw fatal('checked-out', `cannot force update the branch '${name}' checked out at '${holder.path}'`);
  return name;
}
