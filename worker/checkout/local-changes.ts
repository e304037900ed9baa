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

/** The changes that a switch has carried over. Files found to be clean get fresh stamps in `index`. */
export function listLocalChanges(repo: Repository, index: Index, tree: Oid): LocalChange[] {
  const workTree = new WorkTree(repo, index);
  const sides = new Map<string, [committed: Version | undefined, entry: IndexEntry | undefined]>();
  for (const { entry } of workTree.unstagedChanges()) sides.set(entry.path, [entry, entry]);
  for (const { path, before, after } of diffTreeToIndex(repo.objects, tree, index))
    sides.set(path, [before, after]);

  for (const entry of index.entries) {
    if (entry.mode === Mode.gitlink && !sides.has(entry.path)) sides.set(entry.path, [entry, entry]);
  }

  const changes = [...sides].flatMap(([path, [committed, entry]]): LocalChange[] => {
    const mode = entry && presentMode(workTree, entry);
    const ignore =
      entry?.mode === Mode.gitlink ? (configuredSubmoduleIgnore(repo, path) ?? 'none') : undefined;
    if (ignore === 'all' && (committed?.mode ?? Mode.gitlink) === Mode.gitlink) return [];
    if (committed === undefined) return mode === undefined ? [] : [{ path, status: 'added' }];
    if (entry === undefined || mode === undefined) return [{ path, status: 'deleted' }];
    const isSame = entry.stage === 0 && sameVersion(committed, entry);
    if (isSame && (entry.skipWorktree || entry.assumeUnchanged)) return [];
    if (isSame && workTree.stateOf(entry) === 'clean') {
      const dirt = ignore && submoduleDirt(repo, path, ignore);
      if (!dirt?.modified && !dirt?.untracked) return [];
    }
    return [{ path, status: sameKind(committed.mode, mode) ? 'modified' : 'type-changed' }];
  });
  return changes.sort(byPath);
}

/** The kind of thing that a tracked path is in the work tree. A plain directory counts as nothing. */
function presentMode(workTree: WorkTree, entry: IndexEntry): Mode | undefined {
  if (entry.skipWorktree || entry.assumeUnchanged) return entry.mode;
  const stat = workTree.lstat(entry.path);
  if (stat?.type !== 'directory' || entry.mode === Mode.gitlink)
    return stat && workTree.modeOf(stat, entry.mode);
  return workTree.gitlinkHead(entry.path) === undefined ? undefined : Mode.gitlink;
}
