import { defined, fatal } from '../primitives/errors.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import { writeTree } from '../repository/index/write-tree.ts';
import { indexEntry, type Index } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Remark } from '../repository/remarks.ts';
import type { Repository } from '../repository/repository.ts';
import { sameVersion } from '../repository/objects/tree.ts';
import { byPath, diffTrees } from '../repository/objects/tree-walk.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { Draft } from './draft.ts';
import { Guard } from './guard.ts';
import type { Ends } from './head.ts';
import { withConflicts } from './merge/plan.ts';
import { mergeTrees } from './merge/trees.ts';
import { planReset } from './plan-reset.ts';
import type { Change, Plan } from './plan.ts';
import { withRecursiveConflicts } from './merge/recursive-conflicts.ts';
import { wouldLoseWork } from './refusals.ts';
import type { FileOptions } from './file-options.ts';
import { BlobWriter } from '../repository/objects/write.ts';

/**
 * Plans a switch that merges local changes into the target. What merges cleanly ends up in the work tree
 * alone, and conflicts are left unmerged.
 */
export async function planMergingSwitch(
  repo: Repository,
  index: Index,
  { from, source, name }: Ends,
  { conflictStyle, overwriteIgnored }: Pick<FileOptions, 'conflictStyle' | 'overwriteIgnored'>,
): Promise<Plan> {
  const draft = new Draft(repo);
  const { objects } = draft;
  const base = objects.treeOf(from.commit);
  const target = objects.treeOf(source);
  checkNothingStaged(repo, index, base);
  const { localIndex, editedPaths } = withLocalChanges(draft, index);
  const local = writeTree(objects, localIndex);
  const toTarget = planReset(draft, localIndex, target, { discardChanges: true, overwriteIgnored });
  if (toTarget.obstacles.length > 0) throw wouldLoseWork(repo, toTarget.obstacles, 'reset');

  const labels = {
    base: from.branch ?? repo.abbreviate(defined(from.commit)),
    ours: source === undefined ? '(empty)' : name,
    theirs: 'local',
  };
  const trees = { base, ours: target, theirs: local };
  const merged = await mergeTrees(draft, trees, {
    labels,
    conflictStyle,
    algorithm: 'myers',
    allRenameSources: true,
  });
  const result = withRecursiveConflicts(draft, merged, [target, local]);
  const withFiles = withMergedFiles(draft, localIndex, toTarget, target, result.tree);
  const plan = withConflicts(draft, localIndex, withFiles, result);
  const remarks = merged.messages
    .filter(({ text }) => text.startsWith('warning: '))
    .map(({ text }): Remark => ({ kind: 'merge-warning', text }));
  return {
    ...plan,
    changes: withEditedPathsStaged(plan.changes, localIndex, editedPaths),
    localIndex,
    remarks,
  };
}

/** A merge would blur the line between what is staged and what is not. */
function checkNothingStaged(repo: Repository, index: Index, tree: Oid): void {
  const paths = diffTreeToIndex(repo.objects, tree, index).map(({ path }) => path);
  if (paths.length === 0) return;
  throw fatal(
    'would-lose-work',
    `cannot continue with staged changes in the following files:\n${paths.join(' ')}`,
    {
      paths,
    },
  );
}

/** A copy of the index in which all local changes are staged, and the paths at which it differs. */
function withLocalChanges(draft: Draft, index: Index): { localIndex: Index; editedPaths: string[] } {
  const localIndex = index.clone();
  const editedPaths: string[] = [];
  const workTree = new WorkTree(draft, localIndex);
  for (const { entry, stat } of workTree.unstagedChanges()) {
    const version = workTree.versionOf(entry.path, { writer: new BlobWriter(draft.objects) });
    if (version === undefined) localIndex.remove(entry.path);
    else localIndex.set(indexEntry(entry.path, version, stat?.stamp));
    editedPaths.push(entry.path);
  }
  return { localIndex, editedPaths };
}

/**
 * Makes changes that start from `localIndex` fit the real index. Where a local edit is just what the target has,
 * they leave the entry alone, and the real index has yet to get it.
 */
function withEditedPathsStaged(
  changes: readonly Change[],
  localIndex: Index,
  editedPaths: readonly string[],
): Change[] {
  const completed = new Map(changes.map((change) => [change.path, change]));
  for (const path of editedPaths) {
    const change = completed.get(path);
    if (change?.index === undefined)
      completed.set(path, { ...change, path, index: localIndex.get(path) ?? 'remove' });
  }
  return [...completed.values()].sort(byPath);
}

/** Keeps what a plan does to the index, but gives the work tree the merge's files. */
function withMergedFiles(repo: Repository, index: Index, plan: Plan, target: Oid, merged: Oid): Plan {
  const guard = new Guard(repo, index);
  // A reset also rewrites files that git is told not to watch. Here they keep their edits.
  const staging = plan.changes.filter((change) => change.index !== undefined);
  const changes = new Map<string, Change>(staging.map((change) => [change.path, change]));
  for (const { path, before, after } of diffTrees(repo.objects, target, merged)) {
    const entry = index.get(path);
    // A name that only the merge made up, such as `file~local`.
    if (after && !before && !entry && !index.hasUnder(path) && guard.workTree.lstat(path))
      guard.checkVacant(path, after.mode);
    const isThere = sameVersion(entry, after) && !entry?.skipWorktree;
    const staged = changes.get(path)?.index;
    changes.set(path, {
      path,
      index: typeof staged === 'object' && before ? before : staged,
      file: isThere ? undefined : (after ?? 'remove'),
    });
  }
  return { ...plan, changes: [...changes.values()].sort(byPath), obstacles: guard.obstacles };
}
