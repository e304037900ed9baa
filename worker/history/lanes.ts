import type { Oid } from '../repository/objects/oid.ts';

/** A line from a commit down to one of its parents. */
export interface GraphLine {
  readonly parent: Oid;
  /** The lane that it runs in, from just below the commit to just above the parent. Lines to one parent may share it. */
  readonly lane: number;
}

/** One commit's row of a graph, with all that it takes to draw that row alone. Lanes count from 0, on the left. */
export interface GraphRow {
  /** The lane that the commit is in. */
  readonly lane: number;
  /** The lanes whose lines come down from above and end at the commit, from left to right. */
  readonly arriving: readonly number[];
  /** The lanes whose lines run past the commit, from left to right. */
  readonly passing: readonly number[];
  /** The lines that leave the commit, in the order of its parents. */
  readonly leaving: readonly GraphLine[];
}

/**
 * Lays history out like a railway, one commit at a time, with children before their parents. It remembers only
 * where each lane is bound for, so its size is that of the graph's width.
 *
 * - A line never changes lanes on its way. It bends only as it leaves a commit, and as it arrives at one.
 * - A commit is in the leftmost lane that is bound for it, or else in the leftmost free one.
 * - The line to a first parent goes straight down. But a commit with no other parent gives its lane up at once,
 *   if one further left is bound for that parent.
 * - The line to any other parent joins a lane that is bound for it, or else takes the leftmost free one.
 */
export class Lanes {
  /** For each lane, the commit that its line leads to. Undefined for a free lane. */
  private boundFor: (Oid | undefined)[] = [];

  /** Lane 0 is kept free for `trunk`, whose first parents then run straight down it. */
  constructor(private trunk?: Oid) {}

  /** Lanes that go on from the same place, by themselves. */
  copy(): Lanes {
    const copy = new Lanes(this.trunk);
    copy.boundFor = [...this.boundFor];
    return copy;
  }

  /** Gives the next commit its row. Pass only the parents that are to have a line. */
  place(oid: Oid, parents: readonly Oid[]): GraphRow {
    const arriving: number[] = [];
    const passing: number[] = [];
    this.boundFor.forEach((target, lane) => {
      if (target === oid) arriving.push(lane);
      else if (target !== undefined) passing.push(lane);
    });
    const lane = oid === this.trunk ? 0 : (arriving[0] ?? this.freeLane());
    if (oid === this.trunk) this.trunk = undefined;
    for (const ended of arriving) this.boundFor[ended] = undefined;

    const distinct = [...new Set(parents)];
    const leaving = distinct.map((parent, at) => {
      const chosen = at === 0 ? this.firstParentLane(parent, lane, distinct.length) : this.laneFor(parent);
      this.boundFor[chosen] = parent;
      return { parent, lane: chosen };
    });
    while (this.boundFor.length > 0 && this.boundFor.at(-1) === undefined) this.boundFor.pop();
    return { lane, arriving, passing, leaving };
  }

  /** Leaves out a commit that lines may be bound for. They go on to `heir`, or end if there is none. */
  passOver(oid: Oid, heir: Oid | undefined): void {
    this.boundFor.forEach((target, lane) => {
      if (target === oid) this.boundFor[lane] = heir;
    });
  }

  private firstParentLane(parent: Oid, own: number, parentCount: number): number {
    const shared = this.boundFor.indexOf(parent);
    return parentCount === 1 && shared >= 0 && shared < own ? shared : own;
  }

  private laneFor(parent: Oid): number {
    const shared = this.boundFor.indexOf(parent);
    return shared >= 0 ? shared : this.freeLane();
  }

  private freeLane(): number {
    let lane = this.trunk === undefined ? 0 : 1;
    while (this.boundFor[lane] !== undefined) lane++;
    return lane;
  }
}
