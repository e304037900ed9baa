import { fatal } from '../primitives/errors.ts';
import { dirname, isWithin, joinPath, resolvePath } from '../primitives/path.ts';
import { isDirectory, readText } from '../storage/files.ts';
import type { Volume } from '../storage/volume.ts';
import { readConfigFile, type Config } from './config/config.ts';
import type { Invocation } from './invocation.ts';
import { Repository, type Location } from './repository.ts';

/** The variables that tie a command to one repository, and so must not reach another. */
const LOCAL_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
];
const KNOWN_EXTENSIONS = ['noop', 'noop-v1', 'preciousobjects', 'partialclone', 'worktreeconfig'];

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
    return gitDir === undefined ? undefined : open(invocation, gitDir, cwd);
  }
  const ceilings = (env.GIT_CEILING_DIRECTORIES?.split(':') ?? [])
    .filter((path) => path.startsWith('/'))
    .map((path) => volume.realpath(resolvePath('/', path)));
  for (let directory = cwd; ; directory = dirname(directory)) {
    const repo = openIn(invocation, directory);
    if (repo !== undefined || directory === '/' || ceilings.includes(dirname(directory))) return repo;
  }
}

/**
 * Another repository than the command's own, such as a submodule, a worktree or a remote on this volume.
 * `directory` is the top of its work tree, or its git directory.
 */
export function repositoryAt(invocation: Invocation, directory: string): Repository | undefined {
  const cwd = invocation.volume.realpath(directory);
  return cwd === undefined ? undefined : openIn(movedTo(invocation, cwd), cwd);
}

/** The same invocation in another directory, free of its ties to the repository that it began in. */
export function movedTo(invocation: Invocation, cwd: string): Invocation {
  const env = Object.fromEntries(
    Object.entries(invocation.env).filter(([name]) => !LOCAL_VARIABLES.includes(name)),
  );
  return { ...invocation, cwd, env };
}

/** Whether a directory is the top of a work tree. A broken gitfile makes none. */
export function holdsRepository(volume: Volume, directory: string): boolean {
  const dotGit = joinPath(directory, '.git');
  const type = volume.stat(dotGit)?.type;
  const gitDir = type === 'file' ? gitfileTarget(volume, dotGit) : dotGit;
  return type !== undefined && gitDir !== undefined && isGitDir(volume, gitDir);
}

export function isGitDir(volume: Volume, path: string): boolean {
  const head = `${path}/HEAD`;
  const type = volume.lstat(head)?.type;
  const content = type === 'symlink' ? `ref: ${volume.readlink(head)}` : type && readText(volume, head);
  if (!/^(ref:\s*refs\/|[0-9a-fA-F]{40})/.test(content ?? '')) return false;
  const commonDir = commonDirOf(volume, path);
  return isDirectory(volume, `${commonDir}/objects`) && isDirectory(volume, `${commonDir}/refs`);
}

/** Where a `.git` file points, or undefined if it does not read as one. */
export function gitfileTarget(volume: Volume, path: string): string | undefined {
  const target = /^gitdir: (.+?)[\r\n]*$/s.exec(readText(volume, path) ?? '')?.[1];
  return target === undefined ? undefined : resolvePath(volume.realpath(dirname(path)) ?? '/', target);
}

function openIn(invocation: Invocation, directory: string): Repository | undefined {
  const gitDir = gitDirAt(invocation.volume, joinPath(directory, '.git'));
  if (gitDir !== undefined) return open(invocation, gitDir, directory);
  return isGitDir(invocation.volume, directory) ? open(invocation, directory, undefined) : undefined;
}

/** The git directory that is at `path`, or that a gitfile there names. A broken gitfile is an error. */
function gitDirAt(volume: Volume, path: string): string | undefined {
  if (volume.stat(path)?.type !== 'file') return isGitDir(volume, path) ? volume.realpath(path) : undefined;
  const target = gitfileTarget(volume, path);
  if (target === undefined) throw fatal('not-a-repository', `invalid gitfile format: ${path}`);
  if (!isGitDir(volume, target)) throw fatal('not-a-repository', `not a git repository: ${target}`);
  return volume.realpath(target);
}

export function commonDirOf(volume: Volume, gitDir: string): string {
  return resolvePath(gitDir, readText(volume, `${gitDir}/commondir`)?.replace(/[\r\n]+$/, '') ?? '.');
}

function open(invocation: Invocation, gitDir: string, usualWorkTree: string | undefined): Repository {
  const { volume, env, cwd } = invocation;
  const commonDir = env.GIT_COMMON_DIR ? resolvePath(cwd, env.GIT_COMMON_DIR) : commonDirOf(volume, gitDir);
  const shared = readConfigFile(volume, `${commonDir}/config`);
  checkFormat(shared);

  // The shared file's core.bare and core.worktree speak of the main worktree alone.
  const perWorktree = shared.bool('extensions.worktreeConfig') === true;
  const files = [
    ...(perWorktree ? [readConfigFile(volume, `${gitDir}/config.worktree`)] : []),
    ...(perWorktree || gitDir === commonDir ? [shared] : []),
  ];
  const bare = files.find((file) => file.has('core.bare'))?.bool('core.bare');
  const configured = files.find((file) => file.has('core.worktree'))?.get('core.worktree');

  let workTree = configured === undefined ? usualWorkTree : resolvePath(gitDir, configured);
  if (bare || (env.GIT_IMPLICIT_WORK_TREE === '0' && configured === undefined)) workTree = undefined;
  if (env.GIT_WORK_TREE) workTree = resolvePath(cwd, env.GIT_WORK_TREE);
  const location: Location = {
    gitDir,
    commonDir,
    workTree: workTree && (volume.realpath(workTree) ?? workTree),
  };
  return new Repository(invocation, location);
}

function checkFormat(config: Config): void {
  const version = config.int('core.repositoryFormatVersion') ?? 0;
  if (version > 1) throw fatal('unsupported-repository', `Expected git repo version <= 1, found ${version}`);
  for (const { key, value } of config.entries) {
    if (!key.startsWith('extensions.')) continue;
    const name = key.slice('extensions.'.length);
    if (name === 'objectformat') {
      if (value === 'sha1') continue;
      const format = value === 'sha256' ? 'SHA-256' : `'${value}'`;
      throw fatal('unsupported-repository', `repositories with ${format} object ids are not supported`);
    }
    if (name === 'refstorage' && value === 'reftable') {
      throw fatal(
        'unsupported-repository',
        'repositories that keep their refs in reftable are not supported',
      );
    }
    if (version === 1 && !KNOWN_EXTENSIONS.includes(name)) {
      throw fatal('unsupported-repository', `unknown repository extension found:\n\t${name}`);
    }
  }
}

/** Whether the command was started inside the git directory. */
export function isInsideGitDir(repo: Repository): boolean {
  return isWithin(repo.gitDir, repo.volume.realpath(repo.invocation.cwd) ?? '');
}
