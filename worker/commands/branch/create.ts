import { checkBranchName, planBranch, writeBranch } from '../../checkout/new-branch.ts';
import type { Track, UpstreamSetup } from '../../checkout/tracking.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Repository } from '../../repository/repository.ts';
import { worktreesHolding } from '../../repository/worktrees.ts';

export interface CreateBranchOptions {
  readonly name: string;
  /** By default, HEAD. */
  readonly startPoint?: string;
  /** Moves a branch that exists, unless it is checked out. */
  readonly force?: boolean;
  /** By default, `branch.autoSetupMerge` decides. */
  readonly track?: Track;
  readonly createReflog?: boolean;
}

export interface CreatedBranch {
  readonly name: string;
  readonly oid: string;
  readonly upstream: UpstreamSetup | undefined;
}

/** Creates a branch, and does not switch to it. */
export function createBranch(repo: Repository, options: CreateBranchOptions): CreatedBranch {
  const name = checkFreeName(repo, options.name, options.force);
  const branch = planBranch(
    repo,
    name,
    options.startPoint ?? repo.refs.head().branch ?? 'HEAD',
    options.track,
  );
  writeBranch(repo, branch, options);
  return { name, oid: branch.commit, upstream: branch.upstream };
}

/** The name that a word gives a new branch. With `force` it may be taken, but not by a checked-out branch. */
export function checkFreeName(repo: Repository, word: string, force = false): string {
  const name = checkBranchName(repo, word, force);
  const holder = repo.refs.exists(`refs/heads/${name}`) ? worktreesHolding(repo, name).at(-1) : undefined;
  if (holder)
    throw fatal('checked-out', `cannot force update the branch '${name}' checked out at '${holder.path}'`);
  return name;
}
