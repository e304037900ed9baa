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

  /** Puts a version into the index and the work tree. */
  update(path: string, version: Version): void {
    if (this.changes.has(path)) throw invalidPaths([path]);
    const [old] = this.index.stagesOf(path);
    // A path that was unmerged stays in sight until the rules are next applied.
    const wanted = Boolean(old?.stage) || this.isWanted(path, version.mode);
    if (old === undefined) {
      if (wanted && !this.guard.checkVacant(path, version.mode)) return;
    } else if (old.stage !== 0) {
      if (!this.guard.checkNoDirectory(path, version.mode)) return;
    } else if (wanted || !old.skipWorktree) {
      if (!this.guard.checkTracked(old)) return;
      if (old.mode === Mode.gitlink && version.mode !== Mode.gitlink && !this.guard.checkSubmodule(path))
        return;
    }
    const skipWorktree = this.sparse ? !wanted : (old?.skipWorktree ?? false);
    const file = wanted ? version : old && !old.skipWorktree ? 'remove' : undefined;
    this.add({ path, index: skipWorktree ? { ...version, skipWorktree } : version, file });
  }

  /** Takes a tracked path out of the index and the work tree. */
  remove(entry: IndexEntry): void {
    const hidden = entry.skipWorktree && !this.isWanted(entry.path, entry.mode);
    if (!hidden && !this.guard.checkNoDirectory(entry.path, entry.mode)) return;
    if (!hidden && entry.stage === 0 && !this.guard.checkTracked(entry)) return;
    this.guard.removed.add(entry.path);
    this.add({
      path: entry.path,
      index: 'remove',
      file: hidden ? (this.permissions.discardChanges ? undefined : 'prune') : 'remove',
    });
  }

  /** Adds a change that the planner has checked itself. */
  add(change: Change): void {
    this.changes.set(change.path, change);
  }

  /** Applies the sparse rules to the entries that no decision was about, and gives the plan. */
  finish(): Plan {
    // What is in the way of `.git/config` is no untracked file that a person should be told to move.
    const protection = protectionOf(this.repo.config);
    const unsafe = this.guard.obstacles.filter(({ path }) => !isSafePath(path, Mode.file, protection));
    if (unsafe.length > 0) throw invalidPaths(unsafe.map(({ path }) => path));
    for (const path of this.guard.removed) {
      if (!this.changes.has(path)) this.add({ path, index: 'remove', file: 'remove' });
    }
    // A new file that stays staged in a directory keeps the target's file of that name out.
    for (const directory of this.guard.replacedDirectories) {
      const stays = ({ path, stage }: IndexEntry): boolean => stage === 0 && !this.changes.has(path);
      if (this.index.under(directory).some(stays)) this.changes.delete(directory);
    }
    if (this.sparse !== undefined) {
      for (const entry of this.index.entries) if (!this.changes.has(entry.path)) this.applySparseRules(entry);
    }
    const changes = [...this.changes.values()].sort(byPath);
    return { changes, obstacles: this.guard.obstacles, sparseExceptions: this.sparseExceptions };
  }

  isWanted(path: string, mode: Mode): boolean {
    if (this.sparse === undefined) return true;
    // For a pattern that ends in a slash, git goes by what is in the work tree now.
    return this.sparse.includes(
      path,
      mode === Mode.gitlink || this.guard.workTree.lstat(path)?.type === 'directory',
    );
  }

  private applySparseRules(entry: IndexEntry): void {
    const { path } = entry;
    if (entry.stage !== 0) {
      if (this.sparseExceptions.at(-1)?.path !== path) this.sparseExceptions.push({ kind: 'unmerged', path });
      return;
    }
    const wanted = this.isWanted(path, entry.mode);
    if (wanted !== entry.skipWorktree) return;
    if (wanted) {
      const isVacant =
        this.guard.firstOccupied(path) === undefined || this.guard.workTree.list(path)?.size === 0;
      const present = !isVacant && entry.mode !== Mode.gitlink;
      if (present) this.sparseExceptions.push({ kind: 'present', path });
      this.add({ path, index: { ...entry, skipWorktree: false }, file: present ? undefined : entry });
    } else if (this.guard.isExpendable(entry)) {
      this.add({ path, index: { ...entry, skipWorktree: true }, file: 'remove' });
    } else {
      this.sparseExceptions.push({ kind: 'modified', path });
    }
  }
}
