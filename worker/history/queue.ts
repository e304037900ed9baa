import { defined } from '../primitives/errors.ts';
import type { Commit } from '../repository/objects/commit.ts';

interface Waiting {
  readonly commit: Commit;
  readonly arrival: number;
}

/** Gives out the newest commit first, and of those with one date, the one that came first. A binary heap. */
export class CommitQueue {
  private readonly heap: Waiting[] = [];
  private arrivals = 0;

  peek(): Commit | undefined {
    return this.heap[0]?.commit;
  }

  some(test: (commit: Commit) => boolean): boolean {
    return this.heap.some(({ commit }) => test(commit));
  }

  push(commit: Commit): void {
    let at = this.heap.push({ commit, arrival: this.arrivals++ }) - 1;
    while (at > 0 && this.raise(at)) at = (at - 1) >> 1;
  }

  pop(): Commit | undefined {
    const first = this.peek();
    const last = this.heap.pop();
    if (last === undefined || this.heap.length === 0) return first;
    this.heap[0] = last;
    for (let child = 1; child < this.heap.length; child = 2 * child + 1) {
      if (child + 1 < this.heap.length && this.precedes(child + 1, child)) child++;
      if (!this.raise(child)) break;
    }
    return first;
  }

  /** Swaps an element with its parent, if it should come before it. */
  private raise(at: number): boolean {
    const parent = (at - 1) >> 1;
    if (!this.precedes(at, parent)) return false;
    [this.heap[at], this.heap[parent]] = [defined(this.heap[parent]), defined(this.heap[at])];
    return true;
  }

  private precedes(first: number, second: number): boolean {
    const a = defined(this.heap[first]);
    const b = defined(this.heap[second]);
    return (b.commit.committer.time - a.commit.committer.time || a.arrival - b.arrival) < 0;
  }
}
