import type { Change } from '../checkout/plan.ts';
import { Cone } from '../repository/rules/cone.ts';
import { loadSparseRules } from '../checkout/sparse-rules.ts';
import { applyChanges } from '../checkout/writer.ts';
import { defined, fatal } from '../primitives/errors.ts';
import { dirname } from '../primitives/path.ts';
import { repositoryAt } from '../repository/discovery.ts';
import { gitfileTarget, isGitDir } from '../repository/location.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { connectWorkTree, Gitmodules, submoduleGitDir } from '../repository/submodules/submodules.ts';
import { Mode } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { updateGitmodules } from '../repository/work-tree/gitmodules.ts';
import { makeDirectories } from '../storage/files.ts';
import { VolumeError } from '../storage/volume.ts';
import { MovePlanner, type PlannedMove } from './mv/planner.ts';

export interface MoveFileOptions {
  /** Tracked files, symlinks, submodules or directories. These are paths, not pathspecs. */
  readonly sources: readonly string[];
  /** The new name, or a directory to move the sources into. */
  readonly destination: string;
  /** Whether a file at the destination is overwritten. */
  readonly force?: boolean;
  /** Whether a source that cannot be moved is passed over. */
  readonly skipErrors?: boolean;
  /** Whether paths outside a sparse checkout may be sources and destinations. */
  readonly sparse?: boolean;
  /** Reports what would be moved, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface MovedPath {
  readonly from: string;
  readonly to: string;
}

export interface MoveFileOutcome {
  /** Each source, and then the tracked paths inside the directories among them. */
  readonly moved: readonly MovedPath[];
  /** The destinations at which a file was overwritten. */
  readonly overwritten: readonly string[];
  /** Sources and destinations outside the sparse checkout. If there are any, nothing moved, but for `skipErrors`. */
  readonly outsideSparse: readonly string[];
  /** Destinations outside the sparse checkout whose files stay in the work tree, since they have edits. */
  readonly keptPresent: readonly string[];
}

/** Moves or renames tracked paths, in the work tree and the index. `onCheck` hears of each before it is checked. */
export function mv(
  repo: Repository,
  options: MoveFileOptions,
  onCheck?: (move: MovedPath) => void,
): MoveFileOutcome {
  repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const planner = new MovePlanner(repo, index, options, onCheck);
  const moves = planner.plan();
  const { outsideSparse, overwritten } = planner;
  const keptPresent = options.dryRun || moves.length === 0 ? [] : carryOut(repo, index, moves, options);
  return { moved: moves.map(({ from, to }) => ({ from, to })), overwritten, outsideSparse, keptPresent };
}

function carryOut(
  repo: Repository,
  index: Index,
  moves: readonly PlannedMove[],
  options: MoveFileOptions,
): string[] {
  const before = new WorkTree(repo, index);
  const entries = moves.flatMap(({ from, to }) => {
    const entry = index.get(from);
    if (entry === undefined) return [];
    const gitDir =
      entry.mode === Mode.gitlink ? gitfileTarget(repo.volume, before.absolute(`${from}/.git`)) : undefined;
    return { entry, to, gitDir, isClean: before.stateOf(entry) === 'clean' };
  });
  for (const move of moves) if (move.movesFile) rename(repo, move);

  const after = new WorkTree(repo, index);
  for (const { entry } of entries) index.remove(entry.path);
  for (const { entry, to, isClean } of entries) {
    const stat = isClean ? after.lstat(to) : undefined;
    index.set({ ...entry, path: to, stamp: stat ? { ...stat.stamp } : entry.stamp });
  }
  for (const { entry, to, gitDir } of entries) {
    if (entry.mode === Mode.gitlink) updateGitmodules(repo, index, entry.path, to);
    if (gitDir !== undefined) reconnect(repo, after.absolute(to), gitDir);
  }
  const arrived = entries.map(({ to }) => defined(index.get(to)));
  const keptPresent = options.sparse ? followCone(repo, index, arrived) : [];
  repo.writeIndex(index);
  return keptPresent;
}

function rename({ volume, workTree }: Repository, { from, to, entersSparseDirectory }: PlannedMove): void {
  try {
    if (entersSparseDirectory) makeDirectories(volume, dirname(`${workTree}/${to}`));
    volume.rename(`${workTree}/${from}`, `${workTree}/${to.replace(/\/$/, '')}`);
  } catch (error) {
    if (!(error instanceof VolumeError)) throw error;
    throw fatal('file-system', `renaming '${from}' failed: ${error.reason}`, { paths: [from], cause: error });
  }
}

/** A submodule and its git directory find each other by relative paths, and so do those inside it. */
function reconnect({ volume, invocation }: Repository, directory: string, gitDir: string): void {
  connectWorkTree(volume, directory, gitDir);
  const inner = repositoryAt(invocation, directory);
  if (inner === undefined) return;
  for (const nested of Gitmodules.of(inner).submodules) {
    const [place, home] = [`${directory}/${nested.path}`, submoduleGitDir(inner, nested)];
    const isLinked = volume.realpath(place) === place && volume.lstat(`${place}/.git`)?.type === 'file';
    if (isLinked && isGitDir(volume, home)) reconnect(inner, place, home);
  }
}

/** Checks out what has entered the cone, and hides what has left it. Gives what cannot be hidden. */
function followCone(repo: Repository, index: Index, entries: readonly IndexEntry[]): string[] {
  const cone = loadSparseRules(repo);
  if (!(cone instanceof Cone)) return [];
  const workTree = new WorkTree(repo, index);
  const changes: Change[] = [];
  const edited: string[] = [];
  for (const entry of entries) {
    const { path, skipWorktree } = entry;
    if (cone.includes(path) !== skipWorktree) continue;
    if (skipWorktree) changes.push({ path, index: { ...entry, skipWorktree: false }, file: entry });
    else if (workTree.stateOf(entry) !== 'clean') edited.push(path);
    else changes.push({ path, index: { ...entry, skipWorktree: true }, file: 'remove' });
  }
  applyChanges(repo, index, changes);
  return edited;
}
