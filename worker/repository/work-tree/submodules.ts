import { fatal } from '../../primitives/errors.ts';
import { parseBool } from '../config/config.ts';
import { repositoryAt } from '../discovery.ts';
import { diffTreeToIndex } from '../index/trees.ts';
import type { Repository } from '../repository.ts';
import { Gitmodules, submodulesInUse } from '../submodules/submodules.ts';
import { Mode } from '../objects/tree.ts';
import { listUntracked } from './untracked.ts';
import { WorkTree } from './work-tree.ts';

const IGNORE_LEVELS = ['none', 'untracked', 'dirty', 'all'] as const;

/** Which changes to a submodule go unnoticed: none, its untracked files, all its files, or its commit too. */
export type SubmoduleIgnore = (typeof IGNORE_LEVELS)[number];

/** What a submodule's own work tree holds that its HEAD does not. */
export interface SubmoduleDirt {
  readonly modified: boolean;
  readonly untracked: boolean;
}

export function parseSubmoduleIgnore(text: string): SubmoduleIgnore {
  const level = IGNORE_LEVELS.find((known) => known === text);
  if (level === undefined) throw fatal('invalid-argument', `bad --ignore-submodules argument: ${text}`);
  return level;
}

/** What `submodule.<name>.ignore` says of a path, or else `diff.ignoreSubmodules`. */
export function configuredSubmoduleIgnore(repo: Repository, path: string): SubmoduleIgnore | undefined {
  const setting = ownSubmoduleIgnore(repo, path) ?? repo.config.get('diff.ignoreSubmodules');
  return setting === undefined ? undefined : parseSubmoduleIgnore(setting);
}

/** The config outweighs `.gitmodules`, where a value that makes no sense is passed over. */
export function ownSubmoduleIgnore(repo: Repository, path: string): string | undefined {
  const gitmodules = Gitmodules.of(repo);
  const name = gitmodules.at(path)?.name;
  if (name === undefined) return undefined;
  const key = `submodule.${name}.ignore`;
  return repo.config.get(key) ?? IGNORE_LEVELS.find((level) => level === gitmodules.config.get(key));
}

/** Looks into the submodule at a path, and those inside it. One that is not checked out is clean. */
export function submoduleDirt(repo: Repository, path: string, ignore: SubmoduleIgnore): SubmoduleDirt {
  const looks = ignore === 'none' || ignore === 'untracked';
  const inner = looks ? repositoryAt(repo.invocation, `${repo.requireWorkTree()}/${path}`) : undefined;
  if (inner?.workTree === undefined) return { modified: false, untracked: false };

  const index = inner.readIndex();
  const workTree = new WorkTree(inner, index);
  const seesUntracked =
    ignore === 'none' && parseBool(inner.config.get('status.showUntrackedFiles') ?? 'true') !== false;
  const levelOf = (nested: string): SubmoduleIgnore =>
    configuredSubmoduleIgnore(inner, nested) ?? (seesUntracked ? 'none' : 'untracked');
  const nested = submodulesInUse(index)
    .filter((entry) => workTree.lstat(entry.path)?.type === 'directory')
    .map((entry) => submoduleDirt(inner, entry.path, levelOf(entry.path)));
  return {
    modified:
      nested.some((dirt) => dirt.modified) ||
      diffTreeToIndex(inner.objects, inner.objects.treeOf(inner.refs.head().oid), index).length > 0 ||
      workTree
        .unstagedChanges()
        .some(({ entry }) => entry.mode !== Mode.gitlink || levelOf(entry.path) !== 'all'),
    untracked:
      nested.some((dirt) => dirt.untracked) ||
      (seesUntracked &&
        listUntracked(inner, index, { wholeDirectories: true, workTree }).untracked.length > 0),
  };
}
