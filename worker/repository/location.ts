import { fatal } from '../primitives/errors.ts';
import { dirname, joinPath, resolvePath } from '../primitives/path.ts';
import { isDirectory, readText } from '../storage/files.ts';
import type { Volume } from '../storage/volume.ts';
import { readConfigFile, type Config } from './config/config.ts';
import type { Invocation } from './invocation.ts';

/** The directories that make up a repository. */
export interface Location {
  /** Holds what belongs to this worktree alone: HEAD, the index, operations in progress. */
  readonly gitDir: string;
  /** Holds what all worktrees share: objects, refs, config. */
  readonly commonDir: string;
  /** Undefined in a bare repository, and for a command run inside the git directory. */
  readonly workTree: string | undefined;
}

/** The variables that tie a command to one repository, and so must not reach another. */
const LOCAL_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
];
const KNOWN_EXTENSIONS = [
  'noop',
  'noop-v1',
  'preciousobjects',
  'partialclone',
  'worktreeconfig',
  'relativeworktrees',
];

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

/** The repository whose work tree or git directory is exactly `directory`. */
export function locateIn(invocation: Invocation, directory: string): Location | undefined {
  const gitDir = gitDirAt(invocation.volume, joinPath(directory, '.git'));
  if (gitDir !== undefined) return locate(invocation, gitDir, directory);
  return isGitDir(invocation.volume, directory) ? locate(invocation, directory, undefined) : undefined;
}

/** The git directory that is at `path`, or that a gitfile there names. A broken gitfile is an error. */
export function gitDirAt(volume: Volume, path: string): string | undefined {
  if (volume.stat(path)?.type !== 'file') return isGitDir(volume, path) ? volume.realpath(path) : undefined;
  const target = gitfileTarget(volume, path);
  if (target === undefined) throw fatal('not-a-repository', `invalid gitfile format: ${path}`);
  if (!isGitDir(volume, target)) throw fatal('not-a-repository', `not a git repository: ${target}`);
  return volume.realpath(target);
}

export function commonDirOf(volume: Volume, gitDir: string): string {
  return resolvePath(gitDir, readText(volume, `${gitDir}/commondir`)?.replace(/[\r\n]+$/, '') ?? '.');
}

/** Finds the directories that go with a git directory. It refuses a format that is not supported. */
export function locate(invocation: Invocation, gitDir: string, usualWorkTree: string | undefined): Location {
  const { volume, env, cwd } = invocation;
  const commonDir = env.GIT_COMMON_DIR ? resolvePath(cwd, env.GIT_COMMON_DIR) : commonDirOf(volume, gitDir);
  const shared = readConfigFile(volume, `${commonDir}/config`);
  checkFormat(shared);

  // The shared file's core.bare and core.worktree are about the main worktree alone.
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
  return {
    gitDir,
    commonDir,
    workTree: workTree && (volume.realpath(workTree) ?? workTree),
  };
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
    if (name === 'refstorage' && value === 'files') continue;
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
