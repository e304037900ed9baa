interface Entry<T> {
  readonly item: T;
  readonly time: number;
  readonly arrival: number;
}

function precedes<T>(a: Entry<T>, b: Entry<T>): boolean {
  return a.time === b.time ? a.arrival < b.arrival : a.time > b.time;
}

/** Gives out the newest item first, and of those with one time, the one that came first. A binary heap. */
export class NewestFirst<T> {
  private readonly heap: Entry<T>[] = [];
  private arrivals = 0;

  push(item: T, time: number): void {
    const entry = { item, time, arrival: this.arrivals++ };
    let at = this.heap.length;
    while (at > 0) {
      const aboveAt = (at - 1) >> 1;
      const above = this.heap[aboveAt];
      if (above === undefined || precedes(above, entry)) break;
      this.heap[at] = above;
      at = aboveAt;
    }
    this.heap[at] = entry;
  }

  peek(): T | undefined {
    return this.heap[0]?.item;
  }

  pop(): T | undefined {
    const first = this.heap[0];
    const last = this.heap.pop();
    if (last !== undefined && last !== first) this.sinkFromTop(last);
    return first?.item;
  }

  private sinkFromTop(entry: Entry<T>): void {
    let at = 0;
    for (;;) {
      const left = this.heap[2 * at + 1];
      const right = this.heap[2 * at + 2];
      const below = left && right && precedes(right, left) ? right : left;
      if (below === undefined || precedes(entry, below)) break;
      this.heap[at] = below;
      at = 2 * at + (below === left ? 1 : 2);
    }
    this.heap[at] = entry;
  }
}
