import { planBranch, writeBranch, type NewBranch } from '../../checkout/new-branch.ts';
import { planFiles, switchFiles } from '../../checkout/switch-files.ts';
import type { UpstreamSetup } from '../../checkout/tracking.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { basename, leadingDirectories } from '../../primitives/path.ts';
import { readConfigFile } from '../../repository/config/config.ts';
import { sparseFile } from '../../repository/index/sparse.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { runHookIn } from '../../repository/programs/programs.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { isDirectory, makeDirectories, readText, removeRecursively, writeText } from '../../storage/files.ts';
import { checkFreeName } from '../branch/free-name.ts';
import { checkNotCheckedOut, chooseHead, type WorktreeHead, type WorktreeHeadOptions } from './head.ts';
import { writeLock } from './lock.ts';
import { openWorktree } from './move.ts';
import {
  absolutePath,
  checkPlace,
  deleteEntry,
  pointEntryAt,
  pointGitfileAt,
  type PlaceOptions,
} from './registry.ts';

export interface AddWorktreeOptions extends WorktreeHeadOptions, PlaceOptions {
  /** Whether its index and files are filled. They are by default. */
  readonly checkout?: boolean;
  /** Locks it, for this reason. */
  readonly lock?: string;
}

export interface AddedWorktree {
  /** The top of its files. */
  readonly path: string;
  /** Undefined when its HEAD is detached. */
  readonly branch: string | undefined;
  readonly commit: string;
  /** The upstream that a new branch was given. */
  readonly upstreamSetup: UpstreamSetup | undefined;
}

/** Makes another work tree of this repository, with a HEAD and an index of its own. */
export async function addWorktree(repo: Repository, options: AddWorktreeOptions): Promise<AddedWorktree> {
  const { added } = await createWorktree(repo, chooseHead(repo, options), options);
  return added;
}

/**
 * Makes a worktree. It also gives the exit code of the `post-checkout` hook, whose failure leaves the worktree
 * in place.
 */
export async function createWorktree(
  repo: Repository,
  head: WorktreeHead,
  options: AddWorktreeOptions,
): Promise<{ added: AddedWorktree; exitCode: number }> {
  const { volume } = repo;
  const { checkout = true } = options;
  const { branch, commit, newBranch } = checkHead(repo, head, options);
  const replaced = checkPlace(repo, options.path, 'add', options);
  if (head.kind === 'attach' && !options.ignoreOtherWorktrees) checkNotCheckedOut(repo, head.branch);

  const path = absolutePath(repo, options.path);
  if (
    leadingDirectories(path)
      .slice(1)
      .some((above) => volume.lstat(above) && !isDirectory(volume, above))
  ) {
    throw fatal(
      'file-system',
      `could not create leading directories of '${options.path}/.git': Not a directory`,
    );
  }

  if (replaced) deleteEntry(repo, replaced.gitDir);
  const gitDir = freeEntry(repo, basename(path));
  const inner = openWorktree(repo, { gitDir, path });
  const existed = volume.lstat(path) !== undefined;
  try {
    writeLock(repo, gitDir, options.lock ?? 'initializing');
    link(repo, gitDir, path);
    // A filter program that runs git needs a HEAD to find the worktree.
    inner.refs.writeLoose('HEAD', commit);
    if (checkout) await fill(inner, commit);
  } catch (error) {
    removeRecursively(volume, path);
    if (existed) makeDirectories(volume, path);
    deleteEntry(repo, gitDir);
    throw error;
  }
  if (newBranch) writeBranch(repo, newBranch);
  if (branch !== undefined) inner.refs.setSymbolic('HEAD', HEADS + branch);
  inner.reflogs.append('HEAD', undefined, commit, '');
  if (checkout) {
    inner.refs.writeLoose('ORIG_HEAD', commit);
    inner.refs.update('HEAD', commit, 'reset: moving to HEAD');
  }
  if (options.lock === undefined) volume.unlink(`${gitDir}/locked`);
  const added = { path, branch, commit, upstreamSetup: newBranch?.upstream };
  return { added, exitCode: checkout ? await runPostCheckout(repo, inner, commit) : 0 };
}

function checkHead(
  repo: Repository,
  head: WorktreeHead,
  { track, replace }: AddWorktreeOptions,
): { branch?: string; commit: Oid; newBranch?: NewBranch } {
  if (head.kind !== 'create') {
    if (track === undefined) return head;
    throw fatal('invalid-argument', '--[no-]track can only be used if a new branch is created');
  }
  try {
    const newBranch = planBranch(repo, checkFreeName(repo, head.branch, replace), head.startPoint, track);
    return { branch: newBranch.name, commit: newBranch.commit, newBranch };
  } catch (error) {
    throw error instanceof GitError
      ? new GitError(error.code, error.message, { ...error, exitCode: 255 })
      : error;
  }
}

/** An unused git directory for a new worktree. Its name must be fit for a ref, as in `worktrees/<name>/HEAD`. */
function freeEntry({ volume, commonDir }: Repository, directory: string): string {
  const name = directory
    .replace(/\.{2,}/g, '.')
    .replace(/^\.|^@$|(?<=@)\{|[\0-\x20\x7f~^:?*[\\]/g, '-')
    .replace(/(\.lock)+$/, '');
  for (let number = 0; ; number++) {
    const gitDir = `${commonDir}/worktrees/${name}${number || ''}`;
    if (volume.lstat(gitDir) === undefined) return gitDir;
  }
}

/** Makes the entry and the directory know of each other. The new worktree is as sparse as the current one. */
function link(repo: Repository, gitDir: string, path: string): void {
  const { volume, config } = repo;
  pointEntryAt(volume, gitDir, path);
  pointGitfileAt(volume, path, gitDir);
  writeText(volume, `${gitDir}/commondir`, '../..\n');

  const patterns = config.bool('core.sparseCheckout') ? readText(volume, sparseFile(repo)) : undefined;
  if (patterns !== undefined) writeText(volume, `${gitDir}/info/sparse-checkout`, patterns);
  const settings = config.bool('extensions.worktreeConfig')
    ? readText(volume, `${repo.gitDir}/config.worktree`)
    : undefined;
  if (settings === undefined) return;
  const copy = `${gitDir}/config.worktree`;
  writeText(volume, copy, settings);
  repo.editConfig((file) => {
    if (readConfigFile(volume, copy).bool('core.bare')) file.unset('core.bare');
    file.unset('core.worktree');
  }, copy);
}

async function fill(inner: Repository, commit: Oid): Promise<void> {
  const ends = { from: { branch: undefined, commit: undefined }, source: commit, name: 'HEAD' };
  const options = { localChanges: 'discard', overwriteUntracked: true, recurseSubmodules: false } as const;
  switchFiles(inner, await planFiles(inner, ends, options));
}

/** The hook is found from the current worktree, and runs in the new one. */
async function runPostCheckout(repo: Repository, inner: Repository, commit: Oid): Promise<number> {
  const result = await runHookIn(inner, repo, 'post-checkout', [ZERO_OID, commit, '1']);
  return result?.exitCode ?? 0;
}
