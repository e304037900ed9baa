interface Entry<V> {
  readonly value: V;
  readonly cost: number;
  /** Whether it has been asked for since it joined the end of the line. */
  isUsed: boolean;
}

/**
 * A cache with a budget. What has not been used for long leaves first. Entries wait in line, and one that was used
 * meanwhile goes back to the end when its turn to leave comes. So a hit only sets a flag.
 */
export class LruCache<K, V> {
  private readonly entries = new Map<K, Entry<V>>();
  private spent = 0;

  constructor(
    private readonly budget: number,
    private readonly costOf: (value: V) => number,
  ) {}

  get(key: K): V | undefined {
    const entry = this.entries.get(key);
    if (entry === undefined) return undefined;
    entry.isUsed = true;
    return entry.value;
  }

  /** This does not count as a use. */
  has(key: K): boolean {
    return this.entries.has(key);
  }

  set(key: K, value: V): V {
    this.delete(key);
    const cost = this.costOf(value);
    if (cost > this.budget / 2) return value;
    if (this.spent + cost > this.budget) this.shrinkTo(this.budget * 0.875 - cost);
    this.entries.set(key, { value, cost, isUsed: false });
    this.spent += cost;
    return value;
  }

  delete(key: K): void {
    const entry = this.entries.get(key);
    if (entry === undefined) return;
    this.spent -= entry.cost;
    this.entries.delete(key);
  }

  /** Frees a share at once, since finding the start of a Map that has had many deletions is slow. */
  private shrinkTo(most: number): void {
    for (const [key, entry] of this.entries) {
      if (this.spent <= most) return;
      this.entries.delete(key);
      if (entry.isUsed) this.entries.set(key, entry);
      else this.spent -= entry.cost;
      entry.isUsed = false;
    }
  }
}
