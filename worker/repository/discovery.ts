import { fatal } from '../primitives/errors.ts';
import { dirname, isWithin, resolvePath } from '../primitives/path.ts';
import type { Invocation } from './invocation.ts';
import { gitDirAt, locate, locateIn } from './location.ts';
import { Repository } from './repository.ts';

/** The repository that a command is run in. */
export function openRepository(invocation: Invocation): Repository {
  const repo = findRepository(invocation);
  if (repo !== undefined) return repo;
  const named = invocation.env.GIT_DIR;
  throw fatal(
    'not-a-repository',
    named === undefined
      ? 'not a git repository (or any of the parent directories): .git'
      : `not a git repository: '${named}'`,
  );
}

/** Looks where `GIT_DIR` says, or else in the current directory and those above it. */
export function findRepository(invocation: Invocation): Repository | undefined {
  const { volume, env } = invocation;
  const cwd = volume.realpath(invocation.cwd);
  if (cwd === undefined) {
    throw fatal('not-a-repository', `cannot change to '${invocation.cwd}': No such file or directory`);
  }
  if (env.GIT_DIR !== undefined) {
    const gitDir = gitDirAt(volume, resolvePath(cwd, env.GIT_DIR));
    return gitDir === undefined ? undefined : new Repository(invocation, locate(invocation, gitDir, cwd));
  }
  const ceilings = (env.GIT_CEILING_DIRECTORIES?.split(':') ?? [])
    .filter((path) => path.startsWith('/'))
    .map((path) => volume.realpath(resolvePath('/', path)));
  for (let directory = cwd; ; directory = dirname(directory)) {
    const location = locateIn(invocation, directory);
    if (location !== undefined) return new Repository(invocation, location);
    if (directory === '/' || ceilings.includes(dirname(directory))) return undefined;
  }
}

/**
 * Another repository than the command's own, such as a submodule, a worktree or a remote on this volume.
 * `directory` is the top of its work tree, or its git directory.
 */
export function repositoryAt(invocation: Invocation, directory: string): Repository | undefined {
  return Repository.at(invocation, directory);
}

/** Whether the command was started inside the git directory. */
export function isInsideGitDir(repo: Repository): boolean {
  return isWithin(repo.gitDir, repo.volume.realpath(repo.invocation.cwd) ?? '');
}
