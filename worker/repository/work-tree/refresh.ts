import { leadingDirectories } from '../../primitives/path.ts';
import type { Index } from '../index/index.ts';
import type { Repository } from '../repository.ts';
import { Mode } from '../objects/tree.ts';
import { byPath, type PathFilter } from '../objects/tree-walk.ts';
import { WorkTree } from './work-tree.ts';

/** A tracked path whose file is not what the index says. */
export interface StalePath {
  readonly path: string;
  readonly status: 'added' | 'modified' | 'deleted' | 'type-changed' | 'unmerged';
}

/** Gives fresh stamps to the entries whose files were only touched, and lists those that really differ. */
export function refreshIndex(repo: Repository, index: Index, filter?: PathFilter): StalePath[] {
  const workTree = new WorkTree(repo, index);
  const isBelowFile = (path: string): boolean =>
    leadingDirectories(path).some((directory) => workTree.lstat(directory)?.type === 'file');
  const changed = workTree.unstagedChanges(filter).map(({ entry, state, stat }): StalePath => {
    const { path } = entry;
    // Here, unlike in its status, git calls a path modified when a file has taken the place of its directory.
    if (state === 'missing') return { path, status: isBelowFile(path) ? 'modified' : 'deleted' };
    if (entry.intentToAdd) return { path, status: 'added' };
    const isRetyped = state === 'replaced' && (entry.mode !== Mode.gitlink || stat?.type !== 'directory');
    return { path, status: isRetyped ? 'type-changed' : 'modified' };
  });
  const unmerged = index.unmergedPaths().filter((path) => filter?.matches(path) ?? true);
  return [...changed, ...unmerged.map((path): StalePath => ({ path, status: 'unmerged' }))].sort(byPath);
}
