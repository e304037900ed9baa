import { resolvePath } from '../../primitives/path.ts';
import { singleQuoted } from '../../primitives/shell-words.ts';
import { expandUserPath } from '../config/config.ts';
import type { Invocation, ProgramOptions, ProgramResult } from '../invocation.ts';
import type { Repository } from '../repository.ts';

export interface RunOptions extends Omit<ProgramOptions, 'cwd' | 'env'> {
  /** Variables to add to the command's own. */
  readonly env?: Invocation['env'];
}

/** A repository, or what there is of one. */
export type Place = Pick<Repository, 'invocation'> & Partial<Repository>;

/** Runs a program as git would: at the top of the work tree, knowing of `-c`. Undefined where none can run. */
export async function runProgram(
  where: Place,
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<ProgramResult | undefined> {
  return runProcess(where, program, args, options);
}

/** Like `runProgram`, for code that cannot wait. Only the bin has processes. */
export function runProcess(
  where: Place,
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): ProgramResult | undefined {
  const { programs, env, overrides, cwd } = where.invocation;
  const settings = overrides.map(
    ([key, value]) => `${singleQuoted(key)}=${value === null ? '' : singleQuoted(value)}`,
  );
  const inherited = {
    GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, ...settings].filter(Boolean).join(' ') || undefined,
    GIT_PREFIX: where.prefix ? `${where.prefix}/` : '',
    GIT_DIR: env.GIT_DIR === undefined ? undefined : where.gitDir,
    GIT_WORK_TREE: env.GIT_WORK_TREE === undefined ? undefined : where.workTree,
  };
  return programs?.run(program, args, {
    ...options,
    cwd: where.workTree ?? where.gitDir ?? cwd,
    env: { ...env, ...inherited, ...options.env },
  });
}

/** The file of a hook that is installed and executable. */
export function findHook(repo: Repository, name: string): string | undefined {
  const configured = repo.config.get('core.hooksPath');
  const directory =
    configured === undefined
      ? `${repo.commonDir}/hooks`
      : resolvePath(repo.workTree ?? repo.gitDir, expandUserPath(repo.invocation, configured));
  const stat = repo.volume.stat(`${directory}/${name}`);
  return stat?.type === 'file' && stat.mode & 0o111 ? `${directory}/${name}` : undefined;
}

/** Runs a hook, if there is one, and gives its exit code. Where it cannot run, a warning says so. */
export async function runHook(
  repo: Repository,
  name: string,
  args: readonly string[] = [],
  options?: RunOptions,
): Promise<number> {
  const hook = findHook(repo, name);
  if (hook === undefined) return 0;
  const result = await runProgram(repo, hook, args, options);
  if (result === undefined)
    repo.invocation.warn(`the '${name}' hook was not run, as no program can start here`);
  return result?.exitCode ?? 0;
}
