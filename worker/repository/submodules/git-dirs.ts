/** Where the repositories of submodules are kept, and how their work trees lead there. */
import { fatal } from '../../primitives/errors.ts';
import { dirname, joinPath, leadingDirectories, relativePath } from '../../primitives/path.ts';
import { makeDirectories, writeText } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';
import { ConfigFile } from '../config/edit.ts';
import { repositoryAt } from '../discovery.ts';
import { gitfileTarget, holdsRepository, isGitDir } from '../location.ts';
import type { Repository } from '../repository.ts';
import { Mode } from '../objects/tree.ts';
import { Gitmodules, type Submodule } from './submodules.ts';

/** Where a submodule's repository is kept. It must not lie in another's, whose hooks it could supply. */
export function submoduleGitDir(repo: Repository, { name }: Submodule): string {
  const modules = `${repo.gitDir}/modules`;
  const gitDir = joinPath(
    modules,
    name
      .split('/')
      .filter((part) => part !== '' && part !== '.')
      .join('/'),
  );
  const outer = leadingDirectories(name).find((above) => isGitDir(repo.volume, `${modules}/${above}`));
  if (outer === undefined) return gitDir;
  throw fatal('unsafe-path', `submodule git dir '${gitDir}' is inside git dir '${modules}/${outer}'`);
}

/** A submodule's directory, which must not be reached through a symlink. */
export function submoduleDirectory(repo: Repository, path: string): string {
  const root = repo.requireWorkTree();
  const link = [...leadingDirectories(path), path].find(
    (it) => repo.volume.lstat(joinPath(root, it))?.type === 'symlink',
  );
  if (link === undefined) return joinPath(root, path);
  throw fatal('unsafe-path', `expected '${link}' in submodule path '${path}' not to be a symbolic link`, {
    paths: [path],
  });
}

/** Points a work tree and a git directory at each other, by relative paths. */
export function connectWorkTree(volume: Volume, workTree: string, gitDir: string): void {
  writeText(volume, `${workTree}/.git`, `gitdir: ${relativePath(workTree, gitDir)}\n`);
  new ConfigFile(volume, `${gitDir}/config`).set('core.worktree', relativePath(gitDir, workTree));
}

/** Moves a `.git` directory that lies in a submodule into the superproject's, and so for those inside it. */
export function absorbGitDir(repo: Repository, submodule: Submodule, prefix = ''): void {
  const { volume } = repo;
  const directory = submoduleDirectory(repo, submodule.path);
  const from = `${directory}/.git`;
  const to = submoduleGitDir(repo, submodule);
  const type = volume.lstat(from)?.type;
  if (type === 'directory' && isGitDir(volume, from)) {
    if ((volume.list(`${from}/worktrees`)?.size ?? 0) > 0) {
      const reason = `relocate_gitdir for submodule '${submodule.path}' with more than one worktree not supported`;
      throw fatal('submodule-failed', reason);
    }
    if (volume.lstat(to) !== undefined)
      throw fatal('already-exists', `refusing to move '${from}' into an existing git dir`);
    repo.invocation.warn({ kind: 'git-directory-absorbed', path: prefix + submodule.path, from, to });
    makeDirectories(volume, dirname(to));
    volume.rename(from, to);
    connectWorkTree(volume, directory, to);
  } else if (
    type === 'file' &&
    !holdsRepository(volume, directory) &&
    gitfileTarget(volume, from) &&
    isGitDir(volume, to)
  ) {
    // The git directory has moved with that of the submodule around it.
    connectWorkTree(volume, directory, to);
  }
  const inner = holdsRepository(volume, directory) ? repositoryAt(repo.invocation, directory) : undefined;
  if (inner?.workTree === undefined) return;
  const index = inner.readIndex();
  for (const nested of Gitmodules.of(inner, index).submodules) {
    if (index.get(nested.path)?.mode === Mode.gitlink)
      absorbGitDir(inner, nested, `${prefix}${submodule.path}/`);
  }
}
