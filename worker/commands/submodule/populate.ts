import { defined, fatal, GitError } from '../../primitives/errors.ts';
import { withoutCredentials } from '../../remote/address.ts';
import { isGitDir, movedTo } from '../../repository/location.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Submodule } from '../../repository/submodules/submodules.ts';
import {
  connectWorkTree,
  submoduleDirectory,
  submoduleGitDir,
} from '../../repository/submodules/git-dirs.ts';
import { removeRecursively } from '../../storage/files.ts';
import { cloneRepository } from '../clone/repository.ts';
import type { CloneOptions } from '../clone/options.ts';
import type { Scope } from './scope.ts';
import { distrusting } from './urls.ts';

/** Gives a submodule's directory its repository, cloned unless the superproject still keeps it. No file is checked out. */
export async function populate(
  scope: Scope,
  submodule: Submodule,
  options: Pick<CloneOptions, 'url' | 'depth' | 'singleBranch'>,
): Promise<Repository> {
  const { repo, observer } = scope;
  const { volume } = repo;
  const { name, path } = submodule;
  checkName(name);
  const dir = submoduleDirectory(repo, path);
  const gitDir = submoduleGitDir(repo, submodule);
  if (isGitDir(volume, gitDir)) {
    if ([...(volume.list(dir)?.keys() ?? [])].some((entry) => entry !== '.git')) {
      throw fatal('directory-not-empty', `directory not empty: '${dir}'`, { paths: [scope.prefix + path] });
    }
    removeRecursively(volume, `${gitDir}/index`);
  } else {
    const invocation = distrusting(repo, movedTo(repo.invocation, repo.requireWorkTree()), options.url);
    try {
      await cloneRepository(
        invocation,
        { ...options, dir, checkout: 'none' },
        { separateGitDir: gitDir, observer },
      );
    } catch (error) {
      const message = `clone of '${withoutCredentials(options.url)}' into submodule path '${dir}' failed`;
      throw concluded(error, message, scope.prefix + path);
    }
    scope.report({ kind: 'cloned', path });
  }
  connectWorkTree(volume, dir, gitDir);
  return defined(scope.open(path));
}

/** A failure inside a submodule, with its own code, and git's line that says where it was. */
export function concluded(error: unknown, conclusion: string, path: string): unknown {
  if (!(error instanceof GitError) || error.code === 'aborted') return error;
  const stderr = `${error.stderr}fatal: ${conclusion}\n`;
  return fatal(error.code, `${conclusion}: ${error.message}`, {
    hint: error.hint,
    exitCode: error.exitCode,
    stderr,
    paths: [path],
    cause: error,
  });
}

/**
 * Refuses a name that is unfit to be a path below `.git/modules`, or could not be read back from a `.git` file.
 */
function checkName(name: string): void {
  if (/^[./]*$|[\0-\x1f]/.test(name))
    throw fatal('unsafe-path', `${JSON.stringify(name)} is not a valid submodule name`);
}
