import { fileChangesOf, type Change, type FileChange, type Plan } from '../checkout/plan.ts';
import { planReset } from '../checkout/plan-reset.ts';
import { planSwitch } from '../checkout/plan-switch.ts';
import { loadSparseRules } from '../checkout/sparse-rules.ts';
import { applyChanges, applyPlan } from '../checkout/writer.ts';
import { fatal, followedBy, GitError, refusal } from '../primitives/errors.ts';
import { Index } from '../repository/index/index.ts';
import { diffTreeToIndex, repairCacheTree } from '../repository/index/trees.ts';
import { EMPTY_BLOB, EMPTY_TREE, type Oid } from '../repository/objects/oid.ts';
import { clearBranchState, operationsInProgress } from '../repository/state/operation-state.ts';
import { parsePathspec, type Pathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { peelToCommit, resolveRevision } from '../history/revisions/revisions.ts';
import { recursesByDefault, submodulesInUse } from '../repository/submodules/submodules.ts';
import { Mode } from '../repository/objects/tree.ts';
import { refreshIndex, type StalePath } from '../repository/work-tree/refresh.ts';
import { writeObject } from '../repository/objects/write.ts';

/**
 * What follows HEAD to the target: with `soft` nothing, with `mixed` the index, and with `hard` the files too.
 * `merge` keeps unstaged edits and `keep` all local changes, and both refuse rather than lose one.
 */
export type ResetMode = 'soft' | 'mixed' | 'hard' | 'merge' | 'keep';

export interface ResetOptions {
  /** A commit, or with `paths` any tree. By default HEAD. */
  readonly target?: string;
  /** By default `mixed`. */
  readonly mode?: ResetMode;
  /** Pathspecs. If given, just their index entries are reset, and HEAD stays. */
  readonly paths?: readonly string[];
  /** Whether paths that leave the index stay marked as to be added later. */
  readonly intentToAdd?: boolean;
  /** Whether the files are compared with the index after a mixed reset. They are by default. */
  readonly refresh?: boolean;
  /** Whether active submodules move to the commits that are recorded for them. By default `submodule.recurse`. */
  readonly recurseSubmodules?: boolean;
}

export interface ResetOutcome {
  /** Where HEAD was. Undefined on a branch with no commit. */
  readonly previous: Oid | undefined;
  /** Where HEAD is now. */
  readonly commit: Oid | undefined;
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  /** After a mixed reset, the files that differ from the index. */
  readonly unstaged: readonly StalePath[];
}

/** With an empty list of paths, neither HEAD nor an index entry is reset. */
export function resetNoPaths(repo: Repository, { mode = 'mixed' }: ResetOptions): ResetOutcome {
  if (mode !== 'mixed') throw fatal('invalid-argument', `Cannot do ${mode} reset with paths.`);
  const head = repo.refs.resolve('HEAD');
  return { previous: head, commit: head, files: [], unstaged: [] };
}

/** Moves the current branch to a commit, or unstages paths. Resetting all of a damaged index rebuilds it. */
export async function reset(repo: Repository, options: ResetOptions = {}): Promise<ResetOutcome> {
  const { target = 'HEAD', mode = 'mixed', paths = [] } = options;
  const pathspec = parsePathspec(repo, paths);
  const previous = repo.refs.resolve('HEAD');
  const { commit, tree } = findResetTarget(repo, target, !pathspec.isEmpty);
  checkAllowed(repo, mode, options);
  if (commit !== undefined) repo.refs.checkWritable(repo.refs.head().ref ?? 'HEAD');

  let files: FileChange[] = [];
  let unstaged: StalePath[] = [];
  if (mode !== 'soft') {
    repo.checkIndexUnlocked();
    const mayRebuildIndex = pathspec.isEmpty && (mode === 'mixed' || mode === 'hard');
    const index = mayRebuildIndex ? readIndexOrStartOver(repo) : repo.readIndex();
    if (mode !== 'mixed') files = await resetFiles(repo, index, tree, options);
    if (mode === 'mixed' || mode === 'keep') resetEntries(repo, index, tree, pathspec, options.intentToAdd);
    if (mode === 'mixed' && repo.workTree !== undefined && (options.refresh ?? true))
      unstaged = refreshIndex(repo, index);
    if (pathspec.isEmpty) repairCacheTree(repo.objects, index);
    repo.writeIndex(index);
  }
  if (commit !== undefined) recordReset(repo, commit, target);
  else if (pathspec.isEmpty) clearBranchState(repo);
  return { previous, commit: commit ?? previous, files, unstaged };
}

/** Resolves what to reset to. The result has no commit if `treeOnly` is set, or HEAD's branch has none yet. */
export function findResetTarget(
  repo: Repository,
  target: string,
  treeOnly: boolean,
): { commit?: Oid; tree: Oid } {
  const oid = resolveRevision(repo, target, treeOnly ? 'tree' : 'commit');
  if (oid === undefined && target === 'HEAD') return { tree: EMPTY_TREE };
  if (oid === undefined)
    throw fatal(
      'unknown-revision',
      `Failed to resolve '${target}' as a valid ${treeOnly ? 'tree' : 'revision'}.`,
    );
  let found: Oid | undefined;
  if (repo.objects.has(oid)) found = treeOnly ? repo.objects.peel(oid, 'tree') : peelToCommit(repo, oid);
  if (found === undefined) throw fatal('wrong-object-type', `Could not parse object '${target}'.`);
  return treeOnly ? { tree: found } : { commit: found, tree: repo.objects.treeOf(found) };
}

function checkAllowed(repo: Repository, mode: ResetMode, { paths = [], intentToAdd }: ResetOptions): void {
  if (paths.length > 0 && mode !== 'mixed')
    throw fatal('invalid-argument', `Cannot do ${mode} reset with paths.`);
  if (mode !== 'soft' && mode !== 'mixed') repo.requireWorkTree();
  if (mode === 'mixed' && repo.isBare)
    throw fatal('no-work-tree', 'mixed reset is not allowed in a bare repository');
  if (intentToAdd && mode !== 'mixed') throw fatal('invalid-argument', "the option '-N' requires '--mixed'");
  if (mode !== 'soft' && mode !== 'keep') return;
  if (operationsInProgress(repo).includes('merge') || repo.readIndex().unmergedPaths().length > 0)
    throw fatal('operation-in-progress', `Cannot do a ${mode} reset in the middle of a merge.`);
}

function readIndexOrStartOver(repo: Repository): Index {
  try {
    return repo.readIndex();
  } catch (error) {
    if (!(error instanceof GitError) || error.code !== 'corrupt-index') throw error;
    repo.invocation.warn(`${error.message}; building a new one`);
    return new Index();
  }
}

async function resetFiles(
  repo: Repository,
  index: Index,
  tree: Oid,
  options: ResetOptions,
): Promise<FileChange[]> {
  const { mode, target = 'HEAD', recurseSubmodules = recursesByDefault(repo) } = options;
  const force = mode === 'hard';
  if (mode === 'keep' && !repo.refs.exists('HEAD'))
    throw couldNotReset(refusal('unborn-branch', 'You do not have a valid HEAD.'), target);
  const plan =
    mode === 'keep'
      ? planSwitch(repo, index, repo.objects.treeOf(repo.refs.resolve('HEAD')), tree, { recurseSubmodules })
      : planReset(repo, index, tree, { discardChanges: force, overwriteUntracked: force, recurseSubmodules });
  try {
    await applyResetPlan(repo, index, plan, { force, recurseSubmodules });
  } catch (error) {
    if (!(error instanceof GitError) || error.code === 'locked') throw error;
    throw couldNotReset(error, target);
  }
  return fileChangesOf(plan.changes);
}

function couldNotReset(cause: GitError, target: string): GitError {
  return followedBy(cause, [`fatal: Could not reset index file to revision '${target}'.`], { exitCode: 128 });
}

/** Carries out a plan as `reset` and `read-tree` do, which name each obstacle on a line of its own. */
export async function applyResetPlan(
  repo: Repository,
  index: Index,
  plan: Plan,
  { force, recurseSubmodules }: { force: boolean; recurseSubmodules: boolean },
): Promise<void> {
  if (recurseSubmodules && plan.obstacles.length === 0) {
    const { applyWithSubmodules } = await import('../checkout/submodules.ts');
    applyWithSubmodules(repo, index, plan, { force, resetting: force ? submodulesInUse(index) : [] });
  } else {
    applyPlan(repo, index, plan, 'reset');
  }
  index.resolveUndo.clear();
}

/** Sets the matching entries to what a tree has. No file is touched. */
function resetEntries(
  repo: Repository,
  index: Index,
  tree: Oid,
  pathspec: Pathspec,
  intentToAdd = false,
): void {
  const sparse = repo.workTree === undefined ? undefined : loadSparseRules(repo);
  const differences = diffTreeToIndex(repo.objects, tree, index, pathspec);
  const changes = differences.map(({ path, before: inTree, after: inIndex }): Change => {
    const skipWorktree = inIndex ? inIndex.skipWorktree : sparse?.includes(path) === false;
    if (inTree !== undefined) return { path, index: { ...inTree, skipWorktree } };
    if (!intentToAdd) return { path, index: 'remove' };
    return { path, index: { mode: Mode.file, oid: EMPTY_BLOB, intentToAdd, skipWorktree } };
  });
  // An intent-to-add entry names the empty blob, so that object must exist.
  if (intentToAdd) writeObject(repo.objects, 'blob', new Uint8Array());
  applyChanges(repo, index, changes);
}

/** Moves the current branch, leaves its old place in ORIG_HEAD, and forgets any merge or pick. */
export function recordReset(repo: Repository, commit: Oid, target = 'HEAD'): void {
  const previous = repo.refs.resolve('HEAD');
  const action = repo.invocation.env.GIT_REFLOG_ACTION;
  if (previous === undefined) repo.refs.delete('ORIG_HEAD');
  else repo.refs.update('ORIG_HEAD', previous, `${action ?? 'reset'}: updating ORIG_HEAD`);
  repo.refs.update(
    'HEAD',
    commit,
    action === undefined ? `reset: moving to ${target}` : `${action}: updating HEAD`,
  );
  clearBranchState(repo);
}
