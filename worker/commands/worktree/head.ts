import { guessRemoteBranch } from '../../checkout/target.ts';
import type { Track } from '../../checkout/tracking.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { basename } from '../../primitives/path.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandBranchName, peelToCommit, resolveRevision } from '../../history/revisions/revisions.ts';
import { worktreesHolding } from '../../repository/worktrees/worktrees.ts';

export interface WorktreeHeadOptions {
  /** Where its files go: a directory that is empty or does not exist. */
  readonly path: string;
  /**
   * The branch to be on, or the commit to detach at or start the new branch from. Without this, `create` or
   * `detach`, the worktree is on a branch that is named after the end of its path, and made if it is missing.
   */
  readonly revision?: string;
  /** The name of a new branch to be on. */
  readonly create?: string;
  /** Whether `create` may reset a branch that exists. */
  readonly replace?: boolean;
  /** Whether to detach HEAD, even at a branch. */
  readonly detach?: boolean;
  /** Whether a new branch gets an upstream. By default `branch.autoSetupMerge` decides. */
  readonly track?: Track;
  /** Whether a branch named after the path starts from the remote branch of that name. By default `worktree.guessRemote`. */
  readonly guessRemote?: boolean;
  /** Whether to be on a branch even though another worktree is. */
  readonly ignoreOtherWorktrees?: boolean;
}

/** What a new worktree's HEAD is to be. */
export type WorktreeHead =
  | { readonly kind: 'create'; readonly branch: string; readonly startPoint: string }
  | { readonly kind: 'attach'; readonly branch: string; readonly word: string; readonly commit: Oid }
  | { readonly kind: 'detach'; readonly commit: Oid };

export function chooseHead(repo: Repository, options: WorktreeHeadOptions): WorktreeHead {
  const { path, create, detach } = options;
  const revision = options.revision === '-' ? '@{-1}' : options.revision;
  if (create !== undefined) {
    if (detach) throw fatal('invalid-argument', 'a worktree cannot be both on a new branch and detached');
    if (options.replace && !options.ignoreOtherWorktrees)
      checkNotCheckedOut(repo, expandBranchName(repo, create));
    return { kind: 'create', branch: create, startPoint: revision ?? 'HEAD' };
  }
  if (revision !== undefined || detach) return existingHead(repo, revision ?? 'HEAD', detach);

  const name = basename(path.replace(/\/+$/, ''));
  if (repo.refs.exists(HEADS + name)) return existingHead(repo, name);
  const guesses = options.guessRemote ?? repo.config.bool('worktree.guessRemote');
  return {
    kind: 'create',
    branch: name,
    startPoint: (guesses ? onlyRemoteBranch(repo, name) : undefined) ?? 'HEAD',
  };
}

function existingHead(repo: Repository, word: string, detach = false): WorktreeHead {
  const named = resolveRevision(repo, word, 'commit');
  const branch = expandBranchName(repo, word);
  const tip = detach ? undefined : repo.refs.resolve(HEADS + branch);
  if (tip !== undefined) return { kind: 'attach', branch, word, commit: tip };
  const commit = named && peelToCommit(repo, named);
  if (commit !== undefined) return { kind: 'detach', commit };
  const startPoint = detach ? undefined : onlyRemoteBranch(repo, word);
  if (startPoint === undefined) throw fatal('unknown-revision', `invalid reference: ${word}`);
  return { kind: 'create', branch: word, startPoint };
}

function onlyRemoteBranch(repo: Repository, name: string): string | undefined {
  try {
    return guessRemoteBranch(repo, name, 'switch');
  } catch (error) {
    if (error instanceof GitError && error.code === 'ambiguous') return undefined;
    throw error;
  }
}

export function checkNotCheckedOut(repo: Repository, branch: string): void {
  const [holder] = repo.refs.exists(HEADS + branch) ? worktreesHolding(repo, branch) : [];
  if (holder !== undefined)
    throw fatal('checked-out', `'${branch}' is already checked out at '${holder.path}'`);
}
