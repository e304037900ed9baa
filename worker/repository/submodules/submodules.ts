import { joinPath } from '../../primitives/path.ts';
import { parseConfig, type Config } from '../config/config.ts';
import { movedTo } from '../location.ts';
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
