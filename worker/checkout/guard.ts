import { joinPath, leadingDirectories } from '../primitives/path.ts';
import { holdsRepository } from '../repository/discovery.ts';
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

/** Checks, for a planner that goes through paths in order, that nothing in the work tree would be lost. */
export class Guard {
  readonly obstacles: Obstacle[] = [];
  /** The tracked paths that the plan removes, and which are therefore in nobody's way. */
  readonly removed = new Set<string>();
  /** The directories that are to give way, and whose tracked paths the planner has yet to decide on. */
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

  /** Records an obstacle. It gives false, as each check does that finds one. */
  refuse(kind: ObstacleKind, path: string): false {
    this.obstacles.push({ kind, path });
    return false;
  }

  /**
   * Lets `decide` look at a path, unless its fate is sealed: it goes with a directory that is replaced, or it
   * lies below a path that was refused.
   */
  visit(path: string, decide: () => void): void {
    if (this.removed.has(path)) return;
    if (this.refused.size > 0 && leadingDirectories(path).some((above) => this.refused.has(above))) return;
    const known = this.obstacles.length;
    decide();
    if (this.obstacles.length > known) this.refused.add(path);
  }

  /** Whether a tracked file holds nothing that the index lacks. A deleted one does not. */
  isExpendable(entry: IndexEntry): boolean {
    // Git takes no chances with a file that it was told not to watch: not even force overwrites a touched one.
    const unwatched = entry.skipWorktree || entry.assumeUnchanged;
    if ((this.permissions.discardChanges && !unwatched) || entry.mode === Mode.gitlink) return true;
    const state = this.workTree.stateOf(entry);
    if (state === 'missing') return !this.isObstructed(entry);
    return state === 'clean' && (!unwatched || this.workTree.isUntouched(entry));
  }

  /** Checks that a tracked file may be overwritten or removed. */
  checkTracked(entry: IndexEntry): boolean {
    return this.isExpendable(entry) || this.refuse('unstaged-change', entry.path);
  }

  /** Checks that a path which the index lacks may be created, or with `untracked-removed`, cleared. */
  checkVacant(path: string, mode: Mode, kind: ObstacleKind = 'untracked-overwritten'): boolean {
    if (this.permissions.overwriteUntracked) return this.checkNotCurrent(path, mode);
    const occupied = this.firstOccupied(path);
    if (occupied === undefined) return true;
    const isDirectory = this.workTree.lstat(occupied)?.type === 'directory';
    if (this.ignored?.isIgnored(occupied, isDirectory)) return true;
    if (!isDirectory) return this.removed.has(occupied) || this.refuse(kind, occupied);
    return mode === Mode.gitlink || this.checkDirectory(path, mode);
  }

  /** Checks that a directory which is where a tracked file should be may be replaced. */
  checkNoDirectory(path: string, mode: Mode): boolean {
    return this.workTree.lstat(path)?.type !== 'directory' || this.checkVacant(path, mode);
  }

  /** Checks that a file may take a submodule's place. Git would destroy it unasked, history and all. */
  checkSubmodule(path: string): boolean {
    const { overwriteUntracked, discardChanges, recurseSubmodules } = this.permissions;
    const listing = this.workTree.list(path);
    if (overwriteUntracked || listing === undefined) return true;
    if (!holdsRepository(this.repo.volume, this.workTree.absolute(path)))
      return !this.holdsUntracked(path) || this.refuse('untracked-in-directory', path);
    const { modified, untracked } = submoduleDirt(this.repo, path, 'none');
    const isMoved = recurseSubmodules && isActiveAt(this.repo, path);
    if (untracked || (listing.get('.git')?.type === 'directory' && !isMoved))
      return this.refuse('untracked-in-directory', path);
    return !modified || discardChanges || isMoved || this.refuse('unstaged-change', path);
  }

  /** What is at a path, or the file or symlink that is where it needs a directory. */
  firstOccupied(path: string): string | undefined {
    if (this.workTree.lstat(path) !== undefined) return path;
    return leadingDirectories(path).find(
      (above) => (this.workTree.lstat(above)?.type ?? 'directory') !== 'directory',
    );
  }

  /** Whether a missing file has a file above it, or a symlink through which something else is found. */
  private isObstructed(entry: IndexEntry): boolean {
    const blocker = this.firstOccupied(entry.path);
    if (blocker === undefined) return false;
    const { volume } = this.repo;
    const found = volume.lstat(this.workTree.absolute(entry.path));
    if (found !== undefined) return !this.workTree.isKnownToMatch(entry, found);
    return volume.stat(this.workTree.absolute(blocker))?.type === 'file';
  }

  /** A directory can give way to a file if all in it is tracked and unchanged, or ignored. */
  private checkDirectory(path: string, mode: Mode): boolean {
    // Git lets what is staged in it go unasked, unless a name such as `dir.txt` sorts between `dir` and `dir/`.
    const previous = this.index.entries[this.index.rangeUnder(path)[0] - 1]?.path ?? '';
    if (previous !== path && previous.startsWith(path)) this.replacedDirectories.push(path);
    else if (!this.clearTracked(path)) return false;
    if (this.holdsUntracked(path)) return this.refuse('untracked-in-directory', path);
    return this.checkNotCurrent(path, mode);
  }

  private clearTracked(directory: string): boolean {
    for (const entry of this.index.under(directory)) {
      if (entry.stage !== 0) continue;
      if (!this.checkTracked(entry)) return false;
      this.removed.add(entry.path);
    }
    return true;
  }

  private checkNotCurrent(path: string, mode: Mode): boolean {
    const isCurrent = mode !== Mode.gitlink && this.repo.prefix === path;
    return !isCurrent || this.refuse('current-directory', path);
  }

  private holdsUntracked(directory: string): boolean {
    if (
      !this.index.hasUnder(directory) &&
      holdsRepository(this.repo.volume, this.workTree.absolute(directory))
    ) {
      return !this.index.has(directory);
    }
    return [...(this.workTree.list(directory) ?? [])].some(([name, { type }]) => {
      const path = joinPath(directory, name);
      if (name === '.git' || type === 'other' || this.ignoredWithin?.isIgnored(path, type === 'directory'))
        return false;
      if (type !== 'directory') return !this.index.has(path);
      return this.index.get(path)?.mode !== Mode.gitlink && this.holdsUntracked(path);
    });
  }
}
