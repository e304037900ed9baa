import { requireTree, walkTree } from '../ls-tree.ts';
import { isWithin } from '../../primitives/path.ts';
import { movedTo } from '../../repository/location.ts';
import { plainPathOf } from '../../repository/pathspec/pathspec.ts';
import { Repository } from '../../repository/repository.ts';
import type { Leaf } from '../../repository/objects/tree-walk.ts';
import { Mode, typeOfMode } from '../../repository/objects/tree.ts';

/** Which entries `git ls-tree` lists. */
export interface TreeSelection {
  readonly revision: string;
  /** Plain paths, from the current directory. One that ends in a slash stands for what it holds. */
  readonly paths?: readonly string[];
  readonly recursive?: boolean;
  /** Whether files are left out. */
  readonly onlyTrees?: boolean;
  /** Whether the directories that are gone into are listed too. */
  readonly showTrees?: boolean;
  /** Whether the paths count from the top of the work tree. */
  readonly fullTree?: boolean;
}

/** Entries of a tree in git's order, with their paths from the top. */
export function selectTreeEntries(here: Repository, selection: TreeSelection): Leaf[] {
  const { revision, paths: words = [], recursive, onlyTrees, showTrees, fullTree } = selection;
  const repo = fullTree ? fromTop(here) : here;
  const tree = requireTree(repo, revision);
  const paths = (words.length > 0 ? words : ['.']).map((word) => plainPathOf(repo, word));
  const leadsToPath = (directory: string): boolean => paths.some((path) => path.startsWith(`${directory}/`));
  const isWanted = ({ path, mode }: Leaf): boolean =>
    paths.some((it) => (it.endsWith('/') ? path.startsWith(it) : isWithin(it, path))) ||
    (typeOfMode(mode) !== 'blob' && paths.includes(`${path}/`)) ||
    (mode === Mode.tree && leadsToPath(path));
  const enters = (path: string): boolean =>
    leadsToPath(path) || (recursive === true && isWanted({ path, mode: Mode.tree, oid: '' }));
  const showsEntered = showTrees || (onlyTrees && recursive);
  const isShown = ({ path, mode }: Leaf): boolean =>
    mode === Mode.tree ? showsEntered || !enters(path) : !onlyTrees || mode === Mode.gitlink;

  return walkTree(repo, tree, enters).filter(isWanted).filter(isShown);
}

function fromTop(repo: Repository): Repository {
  return new Repository(movedTo(repo.invocation, repo.workTree ?? repo.gitDir), repo);
}
