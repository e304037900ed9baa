import { fatal } from '../../primitives/errors.ts';
import { dirname, joinPath, leadingDirectories, relativePath } from '../../primitives/path.ts';
import { makeDirectories, writeText } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';
import { ConfigFile } from '../config/edit.ts';
import { parseConfig, type Config } from '../config/config.ts';
import { repositoryAt } from '../discovery.ts';
import { gitfileTarget, holdsRepository, isGitDir, movedTo } from '../location.ts';
import type { Index, IndexEntry } from '../index/index.ts';
import { parsePathspec } from '../pathspec/pathspec.ts';
import { Repository } from '../repository.ts';
import { isRegular, Mode } from '../objects/tree.ts';
import { lookUpPath } from '../objects/tree-walk.ts';
import { readStaged } from '../index/read-staged.ts';

export const GITMODULES = '.gitmodules';

/** What `.gitmodules` says of one submodule. Its other settings are `submodule.<name>.*` in `Gitmodules.config`. */
export interface Submodule {
  readonly name: string;
  readonly path: string;
}

/** One version of `.gitmodules`. */
export class Gitmodules {
  readonly config: Config;
  /**
   * The submodules, except those whose names would lead out of `.git/modules` or whose paths look like options.
   */
  readonly submodules: readonly Submodule[];

  constructor({ invocation }: Repository, bytes: Uint8Array = new Uint8Array()) {
    this.config = parseConfig(bytes, GITMODULES);
    this.submodules = this.config.subsections('submodule').flatMap((name) => {
      const path = this.config.get(`submodule.${name}.path`);
      if (!isSafeSubmoduleName(name)) invocation.warn(`ignoring suspicious submodule name: ${name}`);
      return path === undefined || path.startsWith('-') || !isSafeSubmoduleName(name) ? [] : { name, path };
    });
  }

  /** Reads `.gitmodules` from the work tree, or else from the index, or else from HEAD. */
  static of(repo: Repository, index?: Index): Gitmodules {
    const { volume, objects, workTree } = repo;
    const file = joinPath(workTree ?? '', GITMODULES);
    if (workTree !== undefined && volume.lstat(file)?.type === 'file')
      return new Gitmodules(repo, volume.readFile(file));
    const staged = readStaged(repo, index ?? repo.readIndex(), GITMODULES);
    const committed = staged
      ? undefined
      : lookUpPath(objects, objects.treeOf(repo.refs.head().oid), GITMODULES);
    return new Gitmodules(
      repo,
      committed && isRegular(committed.mode) ? objects.readBlob(committed.oid) : staged,
    );
  }

  at(path: string): Submodule | undefined {
    return this.submodules.findLast((submodule) => submodule.path === path);
  }
}

/** The submodules of an index that are neither unmerged nor hidden by a sparse checkout. */
export function submodulesInUse(index: Index): IndexEntry[] {
  return index.entries.filter(
    ({ mode, stage, skipWorktree }) => mode === Mode.gitlink && stage === 0 && !skipWorktree,
  );
}

export function recursesByDefault({ config }: Repository): boolean {
  return config.bool('submodule.recurse') ?? false;
}

export function isSafeSubmoduleName(name: string): boolean {
  return name !== '' && !name.split(/[/\\]/).includes('..');
}

/** Whether commands that recurse go into a submodule, by the rules of gitsubmodules(7). */
export function isActive(repo: Repository, { name, path }: Submodule): boolean {
  const own = repo.config.bool(`submodule.${name}.active`);
  const pathspecs = repo.config.getAll('submodule.active');
  if (own !== undefined) return own;
  if (pathspecs.length === 0) return repo.config.has(`submodule.${name}.url`);
  const atTop = new Repository(movedTo(repo.invocation, repo.requireWorkTree()), repo);
  return parsePathspec(atTop, pathspecs).matches(path, true);
}

export function isActiveAt(repo: Repository, path: string): boolean {
  const submodule = Gitmodules.of(repo).at(path);
  return submodule !== undefined && isActive(repo, submodule);
}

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
