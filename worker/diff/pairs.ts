import { sameKind } from '../repository/objects/tree.ts';
import { byPath, type Leaf } from '../repository/objects/tree-walk.ts';
import type { SubmoduleDirt } from '../repository/work-tree/submodules.ts';

/** One version of a file in a comparison. */
export interface Side extends Leaf {
  /** Set for a version that is on disk, and so perhaps not among the objects. */
  readonly read?: () => Uint8Array;
  /** Whether that version was checked out from a blob, and is unchanged. */
  readonly isReference?: boolean;
  /** For a submodule in the work tree that has changes of its own. */
  readonly dirt?: SubmoduleDirt;
}

/** Added, copied, deleted, modified, renamed, of another type, or unmerged: git's letters. */
export type PairStatus = 'A' | 'C' | 'D' | 'M' | 'R' | 'T' | 'U';

/** A file before and after. Only a rename or a copy has two paths, and `path` is the later one. */
export interface FilePair {
  readonly status: PairStatus;
  readonly path: string;
  readonly before: Side | undefined;
  readonly after: Side | undefined;
  /** In percent: how similar a rename or a copy is, or how dissimilar a rewritten file. */
  readonly score?: number;
}

/** At least one side must be there. */
export function pairOf(before: Side | undefined, after: Side | undefined): FilePair {
  const path = (after ?? before)?.path ?? '';
  return { status: statusOf(before, after), path, before, after };
}

function statusOf(before: Side | undefined, after: Side | undefined): PairStatus {
  if (before === undefined) return 'A';
  if (after === undefined) return 'D';
  return sameKind(before.mode, after.mode) ? 'M' : 'T';
}

/** The same changes, undone. Reverse before looking for renames. */
export function reversePairs(pairs: readonly FilePair[]): FilePair[] {
  return pairs.map((pair) =>
    pair.status === 'U'
      ? { ...pair, before: pair.after, after: pair.before }
      : pairOf(pair.after, pair.before),
  );
}

export function inPathOrder(pairs: readonly FilePair[]): FilePair[] {
  return pairs.toSorted(byPath);
}

export function oldPathOf(pair: FilePair): string {
  return pair.before?.path ?? pair.path;
}
