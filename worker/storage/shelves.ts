/** When records are rewritten. Weights are in the unit of the items. */
export interface ShelfPolicy {
  /** A record that is more than half dead is rewritten, once this much of it is dead. */
  readonly worthFreeing: number;
  /** Classes of light records, by their greatest weight. A class is merged when it grows too many. */
  readonly tiers: readonly number[];
}

const MOST_IN_TIER = 64;

interface Shelf {
  readonly key: number;
  readonly weight: number;
  liveWeight: number;
  /** The weights of the live items, by id. */
  readonly items: Map<number, number>;
}

/** Knows which record holds each item, and which records are no longer worth their room. */
export class Shelves {
  private readonly shelves = new Set<Shelf>();
  private readonly homes = new Map<number, Shelf>();

  constructor(private readonly policy: ShelfPolicy) {}

  /** Notes a record. Its items are dead wherever they were before. */
  add(key: number, ids: readonly number[], weights: readonly number[]): void {
    const weight = weights.reduce((sum, each) => sum + each, 0);
    const shelf: Shelf = { key, weight, liveWeight: weight, items: new Map() };
    ids.forEach((id, i) => {
      this.release(id);
      shelf.items.set(id, weights[i] ?? 0);
      this.homes.set(id, shelf);
    });
    this.shelves.add(shelf);
  }

  release(id: number): void {
    const shelf = this.homes.get(id);
    if (shelf === undefined) return;
    shelf.liveWeight -= shelf.items.get(id) ?? 0;
    shelf.items.delete(id);
    this.homes.delete(id);
  }

  /** The live items that should move to a new record, so that their old ones can go. */
  worthMoving(): number[] {
    const { worthFreeing, tiers } = this.policy;
    const chosen: Shelf[] = [];
    const classes = tiers.map((): Shelf[] => []);
    for (const shelf of this.shelves) {
      if (shelf.items.size === 0) continue;
      const dead = shelf.weight - shelf.liveWeight;
      if (dead > shelf.liveWeight && dead >= worthFreeing) chosen.push(shelf);
      else classes[tiers.findIndex((most) => shelf.weight <= most)]?.push(shelf);
    }
    const crowded = classes.filter((members) => members.length > MOST_IN_TIER).flat();
    return [...chosen, ...crowded].flatMap((shelf) => [...shelf.items.keys()]);
  }

  /** Forgets the records that hold nothing live, and returns their keys. */
  takeEmpty(): number[] {
    const keys: number[] = [];
    for (const shelf of this.shelves) {
      if (shelf.items.size > 0) continue;
      this.shelves.delete(shelf);
      keys.push(shelf.key);
    }
    return keys;
  }
}

/** Splits items, in order, into groups that stop growing at `most`. An item that heavy is a group by itself. */
export function groupByWeight<T>(items: Iterable<T>, weightOf: (item: T) => number, most: number): T[][] {
  const groups: T[][] = [];
  let open: T[] | undefined;
  let weight = 0;
  for (const item of items) {
    if (weightOf(item) >= most) {
      groups.push([item]);
      continue;
    }
    if (open === undefined || weight >= most) {
      groups.push((open = []));
      weight = 0;
    }
    open.push(item);
    weight += weightOf(item);
  }
  return groups;
}
