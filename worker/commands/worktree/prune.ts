import { fatal } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import { expiryDate } from '../../primitives/dates/dates.ts';
import type { Repository } from '../../repository/repository.ts';
import { isDirectory, readText } from '../../storage/files.ts';
import { deleteEntry } from './registry.ts';

export interface PruneWorktreeOptions {
  /** A date, as `2.weeks.ago`. A missing worktree that was used since then is kept. */
  readonly expire?: string;
  /** Whether only to say what would be removed. */
  readonly dryRun?: boolean;
}

export interface PrunedWorktree {
  /** Its name under `.git/worktrees`. */
  readonly id: string;
  readonly reason: string;
}

/** Forgets the worktrees whose directories are gone, unless they are locked. */
export function pruneWorktrees(
  repo: Repository,
  { expire, dryRun }: PruneWorktreeOptions = {},
): PrunedWorktree[] {
  const limit = expiryOf(repo, expire);
  const entryOf = (id: string): string => `${repo.commonDir}/worktrees/${id}`;
  const ids = [...(repo.volume.list(`${repo.commonDir}/worktrees`)?.keys() ?? [])].sort(compareText);
  const taken = new Set([repo.commonDir]);
  const pruned = ids.flatMap((id) => {
    if (repo.volume.lstat(`${entryOf(id)}/locked`)) return [];
    const reason = whyPrunable(repo, entryOf(id), limit);
    if (reason !== undefined) return { id, reason };
    const gitfile = gitfileOf(repo, entryOf(id)) ?? '';
    if (taken.has(gitfile)) return { id, reason: 'duplicate entry' };
    taken.add(gitfile);
    return [];
  });
  if (!dryRun) for (const { id } of pruned) deleteEntry(repo, entryOf(id));
  return pruned;
}

export function expiryOf({ invocation }: Repository, expire = 'now'): number {
  const time = expiryDate(invocation, expire);
  if (time === undefined) throw fatal('invalid-argument', `malformed expiration date '${expire}'`);
  return time;
}

/** What is wrong with the entry of a worktree that is not locked. */
export function whyPrunable(repo: Repository, gitDir: string, limit: number): string | undefined {
  const { volume } = repo;
  if (!isDirectory(volume, gitDir)) return 'not a valid directory';
  if (volume.stat(`${gitDir}/gitdir`) === undefined) return 'gitdir file does not exist';
  if (isDirectory(volume, `${gitDir}/gitdir`)) return 'unable to read gitdir file (Is a directory)';
  const gitfile = gitfileOf(repo, gitDir);
  if (gitfile === undefined) return 'invalid gitdir file';
  if (volume.lstat(gitfile)) return undefined;
  const lastUse = volume.stat(`${gitDir}/index`)?.stamp.mtime ?? 0;
  return lastUse <= limit ? 'gitdir file points to non-existent location' : undefined;
}

function gitfileOf({ volume }: Repository, gitDir: string): string | undefined {
  const written = readText(volume, `${gitDir}/gitdir`)?.trimEnd();
  return written ? resolvePath(gitDir, written) : undefined;
}
