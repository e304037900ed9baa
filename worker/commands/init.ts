import { clashingOptions, fatal } from '../primitives/errors.ts';
import { dirname, joinPath, resolvePath } from '../primitives/path.ts';
import { loadConfig, expandUserPath, readConfigFile } from '../repository/config/config.ts';
import { ConfigFile } from '../repository/config/edit.ts';
import { commonDirOf, gitfileTarget, movedTo } from '../repository/location.ts';
import type { Invocation } from '../repository/invocation.ts';
import { HEADS, isValidRefName } from '../repository/refs/names.ts';
import { Repository } from '../repository/repository.ts';
import { makeDirectories, writeText } from '../storage/files.ts';
import type { Volume } from '../storage/volume.ts';

export interface InitOptions {
  /** Created if it is missing. By default, the current directory. */
  readonly dir?: string;
  readonly bare?: boolean;
  /** By default `init.defaultBranch`, or `master`. */
  readonly initialBranch?: string;
  /** Keeps the git directory here, and leaves a `.git` file that points to it. */
  readonly separateGitDir?: string;
  /** A directory whose files are copied into the git directory. Empty for none. */
  readonly template?: string;
}

export interface InitOutcome {
  readonly gitDir: string;
  /** Undefined for a bare repository. */
  readonly workTree: string | undefined;
  /** Whether there was a repository already. All that it held is kept. */
  readonly existed: boolean;
}

/** Creates an empty repository, or adds what an existing one lacks. */
export function init(invocation: Invocation, options: InitOptions = {}): InitOutcome {
  const { volume } = invocation;
  const branch = options.initialBranch ?? loadConfig(invocation).get('init.defaultBranch') ?? 'master';
  if (!isValidRefName(HEADS + branch))
    throw fatal('invalid-name', `invalid initial branch name: '${branch}'`);
  if (options.bare && options.separateGitDir !== undefined) {
    throw clashingOptions('--separate-git-dir', '--bare');
  }

  const { gitDir, workTree } = placeRepository(invocation, options);
  const commonDir = commonDirOf(volume, gitDir);
  const existed = volume.lstat(`${gitDir}/HEAD`) !== undefined;
  copyTemplate(invocation, commonDir, options.template);
  for (const path of ['refs/heads', 'refs/tags', 'objects/pack', 'objects/info']) {
    makeDirectories(volume, `${commonDir}/${path}`);
  }
  if (!existed) writeText(volume, `${gitDir}/HEAD`, `ref: ${HEADS}${branch}\n`);
  else if (options.initialBranch !== undefined)
    invocation.warn(`re-init: ignored --initial-branch=${branch}`);
  const recordsWorkTree = options.separateGitDir === undefined && invocation.env.GIT_DIR !== undefined;
  if (commonDir === gitDir) writeCoreConfig(volume, gitDir, workTree, recordsWorkTree);
  return { gitDir, workTree, existed };
}

/** Like `init`, for a command that goes on to fill the repository. Variables such as `GIT_DIR` play no part. */
export function createRepository(invocation: Invocation, options: InitOptions): Repository {
  const { gitDir, workTree } = init(movedTo(invocation, invocation.cwd), options);
  return new Repository(movedTo(invocation, workTree ?? gitDir), { gitDir, commonDir: gitDir, workTree });
}

/** Works out where the git directory and the work tree go, and makes those directories. */
function placeRepository(
  { volume, env, cwd }: Invocation,
  options: InitOptions,
): Omit<InitOutcome, 'existed'> {
  const made = (from: string, path: string): string => {
    const absolute = resolvePath(from, path);
    if (volume.stat(absolute)?.type === 'file')
      throw fatal('already-exists', `cannot mkdir ${path}: File exists`);
    makeDirectories(volume, absolute);
    return volume.realpath(absolute) ?? absolute;
  };
  const directory = made(cwd, options.dir ?? '.');
  const named = options.bare && options.dir !== undefined ? undefined : env.GIT_DIR;
  let gitDir = resolvePath(directory, named ?? (options.bare ? '.' : '.git'));
  const bare = options.bare ?? (named !== undefined && !env.GIT_WORK_TREE && !gitDir.endsWith('/.git'));
  const findWorkTree = (): string =>
    env.GIT_WORK_TREE ? made(directory, env.GIT_WORK_TREE) : dirname(gitDir);
  const workTree = bare ? undefined : findWorkTree();

  const dotGit = gitDir;
  if (volume.stat(dotGit)?.type === 'file') gitDir = gitfileTarget(volume, dotGit) ?? dotGit;
  if (options.separateGitDir !== undefined) {
    const separate = made(cwd, options.separateGitDir);
    if (gitDir !== separate && volume.lstat(gitDir) !== undefined) volume.rename(gitDir, separate);
    writeText(volume, dotGit, `gitdir: ${separate}\n`);
    gitDir = separate;
  }
  return { gitDir: made(directory, gitDir), workTree };
}

function writeCoreConfig(
  volume: Volume,
  gitDir: string,
  workTree: string | undefined,
  recordWorkTree: boolean,
): void {
  const old = readConfigFile(volume, `${gitDir}/config`);
  const file = new ConfigFile(volume, `${gitDir}/config`);
  if (!old.has('core.repositoryFormatVersion')) file.set('core.repositoryformatversion', '0');
  file.set('core.filemode', 'true');
  file.set('core.bare', String(workTree === undefined));
  if (workTree === undefined) return;
  if (!old.has('core.logAllRefUpdates')) file.set('core.logallrefupdates', 'true');
  if (recordWorkTree && gitDir !== joinPath(workTree, '.git')) file.set('core.worktree', workTree);
}

/**
 * Copies a template's files into the git directory. Without one, it makes just `info` and `hooks`, where people
 * put files.
 */
function copyTemplate(invocation: Invocation, gitDir: string, named: string | undefined): void {
  const { volume, env, cwd } = invocation;
  const template = named ?? env.GIT_TEMPLATE_DIR ?? loadConfig(invocation).get('init.templateDir');
  const copy = (from: string, to: string): void => {
    makeDirectories(volume, to);
    for (const [name, { type, mode }] of [...(volume.list(from) ?? [])]) {
      const source = `${from}/${name}`;
      const target = `${to}/${name}`;
      if (name.startsWith('.') || (type !== 'directory' && volume.lstat(target))) continue;
      if (type === 'directory') copy(source, target);
      else if (type === 'symlink') volume.symlink(volume.readlink(source), target);
      else
        volume.writeFile(target, volume.readFile(source) ?? new Uint8Array(), {
          mode: mode & 0o111 ? 0o777 : 0o666,
        });
    }
  };
  if (template === undefined)
    for (const name of ['info', 'hooks']) makeDirectories(volume, `${gitDir}/${name}`);
  else if (template !== '') copy(resolvePath(cwd, expandUserPath(invocation, template)), gitDir);
}
