import type { Index } from '../repository/index/index.ts';
import type { PathFilter } from '../repository/objects/tree-walk.ts';
import { sameVersion } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import { listUntracked } from '../repository/work-tree/untracked.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { inPathOrder, pairOf, type FilePair } from './pairs.ts';

/**
 * A comparison with the work tree, in which untracked files count too. Ignored files and nested repositories do not.
 */
export function withUntracked(
  repo: Repository,
  index: Index,
  pairs: readonly FilePair[],
  filter: PathFilter | undefined,
): FilePair[] {
  const workTree = new WorkTree(repo, index);
  const paths = new Set(listUntracked(repo, index, { filter, workTree }).untracked);
  // A file that has left the index is still in the tree that it is compared with.
  const olds = new Map(pairs.map(({ path, before }) => [path, before]));
  const found = [...paths].flatMap((path) => {
    const stat = path.endsWith('/') ? undefined : workTree.lstat(path);
    const version = stat && workTree.versionOf(path);
    if (stat === undefined || version === undefined || sameVersion(olds.get(path), version)) return [];
    return pairOf(olds.get(path), { path, ...version, read: () => workTree.readAsBlob(path, stat) });
  });
  return inPathOrder([...pairs.filter(({ path }) => !paths.has(path)), ...found]);
}
