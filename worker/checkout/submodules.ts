import { defined, GitError, refusal } from '../primitives/errors.ts';
import { joinPath } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
import { repositoryAt } from '../repository/discovery.ts';
import { holdsRepository, isGitDir, movedTo } from '../repository/location.ts';
import { diffTreeToIndex, repairCacheTree } from '../repository/index/trees.ts';
import { Index } from '../repository/index/index.ts';
import { EMPTY_TREE, type Oid } from '../repository/objects/oid.ts';
import { Repository } from '../repository/repository.ts';
import {
  GITMODULES,
  Gitmodules,
  isActive,
  submodulesInUse,
  type Submodule,
} from '../repository/submodules/submodules.ts';
import {
  absorbGitDir,
  connectWorkTree,
  submoduleDirectory,
  submoduleGitDir,
} from '../repository/submodules/git-dirs.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import type { Leaf } from '../repository/objects/tree-walk.ts';
import { Draft } from './draft.ts';
import { planReset } from './plan-reset.ts';
import { planSwitch } from './plan-switch.ts';
import type { Change, Plan } from './plan.ts';
import { wouldLoseWork } from './refusals.ts';
import { applyPlan } from './writer.ts';

export interface Recursion {
  /** Whether changes in submodules are thrown away. */
  readonly force: boolean;
  /** Submodules whose directories the plan leaves alone, but which are to be reset to these commits. */
  readonly resetting?: readonly Leaf[];
  /** The path of this repository in the outermost one, with its slash. */
  readonly prefix?: string;
}

/** A submodule's way between two commits. Undefined stands for not being there. */
interface Move {
  readonly submodule: Submodule;
  readonly from: Oid | undefined;
  readonly to: Oid | undefined;
}

/** Like `applyPlan`, and takes the active submodules along. If one of them cannot follow, nothing is written. */
export function applyWithSubmodules(repo: Repository, index: Index, plan: Plan, recursion: Recursion): void {
  if (plan.obstacles.length > 0) return applyPlan(repo, index, plan);
  const mover = new SubmoduleMover(repo, plan.localIndex ?? index, plan, recursion);
  repo.checkIndexUnlocked();
  mover.check();
  mover.leave();
  applyPlan(repo, index, plan);
  mover.arrive();
}

class SubmoduleMover {
  private readonly moves: Move[];
  private readonly prefix: string;
  private readonly force: boolean;

  constructor(
    private readonly repo: Repository,
    index: Index,
    { changes, newObjects }: Plan,
    { force, resetting = [], prefix = '' }: Recursion,
  ) {
    this.force = force;
    this.prefix = prefix;
    const changed = new Set(changes.filter(({ file }) => file).map(({ path }) => path));
    const unchanged = resetting.filter(({ path }) => !changed.has(path));
    const resets = unchanged.map((file) => ({ path: file.path, file }));
    // The new `.gitmodules` may be the result of a merge, which is not stored yet.
    this.moves = movesOf(new Draft(repo, newObjects), index, [...changes, ...resets]);
  }

  /** Refuses, naming every submodule that cannot follow. */
  check(): void {
    const failures = this.moves.flatMap((move) => {
      try {
        this.checkMove(move);
        return [];
      } catch (error) {
        if (!(error instanceof GitError) || error.code === 'not-a-repository') throw error;
        return { path: this.prefix + move.submodule.path, error };
      }
    });
    if (failures.length === 0) return;
    const paths = failures.map(({ path }) => path);
    const summary = `Cannot update submodule:\n${joinLines(paths.map((path) => `\t${path}`))}`;
    const reasons = failures.map(
      ({ path, error }) => `${error.stderr}error: Submodule '${path}' could not be updated.\n`,
    );
    throw refusal('submodule-failed', summary + failures.map(({ error }) => error.message).join('\n'), {
      paths,
      stderr: `${reasons.join('')}error: ${summary}\nAborting\n`,
    });
  }

  /** Empties the submodules that go. Their repositories stay, in the superproject's. */
  leave(): void {
    const { repo } = this;
    for (const move of this.moves) {
      if (move.to !== undefined || !this.isPopulated(move)) continue;
      absorbGitDir(repo, move.submodule, this.prefix);
      const inner = this.follow(move);
      repo.volume.unlink(`${inner.workTree}/.git`);
      inner.editConfig((file) => file.unset('core.worktree'));
    }
  }

  arrive(): void {
    const { repo } = this;
    for (const move of this.moves) {
      const { submodule, to } = move;
      if (to === undefined) continue;
      const wasPopulated = this.isPopulated(move);
      if (wasPopulated) absorbGitDir(repo, submodule, this.prefix);
      else
        connectWorkTree(
          repo.volume,
          submoduleDirectory(repo, submodule.path),
          submoduleGitDir(repo, submodule),
        );
      const inner = this.follow(move, wasPopulated ? undefined : new Index());
      inner.refs.update('HEAD', to, '', { noDeref: true });
    }
  }

