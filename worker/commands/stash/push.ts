import { planReset } from '../../checkout/plan-reset.ts';
import { fileChangesOf, type Change, type FileChange } from '../../checkout/plan.ts';
import { wouldLoseWork } from '../../checkout/refusals.ts';
import { applyChanges, applyPlan } from '../../checkout/writer.ts';
import { followedBy, refusal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { repairCacheTree } from '../../repository/index/trees.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { parsePathspec, type Pathspec } from '../../repository/pathspec/pathspec.ts';
import { removeEmptyFolders } from '../../repository/refs/files.ts';
import type { Repository } from '../../repository/repository.ts';
import { pushOntoStashList } from '../../repository/refs/stash-list.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { diffTrees } from '../../repository/objects/tree-walk.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { isRefusal } from '../combining/check-out.ts';
import { recordReset, reset } from '../reset.ts';
import { replayChanges } from './replay.ts';
import { Snapshot, stashFailure, type StashUntracked } from './snapshot.ts';
import { BlobWriter } from '../../repository/objects/write.ts';

export interface StashPushOptions {
  /** Describes the entry in the list. */
  readonly message?: string;
  /** Pathspecs. If given, other changes stay where they are. */
  readonly paths?: readonly string[];
  /** By default `no`. */
  readonly untracked?: StashUntracked;
  /** Whether what is staged stays staged, and in the work tree, as well as being stashed. */
  readonly keepIndex?: boolean;
  /** Whether just the staged changes are stashed. */
  readonly staged?: boolean;
}

export interface StashPushOutcome {
  /** The new entry. Undefined if there was nothing to stash. */
  readonly entry: { readonly commit: Oid; readonly message: string } | undefined;
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
}

/** Gives the tree that HEAD's would be with just the changes that a person picks. */
export type ChangePicker = (headTree: Oid) => Promise<Oid>;

/** Saves the local changes as a new stash entry, and takes them out of the index and the work tree. */
export async function pushStash(
  repo: Repository,
  options: StashPushOptions = {},
  pick?: ChangePicker,
): Promise<StashPushOutcome> {
  const { paths = [], untracked = 'no' } = options;
  const partialFlag = pick ? '--patch' : options.staged && '--staged';
  if (partialFlag && untracked !== 'no')
    throw stashFailure(
      'invalid-argument',
      `Can't use ${partialFlag} and --include-untracked or --all at the same time`,
    );
  repo.requireWorkTree();
  const pathspec = parsePathspec(repo, paths);
  if (untracked === 'no' && !pathspec.isEmpty) checkKnown(repo, pathspec);
  const snapshot = new Snapshot(repo, pathspec, untracked);
  if (snapshot.isEmpty) return { entry: undefined, files: [] };
  if (!partialFlag) return stashWhole(repo, snapshot, pathspec, options);

  const tree = pick ? await pick(snapshot.headTree) : snapshot.indexTree;
  if (tree === snapshot.headTree)
    throw stashFailure('nothing-to-commit', pick ? 'No changes selected' : 'No staged changes');
  const changes = await planRemoval(repo, snapshot, tree);
  const entry = snapshot.commit(tree, options.message);
  pushOntoStashList(repo, entry.commit, entry.message);
  applyChanges(repo, snapshot.index, changes);
  repo.writeIndex(snapshot.index);
  const keepsIndex = options.keepIndex ?? pick !== undefined;
  if (!keepsIndex) await reset(repo, { paths });
  return { entry, files: fileChangesOf(changes) };
}

/** Fails unless every pathspec matches a tracked path. */
function checkKnown(repo: Repository, pathspec: Pathspec): void {
  for (const { path, mode } of repo.readIndex().entries) pathspec.matches(path, mode === Mode.gitlink);
  const paths = pathspec.unmatched();
  if (paths.length === 0) return;
  const problems = paths.map((path) => `pathspec '${path}' did not match any file(s) known to git`);
  const stderr = joinLines([...problems.map((line) => `error: ${line}`), "Did you forget to 'git add'?"]);
  throw refusal('pathspec-no-match', problems.join('\n'), { paths, stderr });
}

function stashWhole(
  repo: Repository,
  snapshot: Snapshot,
  pathspec: Pathspec,
  options: StashPushOptions,
): StashPushOutcome {
  const entry = snapshot.commit(snapshot.filesTree(), options.message);
  const clear = planClearing(
    repo,
    snapshot,
    options.keepIndex ? snapshot.indexTree : snapshot.headTree,
    pathspec,
  );
  pushOntoStashList(repo, entry.commit, entry.message);
  const files = clear();
  if (pathspec.isEmpty) recordReset(repo, snapshot.head);
  return { entry, files };
}

/**
 * Plans to put a tree's versions in place of all that a snapshot holds, and gives the function that does so.
 * Unlike git, it refuses to destroy an untracked file that is in the way and not in the snapshot.
 */
export function planClearing(
  repo: Repository,
  snapshot: Snapshot,
  tree: Oid,
  pathspec?: Pathspec,
): () => FileChange[] {
  const { objects, volume } = repo;
  const index = snapshot.indexOfFiles();
  const now = writeTree(objects, index);
  const undone = diffTrees(objects, now, tree, pathspec).map(({ path, after }) => [path, after] as const);
  const plan = planReset(repo, index, editTree(objects, now, undone), {});
  if (plan.obstacles.length > 0) throw wouldLoseWork(repo, plan.obstacles, 'reset');
  return () => {
    applyPlan(repo, index, plan, 'reset');
    for (const path of snapshot.directories) {
      const holdsCurrentDirectory = `${repo.prefix}/`.startsWith(path);
      if (!holdsCurrentDirectory) removeEmptyFolders(volume, `${repo.workTree}/${path.slice(0, -1)}`);
    }
    if (pathspec?.isEmpty ?? true) index.resolveUndo.clear();
    repairCacheTree(objects, index);
    repo.writeIndex(index);
    return fileChangesOf(plan.changes);
  };
}

/** Plans to take out of the work tree the changes that lead from HEAD to `tree`, and leave all others. */
async function planRemoval(repo: Repository, snapshot: Snapshot, tree: Oid): Promise<Change[]> {
  const workTree = new WorkTree(repo, snapshot.index);
  try {
    const read = (path: string): Version | undefined =>
      workTree.versionOf(path, { writer: new BlobWriter(repo.objects) });
    const files = await replayChanges(repo, [tree, snapshot.headTree], 'worktree', read);
    return [...files].map(([path, version]) => ({ path, file: version ?? 'remove' }));
  } catch (error) {
    throw isRefusal(error) ? followedBy(error, ['Cannot remove worktree changes']) : error;
  }
}
