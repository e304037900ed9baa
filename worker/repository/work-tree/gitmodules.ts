import { fatal } from '../../primitives/errors.ts';
import type { Index } from '../index/index.ts';
import type { Repository } from '../repository.ts';
import { GITMODULES, Gitmodules } from '../submodules/submodules.ts';
import { WorkTree } from './work-tree.ts';
import { Stager } from './stager.ts';

// Keeping `.gitmodules` in step with submodules that are moved or removed.

/**
 * Fails if `.gitmodules` has unstaged edits, which staging our own change would take along. Git spells the
 * message with a capital for `mv` and without for `rm`.
 */
export function checkGitmodulesStaged(repo: Repository, index: Index, please: 'please' | 'Please'): void {
  if (index.conflictAt(GITMODULES) !== undefined)
    throw fatal('unmerged-paths', 'Cannot change unmerged .gitmodules, resolve merge conflicts first', {
      paths: [GITMODULES],
    });
  const entry = index.get(GITMODULES);
  const state = entry && new WorkTree(repo, index).stateOf(entry);
  if (state === 'modified' || state === 'replaced')
    throw fatal('would-lose-work', `${please} stage your changes to .gitmodules or stash them to proceed`, {
      paths: [GITMODULES],
    });
}

/** Records, and stages, that the submodule at a path has moved, or with no `to`, that it is gone. */
export function updateGitmodules(repo: Repository, index: Index, path: string, to?: string): void {
  const file = `${repo.requireWorkTree()}/${GITMODULES}`;
  if (repo.volume.lstat(file)?.type !== 'file') return;
  const name = Gitmodules.of(repo, index).at(path)?.name;
  if (name === undefined)
    return repo.invocation.warn(`Could not find section in .gitmodules where path=${path}`);
  repo.editConfig((config) => {
    if (to === undefined) config.removeSection(`submodule.${name}`);
    else config.set(`submodule.${name}.path`, to);
  }, file);
  new Stager(repo, index).stage(GITMODULES);
}
