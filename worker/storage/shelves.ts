/** When records are rewritten. Weights are in the unit of the items. */
export interface ShelfPolicy {
  /** A record that is more than half dead is rewritten, once this much of it is dead. */
  readonly worthFreeing: number;
  /** Classes of light records, by their greatest weight. A class is merged when it grows too many. */
  readonly tiers: readonly number[];
  /** About how much one step of thorough tidying moves. */
  readonly step: number;
}

/**
 * How much a write rewrites beside its own changes. `usual` is what pays for itself. `thorough` is a step towards
 * leaving nothing dead and nothing of format 1. `least` frees one record, for when room is short.
 */
export type Tidying = 'none' | 'usual' | 'thorough' | 'least';

const MOST_IN_TIER = 64;

interface Shelf<Item> {
  readonly key: number;
  readonly weight: number;
  liveWeight: number;
  /** The weights of the live items. */
  readonly items: Map<Item, number>;
  /** `outdated` is to be rewritten although it is all alive. `stuck` cannot be read, and so cannot move. */
  state: 'sound' | 'outdated' | 'stuck';
}

/** Knows which record holds each item, and which records are no longer worth their room. */
export class Shelves<Item> {
  private readonly shelves = new Set<Shelf<Item>>();
  private readonly homes = new Map<Item, Shelf<Item>>();

  constructor(private readonly policy: ShelfPolicy) {}

  get keys(): number[] {
    return Array.from(this.shelves, ({ key }) => key);
  }

  get hasOutdated(): boolean {
    return [...this.shelves].some(({ state }) => state === 'outdated');
  }

  /** Notes a record. Its items are dead wherever they were before. */
  add(key: number, items: readonly Item[], weights: readonly number[], isOutdated = false): void {
    const weight = weights.reduce((sum, each) => sum + each, 0);
    const state = isOutdated ? 'outdated' : 'sound';
    const shelf: Shelf<Item> = { key, weight, liveWeight: weight, items: new Map(), state };
    items.forEach((item, i) => {
      this.release(item);
      shelf.items.set(item, weights[i] ?? 0);
      this.homes.set(item, shelf);
    });
    this.shelves.add(shelf);
  }

  release(item: Item): void {
    const shelf = this.homes.get(item);
    if (shelf === undefined) return;
    shelf.liveWeight -= shelf.items.get(item) ?? 0;
    shelf.items.delete(item);
    this.homes.delete(item);
  }

  /** Leaves the record that holds this item where it is from here on. */
  markStuck(item: Item): void {
    const shelf = this.homes.get(item);
    if (shelf) shelf.state = 'stuck';
  }

  /** The live items that should move to a new record, so that their old ones can go. */
  worthMoving(tidying: Tidying): Item[] {
    if (tidying === 'none') return [];
    const movable = [...this.shelves].filter(({ items, state }) => items.size > 0 && state !== 'stuck');
    const chosen = tidying === 'usual' ? this.wasteful(movable) : this.imperfect(movable, tidying);
    return chosen.flatMap((shelf) => [...shelf.items.keys()]);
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

  private wasteful(shelves: readonly Shelf<Item>[]): Shelf<Item>[] {
    const { worthFreeing, tiers } = this.policy;
    const chosen: Shelf<Item>[] = [];
    const classes = tiers.map((): Shelf<Item>[] => []);
    for (const shelf of shelves) {
      const dead = shelf.weight - shelf.liveWeight;
      if (dead > shelf.liveWeight && dead >= worthFreeing) chosen.push(shelf);
      else classes[tiers.findIndex((most) => shelf.weight <= most)]?.push(shelf);
    }
    return [...chosen, ...classes.filter((members) => members.length > MOST_IN_TIER).flat()];
  }

  /** Those that need the least room to move come first. */
  private imperfect(shelves: readonly Shelf<Item>[], tidying: 'thorough' | 'least'): Shelf<Item>[] {
    const leastDead = tidying === 'least' ? this.policy.worthFreeing : 1;
    const isImperfect = ({ weight, liveWeight, state }: Shelf<Item>): boolean =>
      weight - liveWeight >= leastDead || (state === 'outdated' && tidying === 'thorough');
    const candidates = shelves.filter(isImperfect).sort((a, b) => a.liveWeight - b.liveWeight);
    if (tidying === 'least') return candidates.slice(0, 1);
    let moved = 0;
    return candidates.filter((shelf, at) => {
      moved += shelf.liveWeight;
      return at === 0 || moved <= this.policy.step;
    });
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
