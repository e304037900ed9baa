import { Draft } from '../../checkout/draft.ts';
import type { MergeMessage } from '../../checkout/merge/slots.ts';
import { mergeTrees } from '../../checkout/merge/trees.ts';
import { fileChangesOf, type Change, type FileChange } from '../../checkout/plan.ts';
import { Guard } from '../../checkout/guard.ts';
import { applyChanges } from '../../checkout/writer.ts';
import { followedBy, refusal, type GitError } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { joinLines } from '../../primitives/text.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import { Index } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { diffTrees, listLeaves } from '../../repository/objects/tree-walk.ts';
import {
  checkOutMerge,
  isRefusal,
  refusalOf,
  stagedChangesInTheWay,
  stagedPaths,
} from '../combining/check-out.ts';
import type { Listener } from '../combining/events.ts';
import { StateFiles } from '../combining/state-files.ts';
import { recordReset } from '../reset.ts';
import type { Stash } from './entries.ts';
import { replayChanges } from './replay.ts';
import { readMergedIndex } from './snapshot.ts';

export interface StashApplyOutcome {
  /** The entry's name, as in `refs/stash@{0}`. */
  readonly name: string;
  readonly commit: Oid;
  /** Whether it went in with no conflict. */
  readonly clean: boolean;
  /** The paths that were left unmerged. */
  readonly conflicts: readonly string[];
  /** What the merge had to say. */
  readonly messages: readonly MergeMessage[];
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
}

type Merged = Omit<StashApplyOutcome, 'name' | 'commit'>;

/**
 * What applying a stash achieved, and the refusal if there was one. Both can happen: git restores the untracked
 * files even when the rest is refused.
 */
export interface Application {
  readonly outcome: StashApplyOutcome;
  readonly refused: GitError | undefined;
}

export async function applyEntry(
  repo: Repository,
  stash: Stash,
  restoresIndex: boolean,
  tell: Listener,
): Promise<Application> {
  const index = readMergedIndex(repo);
  const current = writeTree(repo.objects, index);
  const hasStaged = restoresIndex && stash.trees.index !== stash.trees.base && stash.trees.index !== current;
  const staged = hasStaged ? await replayStaged(repo, index, current, stash) : undefined;

  let merged: Merged = { clean: false, conflicts: [], messages: [], files: [] };
  let refused = await refusalOf(async () => {
    merged = await mergeFiles(repo, stash, current, tell);
  });
  if (merged.clean) stage(repo, current, staged);
  else if (restoresIndex && refused) refused = followedBy(refused, ['Index was not unstashed.']);
  else if (restoresIndex) repo.invocation.warn({ kind: 'index-not-unstashed' });

  const { changes, occupied } = planUntracked(repo, stash);
  // These files stay untracked, so the writer gets an index that nobody keeps.
  if (changes.length > 0) applyChanges(repo, new Index(), changes);
  if (occupied.length > 0) {
    const problem = 'could not restore untracked files from stash';
    const lines = [...occupied.map((path) => `${path} already exists, no checkout`), `error: ${problem}`];
    refused = refused
      ? followedBy(refused, lines)
      : refusal('would-lose-work', problem, { paths: occupied, stderr: joinLines(lines) });
  }
  const files = [...merged.files, ...fileChangesOf(changes)];
  return { outcome: { ...merged, name: stash.name, commit: stash.commit, files }, refused };
}

/** For `--index`: applies the stash's staged changes to the `current` tree, and gives the tree to stage. */
async function replayStaged(repo: Repository, index: Index, current: Oid, { trees }: Stash): Promise<Oid> {
  const { objects } = repo;
  const edits = await replayChanges(repo, [trees.base, trees.index], 'index', (path) =>
    index.get(path),
  ).catch((error: unknown) => {
    throw isRefusal(error) ? followedBy(error, ['error: conflicts in index. Try without --index.']) : error;
  });
  const head = repo.refs.resolve('HEAD');
  const paths = stagedPaths(repo, index, objects.treeOf(head));
  if (paths.length > 0) throw followedBy(stagedChangesInTheWay(paths), ['Index was not unstashed.']);
  if (head !== undefined) recordReset(repo, head);
  return editTree(objects, current, edits);
}

async function mergeFiles(repo: Repository, { trees }: Stash, current: Oid, tell: Listener): Promise<Merged> {
  if (trees.files === trees.base) {
    await tell({ kind: 'nothing-new' });
    return { clean: true, conflicts: [], messages: [], files: [] };
  }
  const ours = current === trees.base ? 'Version stash was based on' : 'Updated upstream';
  const labels = { base: 'Stash base', ours, theirs: 'Stashed changes' };
  const sides = { base: trees.base, ours: current, theirs: trees.files };
  const merged = await mergeTrees(new Draft(repo), sides, { labels });
  const files = checkOutMerge(repo, current, merged);
  new StateFiles(repo).writeLine('AUTO_MERGE', merged.tree);
  await tell({ kind: 'merged', messages: merged.messages });
  return { clean: merged.clean, conflicts: [...merged.conflicts.keys()], messages: merged.messages, files };
}

/**
 * Sets the index after a clean merge: to the `staged` tree if there is one, or else back to `current`. In that
 * case new files stay staged, so that they do not become untracked.
 */
function stage(repo: Repository, current: Oid, staged: Oid | undefined): void {
  const index = repo.readIndex();
  const isDisplaced = (path: string): boolean =>
    index.hasUnder(path) || leadingDirectories(path).some((above) => index.has(above));
  const differences = diffTrees(repo.objects, writeTree(repo.objects, index), staged ?? current);
  const changes = differences.flatMap(({ path, before, after }): Change[] => {
    if (staged === undefined && before === undefined && isDisplaced(path)) return [];
    // A change that a sparse checkout would hide comes into the work tree, which is now its only place.
    const file = index.get(path)?.skipWorktree ? before : undefined;
    if (after === undefined && staged === undefined)
      return file ? [{ path, index: { mode: file.mode, oid: file.oid }, file }] : [];
    return [{ path, index: after ?? 'remove', file }];
  });
  applyChanges(repo, index, changes);
  repo.writeIndex(index);
}

/** Plans to write the stash's untracked files. `occupied` are those whose place something else has taken. */
function planUntracked(repo: Repository, { trees }: Stash): { changes: Change[]; occupied: string[] } {
  if (trees.untracked === undefined) return { changes: [], occupied: [] };
  const guard = new Guard(repo, repo.readIndex());
  const leaves = listLeaves(repo.objects, trees.untracked);
  const isFree = (path: string): boolean => guard.firstOccupied(path) === undefined;
  return {
    changes: leaves.filter(({ path }) => isFree(path)).map((leaf) => ({ path: leaf.path, file: leaf })),
    occupied: leaves.map(({ path }) => path).filter((path) => !isFree(path)),
  };
}
