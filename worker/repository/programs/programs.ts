import { resolvePath } from '../../primitives/path.ts';
import { singleQuoted } from '../../primitives/shell-words.ts';
import { expandUserPath } from '../config/config.ts';
import type { Invocation } from '../invocation.ts';
import type { Repository } from '../repository.ts';
import type { ProgramOptions, ProgramResult } from './callbacks.ts';
import { readText } from '../../storage/files.ts';

/** A hook that does nothing but start git-lfs. Where no process can start, the built-in LFS does its work. */
const LFS_HOOK = /^#!.*\n(command -v git-lfs .*\n)?git lfs [\w-]+ "\$@"\s*$/;

export interface RunOptions extends Omit<ProgramOptions, 'cwd' | 'env'> {
  /** Variables to add to the command's own. */
  readonly env?: Invocation['env'];
}

/** A repository, or what there is of one. */
export type Place = Pick<Repository, 'invocation'> & Partial<Repository>;

/** Runs a program through the host's callback for it, or as a process. Undefined where it cannot run. */
export async function runProgram(
  where: Place,
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<ProgramResult | undefined> {
  const result = await where.invocation.callbacks?.run(program, args, startedIn(where, options));
  return result ?? runProcess(where, program, args, options);
}

/** Like `runProgram`, for code that cannot wait. Only the bin has processes. */
export function runProcess(
  where: Place,
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): ProgramResult | undefined {
  return where.invocation.programs?.run(program, args, startedIn(where, options));
}

/** Where git starts programs. */
export function programDirectory(where: Place): string {
  return where.workTree ?? where.gitDir ?? where.invocation.cwd;
}

/** Adds the directory and the variables that git gives a program. They tell it of `-c`. */
function startedIn(where: Place, options: RunOptions): ProgramOptions {
  const { env, overrides } = where.invocation;
  const settings = overrides.map(
    ([key, value]) => `${singleQuoted(key)}=${value === null ? '' : singleQuoted(value)}`,
  );
  const inherited = {
    GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, ...settings].filter(Boolean).join(' ') || undefined,
    GIT_PREFIX: where.prefix ? `${where.prefix}/` : '',
    GIT_DIR: env.GIT_DIR === undefined ? undefined : where.gitDir,
    GIT_WORK_TREE: env.GIT_WORK_TREE === undefined ? undefined : where.workTree,
  };
  return { ...options, cwd: programDirectory(where), env: { ...env, ...inherited, ...options.env } };
}

/** The path of a hook's file, if that is installed and executable, or if the host has a hook of this name. */
export function findHook(repo: Repository, name: string): string | undefined {
  const configured = repo.config.get('core.hooksPath');
  const directory =
    configured === undefined
      ? `${repo.commonDir}/hooks`
      : resolvePath(programDirectory(repo), expandUserPath(repo.invocation, configured));
  const path = `${directory}/${name}`;
  const stat = repo.volume.stat(path);
  const isExecutable = stat?.type === 'file' && stat.mode & 0o111;
  const isInstalled =
    isExecutable && (repo.invocation.programs || !LFS_HOOK.test(readText(repo.volume, path) ?? ''));
  return isInstalled || repo.invocation.callbacks?.hasHook(name) ? path : undefined;
}

/** Runs a hook, if there is one, and gives its exit code. */
export async function runHook(
  repo: Repository,
  name: string,
  args: readonly string[] = [],
  options?: RunOptions,
): Promise<number> {
  return (await runHookIn(repo, repo, name, args, options))?.exitCode ?? 0;
}

/** Runs a repository's hook in a place of its own. Where it cannot run, a warning says so. */
export async function runHookIn(
  where: Place,
  repo: Repository,
  name: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<ProgramResult | undefined> {
  const file = findHook(repo, name);
  if (file === undefined) return undefined;
  const result = await runProgram(where, file, args, { ...options, hook: name });
  if (result === undefined)
    repo.invocation.warn(`the '${name}' hook was not run, as no program can start here`);
  return result;
}
