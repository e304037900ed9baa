import { followed, type Node, type ParentsOf } from './node.ts';
import { readyFor, type Order } from './order.ts';
import { NewestFirst } from './queue.ts';

/**
 * Gives all that some starts reach, in the same order as `sortNodes`, but reads only as far down as it must. Undefined
 * stands for a commit that was only read. Every start must have a generation.
 *
 * A commit is ready once all of its children have been given. They have higher generations than it has, so when
 * the survey has come down to its generation, none of them is unknown.
 */
export function* inGradualOrder(
  starts: readonly Node[],
  order: Order,
  parentsOf: ParentsOf,
  firstParent: boolean | undefined,
): Generator<Node | undefined> {
  const survey = new Survey(starts, parentsOf, firstParent);
  // Whether a start is a tip, or an ancestor of another start, is found out only when its turn comes.
  const newestFirst = [...new Set(starts)].sort((a, b) => b.time - a.time);
  const turns = newestFirst.map((node) => ({ node, isStart: true }));
  const ready = readyFor(order, turns, ({ node }) => node);
  for (let turn = ready.pop(); turn; turn = ready.pop()) {
    const { node, isStart } = turn;
    if (isStart) {
      while (!survey.hasChild(node) && survey.advanceTo(node)) yield;
      if (survey.hasChild(node)) continue;
    }
    while (survey.advancePast(node)) yield;
    yield node;
    for (const parent of parentsOf(node)) {
      survey.giveChildOf(parent);
      while (!survey.awaitsChild(parent) && survey.advanceTo(parent)) yield;
      if (!survey.awaitsChild(parent) && survey.hasMet(parent)) ready.push({ node: parent, isStart: false });
    }
  }
}

/** What is known of one commit. */
interface Tally {
  children: number;
  childrenGiven: number;
  state: 'unmet' | 'waiting' | 'surveyed';
}

/** Goes down through history by generation, and counts each commit's children. */
class Survey {
  private readonly waiting = new NewestFirst<Node>();
  private readonly tallies = new Map<Node, Tally>();

  constructor(
    starts: readonly Node[],
    private readonly parentsOf: ParentsOf,
    private readonly firstParent: boolean | undefined,
  ) {
    for (const node of starts) this.meet(node);
  }

  /** With `firstParent`, the other parents of a merge are met only if another way leads to them. */
  hasMet(node: Node): boolean {
    return this.tallyOf(node).state !== 'unmet';
  }

  hasChild(node: Node): boolean {
    return this.tallyOf(node).children > 0;
  }

  awaitsChild(node: Node): boolean {
    const { children, childrenGiven } = this.tallyOf(node);
    return children > childrenGiven;
  }

  giveChildOf(node: Node): void {
    this.tallyOf(node).childrenGiven++;
  }

  /** Surveys one more commit. False if all that could be children of `node` have been surveyed. */
  advanceTo(node: Node): boolean {
    return (this.waiting.peek()?.generation ?? -Infinity) > node.generation && this.advance();
  }

  /** Surveys one more commit. False if `node` has been counted as a child of its parents. */
  advancePast(node: Node): boolean {
    return this.tallyOf(node).state === 'waiting' && this.advance();
  }

  private advance(): boolean {
    const node = this.waiting.pop();
    if (node === undefined) return false;
    this.tallyOf(node).state = 'surveyed';
    const parents = this.parentsOf(node);
    for (const parent of parents) this.tallyOf(parent).children++;
    for (const parent of followed(parents, this.firstParent)) this.meet(parent);
    return true;
  }

  private meet(node: Node): void {
    const tally = this.tallyOf(node);
    if (tally.state !== 'unmet') return;
    tally.state = 'waiting';
    this.waiting.push(node, node.generation);
  }

  private tallyOf(node: Node): Tally {
    let tally = this.tallies.get(node);
    if (tally === undefined) {
      tally = { children: 0, childrenGiven: 0, state: 'unmet' };
      this.tallies.set(node, tally);
    }
    return tally;
  }
}
