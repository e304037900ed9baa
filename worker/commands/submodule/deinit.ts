import { fatal } from '../../primitives/errors.ts';
import { withoutCredentials } from '../../remote/address.ts';
import type { IndexEntry } from '../../repository/index/index.ts';
import type { Repository } from '../../repository/repository.ts';
import { absorbGitDir, submoduleDirectory } from '../../repository/submodules/git-dirs.ts';
import { submoduleDirt } from '../../repository/work-tree/submodules.ts';
import { makeDirectories, removeRecursively } from '../../storage/files.ts';
import { Scope, type Observer, type SubmoduleOutcome } from './scope.ts';

export interface DeinitSubmodulesOptions {
  /** Pathspecs for the submodules that are meant, or `all`. */
  readonly paths: readonly string[] | 'all';
  /** Whether to go ahead although that loses changes or untracked files. */
  readonly force?: boolean;
}

/** Empties submodules' directories, and forgets their settings. Their repositories stay, in this one's. */
export function deinitSubmodules(
  repo: Repository,
  { paths, force }: DeinitSubmodulesOptions,
  observer?: Observer,
): SubmoduleOutcome {
  if (paths.length === 0)
    throw fatal('invalid-argument', "Use '--all' if you really want to deinitialize all submodules");
  const scope = new Scope(repo, observer);
  const chosen = scope.select(paths === 'all' ? [] : paths).flatMap((entry) => {
    const submodule = scope.gitmodules.at(entry.path);
    return submodule ? { entry, submodule } : [];
  });
  const endangered = force
    ? []
    : chosen.filter(({ entry }) => holdsWork(scope, entry)).map(({ entry }) => entry.path);
  if (endangered.length > 0) {
    const lines = endangered.map(
      (path) => `Submodule work tree '${path}' contains local modifications; use '-f' to discard them`,
    );
    throw fatal('would-lose-work', lines.join('\n'), { paths: endangered });
  }

  for (const { submodule } of chosen) {
    const { name, path } = submodule;
    const directory = submoduleDirectory(repo, path);
    if (repo.volume.lstat(directory)?.type === 'directory') {
      absorbGitDir(repo, submodule);
      scope.open(path)?.editConfig((file) => file.unset('core.worktree'));
      removeRecursively(repo.volume, directory);
      scope.report({ kind: 'cleared', path });
    }
    if (repo.volume.lstat(directory) === undefined) makeDirectories(repo.volume, directory);
    const url = withoutCredentials(scope.gitmodules.config.get(`submodule.${name}.url`) ?? '');
    if (repo.editConfig((file) => file.removeSection(`submodule.${name}`)))
      scope.report({ kind: 'unregistered', path, name, url });
  }
  return { events: scope.events };
}

function holdsWork(scope: Scope, { path, oid }: IndexEntry): boolean {
  const { repo } = scope;
  const inner = scope.open(path);
  if (inner === undefined) return (repo.volume.list(submoduleDirectory(repo, path))?.size ?? 0) > 0;
  const { modified, untracked } = submoduleDirt(repo, path, 'none');
  return modified || untracked || inner.refs.head().oid !== oid;
}
