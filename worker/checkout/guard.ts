import { joinPath, leadingDirectories } from '../primitives/path.ts';
import { holdsRepository } from '../repository/location.ts';
import { IgnoreRules } from '../repository/rules/ignore.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { isActiveAt } from '../repository/submodules/submodules.ts';
import { Mode } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { submoduleDirt } from '../repository/work-tree/submodules.ts';
import type { Obstacle, ObstacleKind } from './plan.ts';

/** What a plan may destroy. */
export interface Permissions {
  /** Changes to tracked files. */
  readonly discardChanges?: boolean;
  readonly overwriteUntracked?: boolean;
  /** True unless given. */
  readonly overwriteIgnored?: boolean;
  /** Whether submodules are taken along, which has checks of its own and keeps their repositories. */
  readonly recurseSubmodules?: boolean;
}

/**
 * Decides whether a plan would lose something in the work tree. A planner asks it about paths in sorted order.
 * Each `check…` method gives true if the path is safe. Otherwise it records an obstacle, and gives false.
 */
export class Guard {
  readonly obstacles: Obstacle[] = [];
  /** The tracked paths that the plan removes. They are not in the way of anything. */
  readonly removed = new Set<string>();
  /** The directories that a file replaces, where the planner has yet to decide on the tracked paths inside. */
  readonly replacedDirectories: string[] = [];
  readonly workTree: WorkTree;
  private readonly refused = new Set<string>();
  private readonly ignored: IgnoreRules | undefined;
  /** Inside a directory that has to go, git heeds only `.gitignore` files. */
  private readonly ignoredWithin: IgnoreRules | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly permissions: Permissions = {},
  ) {
    this.workTree = new WorkTree(repo, index);
    if (permissions.overwriteIgnored === false) return;
    this.ignored = new IgnoreRules(repo);
    this.ignoredWithin = new IgnoreRules(repo, { standard: false, perDirectory: '.gitignore' });
  }

  /** Records an obstacle, and gives false for a check to return. */
  refuse(kind: ObstacleKind, path: string): false {
    this.obstacles.push({ kind, path });
    return false;
  }

  /** Calls `decide`, unless the path is already being removed or lies below a refused one. */
  visit(path: string, decide: () => void): void {
    if (this.removed.has(path) || this.isBelowRefused(path)) return;
    const obstaclesBefore = this.obstacles.length;
    decide();
    if (this.obstacles.length > obstaclesBefore) this.refused.add(path);
  }

  /** Whether a tracked file can be overwritten without losing an edit. A missing file can. */
  canOverwrite(entry: IndexEntry): boolean {
    if (entry.mode === Mode.gitlink) return true;
    // Git takes no chances with a file that it was told not to watch: not even force overwrites a touched one.
    const isUnwatched = entry.skipWorktree || entry.assumeUnchanged;
    if (this.permissions.discardChanges && !isUnwatched) return true;

    const state = this.workTree.stateOf(entry);
    if (state === 'missing') return !this.isObstructed(entry);
    if (state !== 'clean') return false;
    return !isUnwatched || this.workTree.isUntouched(entry);
  }

  /** Checks that a tracked file may be overwritten or removed. */
  checkTracked(entry: IndexEntry): boolean {
    if (this.canOverwrite(entry)) return true;
    return this.refuse('unstaged-change', entry.path);
  }

  /** Checks that nothing untracked is at a path that the index lacks. `kind` names the obstacle if there is. */
  checkVacant(path: string, mode: Mode, kind: ObstacleKind = 'untracked-overwritten'): boolean {
    if (this.permissions.overwriteUntracked) return this.checkNotCurrent(path, mode);
    const occupied = this.firstOccupied(path);
    if (occupied === undefined) return true;

    const isDirectory = this.workTree.lstat(occupied)?.type === 'directory';
    if (this.ignored?.isIgnored(occupied, isDirectory)) return true;
    // A submodule is checked out into the directory, so the directory stays.
    if (isDirectory) return mode === Mode.gitlink || this.checkDirectory(path, mode);
    if (this.removed.has(occupied)) return true;
    return this.refuse(kind, occupied);
  }

  /** Where a directory has taken a tracked file's place, checks that the directory may be removed. */
  checkNoDirectory(path: string, mode: Mode): boolean {
    if (this.workTree.lstat(path)?.type !== 'directory') return true;
    return this.checkVacant(path, mode);
  }

  /** Checks that a file may take a submodule's place. Git would destroy the submodule unasked, history and all. */
  checkSubmodule(path: string): boolean {
    const { overwriteUntracked, discardChanges, recurseSubmodules } = this.permissions;
    const listing = this.workTree.list(path);
    if (overwriteUntracked || listing === undefined) return true;
    if (!this.isRepository(path)) return this.checkNoUntracked(path);

    const { modified, untracked } = submoduleDirt(this.repo, path, 'none');
    // With recursion, the submodule's history moves into the superproject, and its edits are checked there.
    const isTakenAlong = recurseSubmodules && isActiveAt(this.repo, path);
    const wouldLoseHistory = listing.get('.git')?.type === 'directory' && !isTakenAlong;
    if (untracked || wouldLoseHistory) return this.refuse('untracked-in-directory', path);
    if (modified && !discardChanges && !isTakenAlong) return this.refuse('unstaged-change', path);
    return true;
  }

  /** The path itself if something is there, or else a file or symlink where it needs a parent directory. */
  firstOccupied(path: string): string | undefined {
    if (this.workTree.lstat(path) !== undefined) return path;
    return leadingDirectories(path).find((parent) => {
      const stat = this.workTree.lstat(parent);
      return stat !== undefined && stat.type !== 'directory';
    });
  }

  private isBelowRefused(path: string): boolean {
    if (this.refused.size === 0) return false;
    return leadingDirectories(path).some((parent) => this.refused.has(parent));
  }

  /** Whether a tracked file is missing because its parent has become a file, or a symlink to other content. */
  private isObstructed(entry: IndexEntry): boolean {
    const blocker = this.firstOccupied(entry.path);
    if (blocker === undefined) return false;
    const { volume } = this.repo;
    const throughSymlink = volume.lstat(this.workTree.absolute(entry.path));
    if (throughSymlink !== undefined) return !this.workTree.isKnownToMatch(entry, throughSymlink);
    return volume.stat(this.workTree.absolute(blocker))?.type === 'file';
  }

  /** Checks that a file may replace a directory. All in it must be tracked and unedited, or ignored. */
  private checkDirectory(path: string, mode: Mode): boolean {
    // A quirk of git: what is staged in the directory is dropped unasked, unless the index has a name such as
    // `dir.txt`, which sorts between `dir` and `dir/`. Then the staged paths are decided on one by one.
    const [firstInside] = this.index.rangeUnder(path);
    const previous = this.index.entries[firstInside - 1]?.path ?? '';
    const hasNameBetween = previous !== path && previous.startsWith(path);
    if (hasNameBetween) this.replacedDirectories.push(path);
    else if (!this.removeTracked(path)) return false;
    return this.checkNoUntracked(path) && this.checkNotCurrent(path, mode);
  }

  /** Marks the tracked files in a directory as removed. It stops at the first that was edited, and gives false. */
  private removeTracked(directory: string): boolean {
    for (const entry of this.index.under(directory)) {
      if (entry.stage !== 0) continue;
      if (!this.checkTracked(entry)) return false;
      this.removed.add(entry.path);
    }
    return true;
  }

  /** Checks that a file does not replace the directory that the command was run in. */
  private checkNotCurrent(path: string, mode: Mode): boolean {
    if (mode === Mode.gitlink || this.repo.prefix !== path) return true;
    return this.refuse('current-directory', path);
  }

  private checkNoUntracked(directory: string): boolean {
    if (!this.holdsUntracked(directory)) return true;
    return this.refuse('untracked-in-directory', directory);
  }

  /** Whether anything in a directory is neither tracked nor ignored. A nested repository counts as one thing. */
  private holdsUntracked(directory: string): boolean {
    if (!this.index.hasUnder(directory) && this.isRepository(directory)) return !this.index.has(directory);

    for (const [name, { type }] of this.workTree.list(directory) ?? []) {
      const path = joinPath(directory, name);
      const isDirectory = type === 'directory';
      if (name === '.git' || type === 'other' || this.ignoredWithin?.isIgnored(path, isDirectory)) continue;
      if (!isDirectory && !this.index.has(path)) return true;
      const isSubmodule = this.index.get(path)?.mode === Mode.gitlink;
      if (isDirectory && !isSubmodule && this.holdsUntracked(path)) return true;
    }
    return false;
  }

  private isRepository(directory: string): boolean {
    return holdsRepository(this.repo.volume, this.workTree.absolute(directory));
  }
}
