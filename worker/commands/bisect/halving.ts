// Which commit to test. A suspect's weight is the number of suspects that it reaches, itself included. If it is bad,
// that many are left, and if it is good, all the others. So the best test is the one that weighs half of the whole.
import type { Node } from '../../history/node.ts';
import type { Walk } from '../../history/walk.ts';
import { defined } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';

/** Among many suspects, git takes a weight for half if it is off by less than this part of the whole. */
const TOLERANCE = 1 / 2048;

/** A commit of the range. One that does not change the paths is no suspect, and only connects others. */
interface Member {
  readonly oid: Oid;
  readonly isSuspect: boolean;
  /** Those that are in the range. */
  parents: readonly Member[];
  weight?: number;
  /** The last merge in whose weight it was counted. */
  countedFor?: Member;
}

export interface Weighed {
  readonly oid: Oid;
  readonly weight: number;
}

/** The commits that may be the first bad one. */
export class Suspects {
  /** The oldest first. */
  private readonly suspects: readonly Member[];
  /** Whether the range has no commit at all, not even one that leaves the paths alone. */
  readonly isRangeEmpty: boolean;

  constructor(walk: Walk) {
    const commits = walk.everyCommit().reverse();
    const members = new Map<Node, Member>(
      commits.map(({ node, isShown }) => [node, { oid: node.oid, isSuspect: isShown, parents: [] }]),
    );
    for (const { node, parents } of commits)
      defined(members.get(node)).parents = parents.flatMap((parent) => members.get(parent) ?? []);
    this.suspects = [...members.values()].filter(({ isSuspect }) => isSuspect);
    this.isRangeEmpty = members.size === 0;
  }

  get count(): number {
    return this.suspects.length;
  }

  /**
   * The suspect that git tests when none is skipped. Of those that weigh half, that is the oldest merge, or else the
   * oldest commit with a parent in the range. If there is none, it is the oldest of those that come closest.
   */
  middle(): Weighed {
    const isHalf = (member: Member): boolean => {
      const miss = Math.abs(weightOf(member) - this.count / 2);
      return miss < 1 || miss < Math.floor(this.count * TOLERANCE * 2) / 2;
    };
    const best =
      this.suspects.find((member) => member.parents.length > 1 && isHalf(member)) ??
      this.suspects.find((member) => member.parents.length === 1 && isHalf(member));
    if (best) return weighed(best);
    return highest(this.suspects.map(weighed), (suspect) => this.gainOf(suspect));
  }

  /** The best test first, and equal ones by id. This is git's order once a commit has been skipped. */
  ranked(): Weighed[] {
    return this.suspects
      .map(weighed)
      .sort((a, b) => this.gainOf(b) - this.gainOf(a) || (a.oid < b.oid ? -1 : 1));
  }

  /**
   * Our own choice for when the best test is skipped. The neighbours of a commit that cannot be tested often share
   * its fault, so it is the one whose weight is farthest from those of the skipped, and from both ends.
   */
  awayFrom(skipped: readonly Weighed[], testable: readonly Weighed[]): Weighed {
    return highest(testable, (suspect) =>
      skipped.reduce(
        (room, { weight }) => Math.min(room, Math.abs(weight - suspect.weight)),
        this.gainOf(suspect),
      ),
    );
  }

  /** How many suspects a test is sure to clear. */
  private gainOf({ weight }: Weighed): number {
    return Math.min(weight, this.count - weight);
  }
}

/** Git's estimate of the tests that follow this one. It goes up at 3, 6, 11, 22, 43… suspects. */
export function stepsFor(suspects: number): number {
  return Math.max(0, Math.ceil(Math.log2(0.75 * suspects)) - 1);
}

/** The first of those with the highest score. */
function highest(suspects: readonly Weighed[], score: (suspect: Weighed) => number): Weighed {
  const scores = suspects.map(score);
  return defined(suspects[scores.indexOf(scores.reduce((a, b) => Math.max(a, b)))]);
}

function weighed(member: Member): Weighed {
  return { oid: member.oid, weight: weightOf(member) };
}

/** A commit with one parent adds itself to that parent's weight, so only merges need a search. */
function weightOf(member: Member): number {
  const line: Member[] = [];
  let base = member;
  while (base.weight === undefined && base.parents.length === 1) {
    line.push(base);
    base = defined(base.parents[0]);
  }
  let weight = (base.weight ??= countReached(base));
  for (const above of line.reverse()) {
    if (above.isSuspect) weight++;
    above.weight = weight;
  }
  return weight;
}

function countReached(start: Member): number {
  let count = 0;
  const pending = [start];
  for (let member = pending.pop(); member; member = pending.pop()) {
    if (member.countedFor === start) continue;
    member.countedFor = start;
    if (member.isSuspect) count++;
    pending.push(...member.parents);
  }
  return count;
}
