import { diffTreeToIndex } from '../repository/index/trees.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Mode, sameKind, sameVersion, type Version } from '../repository/objects/tree.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { configuredSubmoduleIgnore, submoduleDirt } from '../repository/work-tree/submodules.ts';

/** A tracked path at which the index or the work tree is not what HEAD says. */
export interface LocalChange {
  readonly path: string;
  readonly status: 'added' | 'modified' | 'deleted' | 'type-changed';
}

/** A path's version in HEAD, and its entry in the index. */
interface Sides {
  readonly committed: Version | undefined;
  readonly entry: IndexEntry | undefined;
}

/** Lists the changes that a switch has carried over. Files found to be clean get fresh stamps in `index`. */
export function listLocalChanges(repo: Repository, index: Index, tree: Oid): LocalChange[] {
  const workTree = new WorkTree(repo, index);
  const changes: LocalChange[] = [];
  for (const [path, sides] of pathsThatMayDiffer(repo, workTree, index, tree)) {
    const status = statusOf(repo, workTree, path, sides);
    if (status !== undefined) changes.push({ path, status });
  }
  return changes.sort(byPath);
}

/** The paths with unstaged or staged changes, and all submodules, which may have changes inside. */
function pathsThatMayDiffer(
  repo: Repository,
  workTree: WorkTree,
  index: Index,
  tree: Oid,
): Map<string, Sides> {
  const paths = new Map<string, Sides>();
  for (const { entry } of workTree.unstagedChanges()) {
    paths.set(entry.path, { committed: entry, entry });
  }
  for (const { path, before, after } of diffTreeToIndex(repo.objects, tree, index)) {
    paths.set(path, { committed: before, entry: after });
  }
  for (const entry of index.entries) {
    if (entry.mode === Mode.gitlink && !paths.has(entry.path))
      paths.set(entry.path, { committed: entry, entry });
  }
  return paths;
}

/** How the work tree differs from HEAD at one path. Undefined if it does not. */
function statusOf(
  repo: Repository,
  workTree: WorkTree,
  path: string,
  { committed, entry }: Sides,
): LocalChange['status'] | undefined {
  const isSubmodule = entry?.mode === Mode.gitlink;
  const ignore = isSubmodule ? (configuredSubmoduleIgnore(repo, path) ?? 'none') : undefined;
  const replacesFile = committed !== undefined && committed.mode !== Mode.gitlink;
  if (ignore === 'all' && !replacesFile) return undefined;

  const mode = entry && presentMode(workTree, entry);
  if (committed === undefined) return mode === undefined ? undefined : 'added';
  if (entry === undefined || mode === undefined) return 'deleted';

  const isStaged = entry.stage !== 0 || !sameVersion(committed, entry);
  if (!isStaged && (entry.skipWorktree || entry.assumeUnchanged)) return undefined;
  if (!isStaged && workTree.stateOf(entry) === 'clean') {
    const dirt = ignore && submoduleDirt(repo, path, ignore);
    if (!dirt?.modified && !dirt?.untracked) return undefined;
  }
  return sameKind(committed.mode, mode) ? 'modified' : 'type-changed';
}

/** The mode of what is at a tracked path in the work tree. Undefined for nothing, or a plain directory. */
function presentMode(workTree: WorkTree, entry: IndexEntry): Mode | undefined {
  if (entry.skipWorktree || entry.assumeUnchanged) return entry.mode;
  const stat = workTree.lstat(entry.path);
  if (stat === undefined) return undefined;
  if (stat.type !== 'directory' || entry.mode === Mode.gitlink) return workTree.modeOf(stat, entry.mode);
  const isRepository = workTree.gitlinkHead(entry.path) !== undefined;
  return isRepository ? Mode.gitlink : undefined;
}
