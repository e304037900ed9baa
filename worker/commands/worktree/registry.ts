import { fatal } from '../../primitives/errors.ts';
import { basename, dirname, joinPath, resolvePath } from '../../primitives/path.ts';
import type { Repository } from '../../repository/repository.ts';
import { listWorktrees, type Worktree } from '../../repository/worktrees/worktrees.ts';
import { readText, removeRecursively, writeText } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';

// Each linked worktree has an entry: its git directory, in `.git/worktrees`. The two name each other.

export interface WorktreeOptions {
  /** Its path, or the end of its path if no other worktree has the same. */
  readonly worktree: string;
}

export interface PlaceOptions {
  /** Whether to take the place of a worktree whose directory is gone. */
  readonly replaceMissing?: boolean;
  /** Whether to go ahead although a worktree is locked. */
  readonly ignoreLock?: boolean;
}

export function findWorktree(repo: Repository, word: string): Worktree {
  const worktrees = listWorktrees(repo);
  const [only, ...rivals] = worktrees.filter(({ path }) => word !== '' && `/${path}`.endsWith(`/${word}`));
  const found = only !== undefined && rivals.length === 0 ? only : worktreeAt(repo, absolutePath(repo, word));
  if (found === undefined) throw fatal('not-found', `'${word}' is not a working tree`);
  return found;
}

function worktreeAt(repo: Repository, path: string): Worktree | undefined {
  return listWorktrees(repo).find((worktree) => realPath(repo.volume, worktree.path) === path);
}

/** What a path typed in the current directory means, with symlinks resolved as far as it exists. */
export function absolutePath({ volume, invocation }: Repository, word: string): string {
  return realPath(volume, resolvePath(realPath(volume, invocation.cwd), word));
}

function realPath(volume: Volume, path: string): string {
  return volume.realpath(path) ?? joinPath(realPath(volume, dirname(path)), basename(path));
}

/** Why a worktree is locked, which may be empty. Undefined if it is not. */
export function lockReason({ volume }: Repository, { id, gitDir }: Worktree): string | undefined {
  return id === undefined ? undefined : readText(volume, `${gitDir}/locked`)?.trim();
}

/** Refuses a place that is taken. It gives the missing worktree that has to make way, if there is one. */
export function checkPlace(
  repo: Repository,
  word: string,
  verb: 'add' | 'move',
  options: PlaceOptions,
): Worktree | undefined {
  const path = absolutePath(repo, word);
  const shown = word.startsWith('/') ? word : joinPath(repo.prefix, word);
  if (repo.volume.lstat(path) && repo.volume.list(path)?.size !== 0)
    throw fatal('already-exists', `'${shown}' already exists`);
  const missing = worktreeAt(repo, path);
  if (missing === undefined) return undefined;
  const locked = lockReason(repo, missing) !== undefined;
  if (missing.id !== undefined && options.replaceMissing && (!locked || options.ignoreLock)) return missing;
  const message = locked
    ? `'${shown}' is a missing but locked worktree;\nuse '${verb} -f -f' to override, or 'unlock' and 'prune' or 'remove' to clear`
    : `'${shown}' is a missing but already registered worktree;\nuse '${verb} -f' to override, or 'prune' or 'remove' to clear`;
  throw fatal(locked ? 'locked' : 'already-exists', message);
}

export function deleteEntry({ volume }: Repository, gitDir: string): void {
  removeRecursively(volume, gitDir);
  if (volume.list(dirname(gitDir))?.size === 0) volume.rmdir(dirname(gitDir));
}

export function pointEntryAt(volume: Volume, gitDir: string, workTree: string): void {
  writeText(volume, `${gitDir}/gitdir`, `${joinPath(workTree, '.git')}\n`);
}

export function pointGitfileAt(volume: Volume, workTree: string, gitDir: string): void {
  writeText(volume, joinPath(workTree, '.git'), `gitdir: ${gitDir}\n`);
}
