import { loadSparseRules } from '../checkout/sparse-rules.ts';
import { applyChanges } from '../checkout/writer.ts';
import { fatal, refusalFor } from '../primitives/errors.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import { parsePathspec, Pathspec } from '../repository/pathspec/pathspec.ts';
import { matchingEntries } from '../repository/pathspec/entries.ts';
import type { Repository } from '../repository/repository.ts';
import { Gitmodules } from '../repository/submodules/submodules.ts';
import { absorbGitDir } from '../repository/submodules/git-dirs.ts';
import { Mode, sameVersion } from '../repository/objects/tree.ts';
import { lookUpPath } from '../repository/objects/tree-walk.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { checkGitmodulesStaged, updateGitmodules } from '../repository/work-tree/gitmodules.ts';
import { submoduleDirt } from '../repository/work-tree/submodules.ts';
import { removeRecursively } from '../storage/files.ts';

export interface DeleteFileOptions {
  /** Pathspecs. Each must match a tracked path. */
  readonly paths: readonly string[];
  /** Whether the files stay, and only leave the index. */
  readonly cached?: boolean;
  /** Whether a path is removed even if it has changes that are in no commit. */
  readonly force?: boolean;
  /** Whether naming a directory removes all that is tracked in it. */
  readonly recursive?: boolean;
  /** Whether a pathspec may match nothing. */
  readonly ignoreUnmatch?: boolean;
  /** Whether paths outside a sparse checkout may be removed. */
  readonly sparse?: boolean;
  /** Reports what would be removed, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface DeleteFileOutcome {
  /** The paths that are no longer tracked. */
  readonly removed: readonly string[];
  /** The pathspecs that matched only paths outside the sparse checkout, which were left. */
  readonly outsideSparse: readonly string[];
}

/** What would be lost, in git's words for one file and for several. */
const RISKS = {
  both: [
    'file has staged content different from both the\nfile and the HEAD:',
    'files have staged content different from both the\nfile and the HEAD:',
  ],
  staged: ['file has changes staged in the index:', 'files have changes staged in the index:'],
  local: ['file has local modifications:', 'files have local modifications:'],
} as const;
type Risk = keyof typeof RISKS;

/** Removes tracked files from the index and the work tree. */
export function rm(repo: Repository, options: DeleteFileOptions): DeleteFileOutcome {
  if (options.paths.length === 0)
    throw fatal('invalid-argument', 'No pathspec was given. Which files should I remove?');
  if (!options.cached) repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const { entries, outsideSparse } = select(repo, index, options);
  const removed = [...new Set(entries.map(({ path }) => path))];
  const submodules = [...new Set(entries.flatMap(({ path, mode }) => (mode === Mode.gitlink ? path : [])))];
  if (submodules.length > 0 && repo.workTree !== undefined) checkGitmodulesStaged(repo, index, 'please');
  if (!options.force) checkNothingLost(repo, index, removed, options.cached ?? false);
  if (options.dryRun || removed.length === 0) return { removed, outsideSparse };

  if (options.cached) for (const path of removed) index.remove(path);
  else removeFiles(repo, index, removed, submodules);
  repo.writeIndex(index);
  return { removed, outsideSparse };
}

function select(
  repo: Repository,
  index: Index,
  options: DeleteFileOptions,
): { entries: IndexEntry[]; outsideSparse: string[] } {
  const pathspec = parsePathspec(repo, options.paths);
  const sparse = loadSparseRules(repo);
  const isHidden = (entry: IndexEntry): boolean =>
    !options.sparse && (entry.skipWorktree || sparse?.includes(entry.path) === false);
  const entries = matchingEntries(index, pathspec, (entry) => !isHidden(entry));
  const outsideSparse: string[] = [];
  const notRecursive = (word: string): Error =>
    fatal('invalid-argument', `not removing '${word}' recursively without -r`);
  for (const item of pathspec.items) {
    const match = pathspec.matchOf(item);
    if (match === 'recursive' && !options.recursive && !item.magic.has('exclude'))
      throw notRecursive(item.original);
    if (match !== undefined || options.ignoreUnmatch) continue;
    if (
      item.magic.has('exclude') ||
      matchingEntries(index, new Pathspec(repo, [item]), isHidden).length === 0
    )
      throw fatal('pathspec-no-match', `pathspec '${item.original}' did not match any files`, {
        paths: [item.pattern],
      });
    outsideSparse.push(item.original);
  }
  // Excludes alone stand for the current directory.
  if (!options.recursive && pathspec.items.every(({ magic }) => magic.has('exclude')))
    throw notRecursive('.');
  return { entries, outsideSparse };
}

