import type { Change, Move } from '../checkout/plan.ts';
import { Cone } from '../repository/rules/cone.ts';
import { loadSparseRules } from '../checkout/sparse-rules.ts';
import { applyChanges, applyMoves } from '../checkout/writer.ts';
import { defined } from '../primitives/errors.ts';
import { repositoryAt } from '../repository/discovery.ts';
import { gitfileTarget, isGitDir } from '../repository/location.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { Gitmodules } from '../repository/submodules/submodules.ts';
import { connectWorkTree, submoduleGitDir } from '../repository/submodules/git-dirs.ts';
import { Mode } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { updateGitmodules } from '../repository/work-tree/gitmodules.ts';
import { MovePlanner } from './mv/planner.ts';
import type { MovedPath, MoveFileOptions } from './mv/options.ts';

export type { MovedPath, MoveFileOptions };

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
  moves: readonly Move[],
  options: MoveFileOptions,
): string[] {
  const workTree = new WorkTree(repo, index);
  const tracked = moves.filter(({ from }) => index.get(from) !== undefined);
  // A submodule's gitfile holds a relative path, which can only be followed from where it was.
  const submodules = tracked
    .filter(({ from }) => index.get(from)?.mode === Mode.gitlink)
    .map((move) => ({ ...move, gitDir: gitfileTarget(repo.volume, workTree.absolute(`${move.from}/.git`)) }));

  applyMoves(repo, index, moves);
  for (const { from, to, gitDir } of submodules) {
    updateGitmodules(repo, index, from, to);
    if (gitDir !== undefined) reconnect(repo, workTree.absolute(to), gitDir);
  }
  const arrived = tracked.map(({ to }) => defined(index.get(to)));
  const keptPresent = options.sparse ? followCone(repo, index, arrived) : [];
  repo.writeIndex(index);
  return keptPresent;
}

/**
 * Mends the relative paths between a moved submodule and its git directory, and those of the submodules inside
 * it.
 */
function reconnect({ volume, invocation }: Repository, directory: string, gitDir: string): void {
  connectWorkTree(volume, directory, gitDir);
  const inner = repositoryAt(invocation, directory);
  if (inner === undefined) return;
  for (const nested of Gitmodules.of(inner).submodules) {
    const place = `${directory}/${nested.path}`;
    const home = submoduleGitDir(inner, nested);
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
