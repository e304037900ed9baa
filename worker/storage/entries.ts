/** The names in a directory. Copying and comparing a large one costs what changed in it, and not its size. */

/** A smaller directory is copied whole. */
const WORTH_LAYERING = 512;

export interface Entries<T> extends ReadonlyMap<string, T> {
  set(name: string, value: T): unknown;
  delete(name: string): unknown;
}

/** A copy to change. The original must not change afterwards. */
export function copyOf<T>(entries: Entries<T>): Entries<T> {
  if (entries instanceof Layered) return (entries as Layered<T>).copy();
  return entries.size < WORTH_LAYERING ? new Map(entries) : new Layered(entries, new Map(), entries.size);
}

/** Calls `visit` for each name that has another value, or none, on one side. Those that are gone come last. */
export function forEachDifference<T>(
  before: Entries<T> | undefined,
  after: Entries<T> | undefined,
  visit: (name: string, old: T | undefined, now: T | undefined) => void,
): void {
  const suspects = before && after instanceof Layered ? after.namesThatMayDifferFrom(before) : undefined;
  if (suspects) {
    const differing = suspects.filter((name) => before?.get(name) !== after?.get(name));
    for (const name of differing) if (after?.has(name)) visit(name, before?.get(name), after.get(name));
    for (const name of differing) if (!after?.has(name)) visit(name, before?.get(name), undefined);
    return;
  }
  let shared = 0;
  after?.forEach((now, name) => {
    const old = before?.get(name);
    if (old !== undefined) shared++;
    if (old !== now) visit(name, old, now);
  });
  if (before === undefined || shared === before.size) return;
  before.forEach((old, name) => {
    if (!after?.has(name)) visit(name, old, undefined);
  });
}

/** A few changes over a map that many versions share. */
class Layered<T> implements Entries<T> {
  /** Both layers as one map, from the time when someone lists it. */
  private merged: Map<string, T> | undefined;

  constructor(
    private readonly base: ReadonlyMap<string, T>,
    /** Undefined stands for a name that was removed. */
    private readonly layer: Map<string, T | undefined>,
    public size: number,
  ) {}

  /** Each copy pays for the layer and each merge for the whole, so the square root is where the two are even. */
  copy(): Layered<T> {
    if (this.layer.size ** 2 < this.size) return new Layered(this.base, new Map(this.layer), this.size);
    return new Layered(this.whole(), new Map(), this.size);
  }

  /** Undefined if the two share no base. */
  namesThatMayDifferFrom(other: Entries<T>): string[] | undefined {
    if (other === this.base) return [...this.layer.keys()];
    if (!(other instanceof Layered)) return undefined;
    if (other.merged === this.base) return [...this.layer.keys()];
    return other.base === this.base ? [...new Set([...other.layer.keys(), ...this.layer.keys()])] : undefined;
  }

  get(name: string): T | undefined {
    if (this.merged) return this.merged.get(name);
    return this.layer.has(name) ? this.layer.get(name) : this.base.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, value: T): void {
    if (!this.has(name)) this.size++;
    this.layer.set(name, value);
    this.merged?.set(name, value);
  }

  delete(name: string): void {
    if (this.has(name)) this.size--;
    this.layer.set(name, undefined);
    this.merged?.delete(name);
  }

  forEach(visit: (value: T, name: string, map: ReadonlyMap<string, T>) => void): void {
    this.whole().forEach(visit);
  }

  keys(): MapIterator<string> {
    return this.whole().keys();
  }

  values(): MapIterator<T> {
    return this.whole().values();
  }

  entries(): MapIterator<[string, T]> {
    return this.whole().entries();
  }

  [Symbol.iterator](): MapIterator<[string, T]> {
    return this.entries();
  }

  private whole(): Map<string, T> {
    if (this.merged) return this.merged;
    const merged = new Map(this.base);
    for (const [name, value] of this.layer) {
      if (value === undefined) merged.delete(name);
      else merged.set(name, value);
    }
    this.merged = merged;
    return merged;
  }
}
