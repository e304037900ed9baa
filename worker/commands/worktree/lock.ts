import { fatal } from '../../primitives/errors.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Worktree } from '../../repository/worktrees/worktrees.ts';
import { writeText } from '../../storage/files.ts';
import { findWorktree, lockReason, type WorktreeOptions } from './registry.ts';

export interface LockWorktreeOptions extends WorktreeOptions {
  /** Shown to whoever meets the lock. */
  readonly reason?: string;
}

/** Keeps a worktree from being pruned, moved or deleted. */
export function lockWorktree(repo: Repository, { worktree: word, reason = '' }: LockWorktreeOptions): void {
  const worktree = findLinked(repo, word);
  const earlier = lockReason(repo, worktree);
  if (earlier !== undefined)
    throw fatal('locked', `'${word}' is already locked${earlier && `, reason: ${earlier}`}`);
  writeLock(repo, worktree.gitDir, reason);
}

export function unlockWorktree(repo: Repository, { worktree: word }: WorktreeOptions): void {
  const worktree = findLinked(repo, word);
  if (lockReason(repo, worktree) === undefined) throw fatal('invalid-argument', `'${word}' is not locked`);
  repo.volume.unlink(`${worktree.gitDir}/locked`);
}

export function writeLock({ volume }: Repository, gitDir: string, reason: string): void {
  writeText(volume, `${gitDir}/locked`, reason && reason.replace(/\n?$/, '\n'));
}

function findLinked(repo: Repository, word: string): Worktree {
  const worktree = findWorktree(repo, word);
  if (worktree.id !== undefined) return worktree;
  throw fatal('invalid-argument', 'The main working tree cannot be locked or unlocked');
}
