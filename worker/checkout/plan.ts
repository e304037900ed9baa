import type { Conflict, Index } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Mode, Version } from '../repository/objects/tree.ts';
import type { Remark } from '../repository/remarks.ts';

/** What is to become of one path. A side that is left out stays as it is. */
export interface Change {
  readonly path: string;
  readonly index?: Staged | { readonly conflict: Conflict } | 'remove';
  /** `prune` is for a file that a sparse checkout hides: it is left alone, but its directory goes if empty. */
  readonly file?: Version | Unstored | 'remove' | 'prune';
}

export interface Staged extends Version {
  readonly skipWorktree?: boolean;
  readonly intentToAdd?: boolean;
}

/** Content that is in no blob, such as a text with conflict markers. It is converted as a blob would be. */
export interface Unstored {
  readonly mode: Mode;
  readonly bytes: Uint8Array;
}

/** Why a plan must not be carried out. */
export type ObstacleKind =
  | 'staged-change'
  | 'unstaged-change'
  | 'untracked-in-directory'
  | 'current-directory'
  | 'untracked-overwritten'
  | 'untracked-removed';

export interface Obstacle {
  readonly kind: ObstacleKind;
  readonly path: string;
}

/** A path that the sparse patterns could not be applied to, and why. */
export interface SparseException {
  readonly kind: 'modified' | 'unmerged' | 'present';
  readonly path: string;
}

/** Blobs and trees that are not stored yet, each as the bytes of its loose file. See `Draft`. */
export type NewObjects = ReadonlyMap<Oid, Uint8Array>;

/** What a planner gives: the changes in order of path, and all that stands in their way. */
export interface Plan {
  readonly changes: readonly Change[];
  readonly obstacles: readonly Obstacle[];
  /** What the changes need beside the stored objects, such as merged texts. */
  readonly newObjects?: NewObjects | undefined;
  readonly sparseExceptions?: readonly SparseException[];
  /** The versions in the work tree, if local changes are merged. A submodule moves on from its commit here. */
  readonly localIndex?: Index;
  /** What there is to say once the plan is carried out. */
  readonly remarks?: readonly Remark[];
}

/** A tracked path that gets another name. Its file and its index entry keep their content, edits and all. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** False for what goes along with its directory, and for what the sparse checkout hides. */
  readonly movesFile: boolean;
  /** Whether it goes into a directory that the sparse checkout hides, which then has to be made. */
  readonly entersSparseDirectory: boolean;
}

/** What a plan did to a file in the work tree. */
export interface FileChange {
  readonly path: string;
  readonly action: 'written' | 'removed';
}

export function fileChangesOf(changes: readonly Change[]): FileChange[] {
  const files: FileChange[] = [];
  for (const { path, file } of changes)
    if (file && file !== 'prune') files.push({ path, action: file === 'remove' ? 'removed' : 'written' });
  return files;
}
