import { fatal } from '../../primitives/errors.ts';
import { basename, isWithin, joinPath } from '../../primitives/path.ts';
import { gitfileTarget, holdsRepository, isGitDir, movedTo } from '../../repository/location.ts';
import { diffTreeToIndex } from '../../repository/index/trees.ts';
import { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import type { Worktree } from '../../repository/worktrees/worktrees.ts';
import { isDirectory, removeRecursively } from '../../storage/files.ts';
import { VolumeError } from '../../storage/volume.ts';
import {
  absolutePath,
  checkPlace,
  deleteEntry,
  findWorktree,
  lockReason,
  pointEntryAt,
  type PlaceOptions,
  type WorktreeOptions,
} from './registry.ts';

export interface MoveWorktreeOptions extends WorktreeOptions, PlaceOptions {
  /** Its new path, or a directory to move it into. */
  readonly to: string;
}

export interface DeleteWorktreeOptions extends WorktreeOptions {
  /** Whether to delete it although it has changes, untracked files or submodules. */
  readonly discardChanges?: boolean;
  /** Whether to delete it although it is locked. */
  readonly ignoreLock?: boolean;
}

type Verb = 'move' | 'remove';

export function moveWorktree(repo: Repository, options: MoveWorktreeOptions): void {
  const { volume } = repo;
  const worktree = findLinked(repo, options.worktree);
  const into = isDirectory(volume, absolutePath(repo, options.to));
  const to = into ? `${options.to.replace(/\/+$/, '')}/${basename(worktree.path)}` : options.to;
  const replaced = checkPlace(repo, to, 'move', options);
  checkNoSubmodules(openWorktree(repo, worktree));
  if (!options.ignoreLock) checkNotLocked(repo, worktree, 'move');
  checkLinks(repo, worktree, 'move');

  const path = absolutePath(repo, to);
  try {
    volume.rename(worktree.path, path);
  } catch (error) {
    if (!(error instanceof VolumeError)) throw error;
    throw fatal('file-system', `failed to move '${worktree.path}' to '${to}': ${error.reason}`);
  }
  if (replaced) deleteEntry(repo, replaced.gitDir);
  pointEntryAt(volume, worktree.gitDir, path);
}

/** Deletes a worktree with its files, ignored ones too. Its branch stays. */
export function deleteWorktree(repo: Repository, options: DeleteWorktreeOptions): void {
  const worktree = findLinked(repo, options.worktree);
  if (!options.ignoreLock) checkNotLocked(repo, worktree, 'remove');
  if (repo.volume.lstat(worktree.path)) {
    checkLinks(repo, worktree, 'remove');
    if (isWithin(worktree.path, repo.commonDir)) {
      throw fatal('would-lose-work', `'${options.worktree}' contains the repository itself`);
    }
    if (!options.discardChanges) checkClean(openWorktree(repo, worktree), options.worktree);
    removeRecursively(repo.volume, worktree.path);
  }
  deleteEntry(repo, worktree.gitDir);
}

export function openWorktree(
  { invocation, commonDir }: Repository,
  { gitDir, path }: Pick<Worktree, 'gitDir' | 'path'>,
): Repository {
  return new Repository(movedTo(invocation, path), { gitDir, commonDir, workTree: path });
}

function findLinked(repo: Repository, word: string): Worktree {
  const worktree = findWorktree(repo, word);
  if (worktree.id === undefined) throw fatal('invalid-argument', `'${word}' is a main working tree`);
  return worktree;
}

function checkNotLocked(repo: Repository, worktree: Worktree, verb: Verb): void {
  const reason = lockReason(repo, worktree);
  if (reason === undefined) return;
  const why = reason === '' ? ';' : `, lock reason: ${reason}`;
  throw fatal(
    'locked',
    `cannot ${verb} a locked working tree${why}\nuse '${verb} -f -f' to override or unlock first`,
  );
}

/**
 * Fails unless the worktree's `.git` file still points to its entry, so that no other directory is moved or
 * deleted.
 */
function checkLinks(repo: Repository, { path, gitDir }: Worktree, verb: Verb): void {
  const { volume } = repo;
  const invalid = (problem: string): Error =>
    fatal('not-a-repository', `validation failed, cannot ${verb} working tree: ${problem}`, {
      hint: '`git worktree repair` may mend it.',
    });
  const gitfile = joinPath(path, '.git');
  if (volume.lstat(gitfile) === undefined) throw invalid(`'${gitfile}' does not exist`);
  const isFile = volume.stat(gitfile)?.type === 'file';
  const target = isFile ? gitfileTarget(volume, gitfile) : undefined;
  // Git's message has a number for each way in which the file can be wrong.
  const notGitfile = (code: number): Error => invalid(`'${gitfile}' is not a .git file, error code ${code}`);
  if (!isFile) throw notGitfile(2);
  if (target === undefined) throw notGitfile(5);
  if (!isGitDir(volume, target)) throw notGitfile(7);
  if (volume.realpath(target) !== volume.realpath(gitDir))
    throw invalid(`'${path}' does not point back to '${repo.displayPath(gitDir)}'`);
}

function checkNoSubmodules(inner: Repository): void {
  const { volume, gitDir, workTree } = inner;
  const isCheckedOut = (path: string): boolean => holdsRepository(volume, `${workTree}/${path}`);
  if (
    isDirectory(volume, `${gitDir}/modules`) ||
    inner.readIndex().entries.some(({ mode, path }) => mode === Mode.gitlink && isCheckedOut(path))
  ) {
    throw fatal('would-lose-work', 'working trees containing submodules cannot be moved or removed');
  }
}

function checkClean(inner: Repository, word: string): void {
  checkNoSubmodules(inner);
  const { objects } = inner;
  const index = inner.readIndex();
  const workTree = new WorkTree(inner, index);
  const paths = new Set([
    ...diffTreeToIndex(objects, objects.treeOf(inner.refs.head().oid), index).map(({ path }) => path),
    ...workTree.unstagedChanges().map(({ entry }) => entry.path),
    ...listUntracked(inner, index, { wholeDirectories: true, workTree }).untracked,
  ]);
  if (paths.size === 0) return;
  throw fatal('would-lose-work', `'${word}' contains modified or untracked files, use --force to delete it`, {
    paths: [...paths],
  });
}
