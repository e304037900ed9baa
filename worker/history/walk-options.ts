import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Node } from './node.ts';
import type { Order } from './order.ts';
import type { ReflogStep } from './reflog-walk.ts';
import type { RangeEnd, RangeOptions } from './range.ts';
import type { Simplification, Verdict } from './simplify.ts';

/** Which commits `git rev-list` would give, and in what order. Times are in seconds since 1970. */
export interface WalkOptions extends RangeOptions, Simplification {
  /** Those that lead to no commit are passed over. */
  readonly tips: readonly RangeEnd[];
  /** Without one, the newest of the commits whose child has been given is next, and history is read as needed. */
  readonly order?: Order | undefined;
  readonly reverse?: boolean | undefined;
  readonly skip?: number | undefined;
  readonly maxCount?: number | undefined;
  readonly until?: number | undefined;
  readonly minParents?: number | undefined;
  readonly maxParents?: number | undefined;
  readonly matches?: ((commit: Commit, step: ReflogStep | undefined) => boolean) | undefined;
  /** Only the ancestors and descendants of these. */
  readonly ancestryPath?: readonly Oid[] | undefined;
  /** Whether parents are shown, so that they must be rewritten to commits that are. */
  readonly withAncestry?: boolean | undefined;
  readonly withChildren?: boolean | undefined;
  /** Whether the parents that were not given follow at the end. */
  readonly boundary?: boolean | undefined;
  /** Only this side of `A...B`. */
  readonly side?: 'left' | 'right' | undefined;
  /** Finds commits whose patch both sides of `A...B` have. `patchIds` are equal for equal patches. */
  readonly twins?:
    { readonly drop: boolean; readonly patchIds: (commits: readonly Commit[]) => string[] } | undefined;
  /** Judges commits in the place of paths. It needs an `order`, and is asked in that order. */
  readonly judge?:
    ((node: Node, parents: readonly Node[]) => Pick<Verdict, 'isChange' | 'parents'>) | undefined;
  /** Gives the tips alone, by date or as they are listed. A range outweighs it. */
  readonly noWalk?: 'sorted' | 'unsorted' | undefined;
  /** Walks the tips' reflogs, and not their parents. */
  readonly reflogs?: boolean | undefined;
}

/** A commit as a walk gives it. */
export interface Visit {
  readonly node: Node;
  /** Simplification drops some of the recorded parents, and replaces others with their ancestors. */
  readonly parents: readonly Node[];
  /** Only `withChildren`. */
  readonly children?: readonly Node[] | undefined;
  /** Gives the name of the tip from which a commit was first reached. Asking may read all of the range. */
  readonly sourceOf?: (node: Node) => string | undefined;
  /** Whether it is on the left side of `A...B`. */
  readonly isOnLeft?: boolean;
  /** Whether the other side of `A...B` has the same patch. */
  readonly hasTwin?: boolean;
  /** Whether it is given only as the edge of what was asked for. */
  readonly isBoundary?: boolean;
  /** Only in a walk of reflogs. */
  readonly step?: ReflogStep | undefined;
}
