/** A cache with a budget. What was used longest ago leaves first. */
export class LruCache<K, V> {
  private readonly entries = new Map<K, V>();
  private spent = 0;

  constructor(
    private readonly budget: number,
    private readonly costOf: (value: V) => number,
  ) {}

  get(key: K): V | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) {
      this.entries.delete(key);
      this.entries.set(key, value);
    }
    return value;
  }

  set(key: K, value: V): V {
    this.delete(key);
    if (this.costOf(value) > this.budget / 2) return value;
    this.entries.set(key, value);
    this.spent += this.costOf(value);
    if (this.spent > this.budget) this.shrink();
    return value;
  }

  delete(key: K): void {
    const value = this.entries.get(key);
    if (value === undefined) return;
    this.spent -= this.costOf(value);
    this.entries.delete(key);
  }

  /** Frees a share at once, since finding the start of a Map that has had many deletions is slow. */
  private shrink(): void {
    for (const key of this.entries.keys()) {
      if (this.spent <= this.budget * 0.875) return;
      this.delete(key);
    }
  }
}