function checkNothingLost(repo: Repository, index: Index, paths: readonly string[], cached: boolean): void {
  if (repo.workTree === undefined) return;
  const workTree = new WorkTree(repo, index);
  const tree = repo.objects.treeOf(repo.refs.resolve('HEAD'));
  const stagedPaths = new Set(diffTreeToIndex(repo.objects, tree, index).map(({ path }) => path));
  const riskAt = (path: string): Risk | undefined => {
    const entry = index.get(path) ?? unmergedSubmodule(index, workTree, path);
    const stat = workTree.lstat(path);
    const isSubmodule = entry?.mode === Mode.gitlink;
    if (entry === undefined || stat === undefined || (stat.type === 'directory' && !isSubmodule))
      return undefined;
    const isWatched = !entry.assumeUnchanged && !entry.skipWorktree;
    const isDirty = isSubmodule && Object.values(submoduleDirt(repo, path, 'none')).includes(true);
    const local = isDirty || (isWatched && workTree.stateOf(entry, stat) !== 'clean');
    const staged = stagedPaths.has(path) && !sameVersion(entry, lookUpPath(repo.objects, tree, path));
    if (local && staged) return cached && entry.intentToAdd ? undefined : 'both';
    if (cached) return undefined;
    if (staged) return 'staged';
    return local ? 'local' : undefined;
  };

  const risks = paths.map(riskAt);
  const messages = Object.entries(RISKS).flatMap(([risk, [one, several]]) => {
    const listed = paths.filter((_, at) => risks[at] === risk).map((path) => `\n    ${path}`);
    if (listed.length === 0) return [];
    const way = risk === 'both' ? '-f' : '--cached to keep the file, or -f';
    const remedy = (repo.config.bool('advice.rmHints') ?? true) ? `\n(use ${way} to force removal)` : '';
    return `the following ${listed.length === 1 ? one : several}${listed.join('')}${remedy}`;
  });
  if (messages.length === 0) return;
  throw refusalFor('would-lose-work', messages, {
    paths: paths.filter((_, at) => risks[at]),
  });
}

/**
 * Our side of an unmerged path, if that is a checked-out submodule. Any other unmerged path may be removed
 * unchecked, since that is a way to resolve it.
 */
function unmergedSubmodule(index: Index, workTree: WorkTree, path: string): IndexEntry | undefined {
  const ourStage = 2;
  const ours = index.get(path, ourStage);
  return ours?.mode === Mode.gitlink && workTree.list(path)?.size ? ours : undefined;
}

function removeFiles(
  repo: Repository,
  index: Index,
  paths: readonly string[],
  submodules: readonly string[],
): void {
  const workTree = new WorkTree(repo, index);
  const directories = paths.filter((path) => workTree.lstat(path)?.type === 'directory');
  const populated = directories.filter((path) => submodules.includes(path));
  // Git gives up if the very first path has become a directory with files in it. It passes over later ones.
  const [first = ''] = paths;
  if (directories.includes(first) && !populated.includes(first) && workTree.list(first)?.size)
    throw fatal('file-system', `git rm: '${first}': Is a directory`, { paths: [first] });
  for (const path of populated) {
    const submodule = Gitmodules.of(repo, index).at(path);
    if (submodule !== undefined) absorbGitDir(repo, submodule);
    else if (workTree.lstat(`${path}/.git`)?.type === 'directory')
      throw fatal('submodule-failed', `could not lookup name for submodule '${path}'`, { paths: [path] });
  }
  for (const path of populated) {
    for (const name of [...(repo.volume.list(workTree.absolute(path))?.keys() ?? [])])
      removeRecursively(repo.volume, workTree.absolute(`${path}/${name}`));
  }
  const isKept = (path: string): boolean => directories.includes(path) && !populated.includes(path);
  applyChanges(
    repo,
    index,
    paths.map((path) => ({ path, index: 'remove', file: isKept(path) ? undefined : 'remove' })),
  );
  for (const path of submodules) updateGitmodules(repo, index, path);
}