  private checkMove(move: Move): void {
    const { repo } = this;
    const { submodule, to } = move;
    if (this.isPopulated(move)) {
      const inner = this.open(move);
      const index = inner.readIndex();
      const { objects } = inner;
      if (!this.force && diffTreeToIndex(objects, objects.treeOf(inner.refs.head().oid), index).length > 0)
        throw refusal('would-lose-work', `submodule '${this.prefix}${submodule.path}' has dirty index`);
      return this.checkInner(move, inner, index);
    }
    if (to === undefined) return;
    const directory = joinPath(repo.requireWorkTree(), submodule.path);
    const hasFiles = repo.volume.lstat(directory)?.type === 'directory';
    // A gitfile that leads nowhere is git's own error, unless it is to be written anew.
    if (hasFiles && !this.force) repositoryAt(repo.invocation, directory);
    const gitDir = submoduleGitDir(repo, submodule);
    if (!isGitDir(repo.volume, gitDir))
      throw refusal(
        'submodule-failed',
        `the repository of '${this.prefix}${submodule.path}' has not been cloned`,
      );
    const location = { gitDir, commonDir: gitDir, workTree: hasFiles ? directory : undefined };
    const inner = new Repository(movedTo(repo.invocation, hasFiles ? directory : gitDir), location);
    if (hasFiles) this.checkInner(move, inner, new Index());
    else treeOf(inner, to);
  }

  private checkInner(move: Move, inner: Repository, index: Index): void {
    const prefix = `${this.prefix}${move.submodule.path}/`;
    const plan = this.plan(move, inner, index);
    const obstacles = plan.obstacles.map(({ kind, path }) => ({ kind, path: prefix + path }));
    if (obstacles.length > 0) throw wouldLoseWork(inner, obstacles, 'reset');
    inner.checkIndexUnlocked();
    new SubmoduleMover(inner, index, plan, this.recursionInto(move, index)).check();
  }

  /** Brings a submodule's index and files to where it is going. */
  private follow(move: Move, given?: Index): Repository {
    const inner = this.open(move);
    const index = given ?? inner.readIndex();
    applyWithSubmodules(inner, index, this.plan(move, inner, index), this.recursionInto(move, index));
    repairCacheTree(inner.objects, index);
    inner.writeIndex(index);
    return inner;
  }

  private plan({ from, to }: Move, inner: Repository, index: Index): Plan {
    const tree = treeOf(inner, to);
    const permissions = {
      discardChanges: this.force,
      overwriteUntracked: this.force,
      recurseSubmodules: true,
    };
    if (this.force) return planReset(inner, index, tree, permissions);
    const head = index.existed ? treeOf(inner, inner.refs.head().oid) : EMPTY_TREE;
    // A submodule that is at another commit than was recorded has a local change, which must not be in the way.
    const recorded =
      index.existed && from !== undefined && inner.objects.has(from) ? treeOf(inner, from) : head;
    const fromRecorded = planSwitch(inner, index, recorded, tree, permissions);
    if (recorded === head || fromRecorded.obstacles.length > 0) return fromRecorded;
    return planSwitch(inner, index, head, tree, permissions);
  }

  private recursionInto({ submodule }: Move, index: Index): Recursion {
    const resetting = this.force ? submodulesInUse(index) : [];
    return { force: this.force, resetting, prefix: `${this.prefix}${submodule.path}/` };
  }

  private isPopulated({ submodule }: Move): boolean {
    const directory = joinPath(this.repo.requireWorkTree(), submodule.path);
    return this.repo.volume.realpath(directory) === directory && holdsRepository(this.repo.volume, directory);
  }

  private open({ submodule }: Move): Repository {
    return defined(repositoryAt(this.repo.invocation, submoduleDirectory(this.repo, submodule.path)));
  }
}

/** One that goes is looked up in the old `.gitmodules`, and any other in the new. */
function movesOf(repo: Repository, index: Index, changes: readonly Change[]): Move[] {
  const ways = changes.flatMap(({ path, file }) => {
    const entry = file && file !== 'prune' ? index.get(path) : undefined;
    const from = entry?.mode === Mode.gitlink ? entry.oid : undefined;
    const to = typeof file === 'object' && 'oid' in file && file.mode === Mode.gitlink ? file.oid : undefined;
    return from === undefined && to === undefined ? [] : { path, from, to };
  });
  if (ways.length === 0) return [];
  const before = Gitmodules.of(repo, index);
  const file = changes.find(({ path }) => path === GITMODULES)?.file;
  const isReplaced = typeof file === 'object' && 'oid' in file && isRegular(file.mode);
  const after = isReplaced ? new Gitmodules(repo, repo.objects.readBlob(file.oid)) : before;
  return ways.flatMap(({ path, from, to }) => {
    const submodule = (to === undefined ? before : after).at(path);
    return submodule && isActive(repo, submodule) ? { submodule, from, to } : [];
  });
}

function treeOf({ objects }: Repository, commit: Oid | undefined): Oid {
  if (commit === undefined || objects.typeOf(commit) === 'commit') return objects.treeOf(commit);
  throw new GitError('missing-object', `failed to unpack tree object ${commit}`);
}
