import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { isSafePath, protectionOf } from '../repository/work-tree/safe-path.ts';
import { Mode, type Version } from '../repository/objects/tree.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { Guard, type Permissions } from './guard.ts';
import type { Change, Plan, SparseException } from './plan.ts';
import { invalidPaths } from './refusals.ts';
import type { SparseRules } from './sparse-rules.ts';

/**
 * Gathers a plan from a planner's decisions, which must come in order of path. Each is checked against the
 * work tree, and the sparse rules decide whether it reaches the work tree at all.
 */
export class PlanBuilder {
  readonly guard: Guard;
  private readonly changes = new Map<string, Change>();
  private readonly sparseExceptions: SparseException[] = [];

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly sparse: SparseRules | undefined,
    private readonly permissions: Permissions = {},
  ) {
    this.guard = new Guard(repo, index, permissions);
  }

  /** Puts a version into the index and the work tree, unless that would lose something. */
  update(path: string, version: Version): void {
    if (this.changes.has(path)) throw invalidPaths([path]);
    const [old] = this.index.stagesOf(path);
    // A path that was unmerged stays in the work tree until the sparse rules are next applied.
    const wasUnmerged = old !== undefined && old.stage !== 0;
    const wanted = wasUnmerged || this.isWanted(path, version.mode);
    if (!this.checkReplaceable(path, old, version, wanted)) return;

    const skipWorktree = this.sparse ? !wanted : (old?.skipWorktree ?? false);
    const staged = skipWorktree ? { ...version, skipWorktree } : version;
    this.add({ path, index: staged, file: fileChange(version, old, wanted) });
  }

  /** Takes a tracked path out of the index and the work tree, unless that would lose something. */
  remove(entry: IndexEntry): void {
    const { path, mode } = entry;
    const isHidden = entry.skipWorktree && !this.isWanted(path, mode);
    if (isHidden) {
      this.add({ path, index: 'remove', file: this.permissions.discardChanges ? undefined : 'prune' });
    } else {
      if (!this.guard.checkNoDirectory(path, mode)) return;
      if (entry.stage === 0 && !this.guard.checkTracked(entry)) return;
      this.add({ path, index: 'remove', file: 'remove' });
    }
    this.guard.removed.add(path);
  }

  /** Adds a change that the planner has checked itself. */
  add(change: Change): void {
    this.changes.set(change.path, change);
  }

  /** Applies the sparse rules to the entries that the planner left alone, and gives the plan. */
  finish(): Plan {
    this.refuseUnsafePaths();
    for (const path of this.guard.removed) {
      if (!this.changes.has(path)) this.add({ path, index: 'remove', file: 'remove' });
    }
    // If a directory keeps a staged file, the target's file of the directory's name is not checked out.
    const staysStaged = ({ path, stage }: IndexEntry): boolean => stage === 0 && !this.changes.has(path);
    for (const directory of this.guard.replacedDirectories) {
      if (this.index.under(directory).some(staysStaged)) this.changes.delete(directory);
    }
    if (this.sparse !== undefined) {
      for (const entry of this.index.entries) {
        if (!this.changes.has(entry.path)) this.applySparseRules(entry);
      }
    }
    const changes = [...this.changes.values()].sort(byPath);
    return { changes, obstacles: this.guard.obstacles, sparseExceptions: this.sparseExceptions };
  }

  /** Whether the sparse rules keep a path in the work tree. With no rules, every path is kept. */
  isWanted(path: string, mode: Mode): boolean {
    if (this.sparse === undefined) return true;
    // For a pattern that ends in a slash, git goes by what is in the work tree now.
    const isDirectory = mode === Mode.gitlink || this.guard.workTree.lstat(path)?.type === 'directory';
    return this.sparse.includes(path, isDirectory);
  }

  /** Checks that whatever is at a path may give way to a new version. `old` is its index entry. */
  private checkReplaceable(
    path: string,
    old: IndexEntry | undefined,
    version: Version,
    wanted: boolean,
  ): boolean {
    const { guard } = this;
    if (old === undefined) return !wanted || guard.checkVacant(path, version.mode);
    if (old.stage !== 0) return guard.checkNoDirectory(path, version.mode);
    const staysHidden = !wanted && old.skipWorktree;
    if (staysHidden) return true;
    if (!guard.checkTracked(old)) return false;
    const replacesSubmodule = old.mode === Mode.gitlink && version.mode !== Mode.gitlink;
    return !replacesSubmodule || guard.checkSubmodule(path);
  }

  /**
   * A hostile tree may name a path such as `.git/config`, and the guard then finds an untracked file in its way.
   * Nobody should be told to move that file, so the path itself is refused.
   */
  private refuseUnsafePaths(): void {
    const protection = protectionOf(this.repo.config);
    const paths = this.guard.obstacles.map(({ path }) => path);
    const unsafe = paths.filter((path) => !isSafePath(path, Mode.file, protection));
    if (unsafe.length > 0) throw invalidPaths(unsafe);
  }

  private applySparseRules(entry: IndexEntry): void {
    const { path } = entry;
    if (entry.stage !== 0) {
      const isListed = this.sparseExceptions.at(-1)?.path === path;
      if (!isListed) this.sparseExceptions.push({ kind: 'unmerged', path });
      return;
    }
    const wanted = this.isWanted(path, entry.mode);
    if (wanted && entry.skipWorktree) this.show(entry);
    else if (!wanted && !entry.skipWorktree) this.hide(entry);
  }

  /** Brings a hidden file into the work tree. If something is at its path already, that is kept. */
  private show(entry: IndexEntry): void {
    const { path } = entry;
    const { guard } = this;
    const isVacant = guard.firstOccupied(path) === undefined || guard.workTree.list(path)?.size === 0;
    const isPresent = !isVacant && entry.mode !== Mode.gitlink;
    if (isPresent) this.sparseExceptions.push({ kind: 'present', path });
    this.add({ path, index: { ...entry, skipWorktree: false }, file: isPresent ? undefined : entry });
  }

  /** Takes a file out of the work tree, unless it was edited. */
  private hide(entry: IndexEntry): void {
    const { path } = entry;
    if (this.guard.canOverwrite(entry)) {
      this.add({ path, index: { ...entry, skipWorktree: true }, file: 'remove' });
    } else {
      this.sparseExceptions.push({ kind: 'modified', path });
    }
  }
}

/** What a new version does to the work tree. Outside the sparse set, the old file goes and nothing replaces it. */
function fileChange(version: Version, old: IndexEntry | undefined, inSparseSet: boolean): Change['file'] {
  if (inSparseSet) return version;
  const isInWorkTree = old !== undefined && !old.skipWorktree;
  return isInWorkTree ? 'remove' : undefined;
}
