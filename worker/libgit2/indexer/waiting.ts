import type { Oid } from '../../repository/objects/oid.ts';
import type { Entries } from './entries.ts';

/** The deltas that could not be resolved as they came, by their bases. */
export class WaitingDeltas {
  private readonly byEntry = new Map<number, number[]>();
  private readonly byId = new Map<number, number[]>();

  constructor(private readonly entries: Entries) {}

  /** The ids that deltas build on, and that no entry is known to have. */
  get missingBases(): Oid[] {
    return [...this.byId.keys()].map((id) => this.entries.ids.oidOf(id));
  }

  get needsIds(): boolean {
    return this.byId.size > 0;
  }

  addOnEntry(delta: number, base: number): void {
    this.entries.bases.set(delta, base);
    addTo(this.byEntry, base, delta);
  }

  addOnId(delta: number, id: number): void {
    addTo(this.byId, id, delta);
  }

  /** Takes the deltas on an entry that has just been resolved, and that `plan` could not foresee. */
  takeOn(base: number): number[] {
    if (this.needsIds) this.place(this.entries.idOf(base), base);
    return this.take(base);
  }

  /**
   * Takes all deltas whose chains are known, and gives them with the entries that they build on. The versions of one
   * file come together, depth first, so that each finds its base in the cache. In the pack they may lie far apart.
   */
  plan(): number[] {
    const { entries } = this;
    for (const id of this.byId.keys()) {
      const base = entries.withId(id);
      if (base !== undefined) this.place(id, base);
    }

    // The resolved entries on the way to a waiting delta join the same trees.
    const roots: number[] = [];
    const joined = new Set<number>();
    for (let entry of [...this.byEntry.keys()].filter((it) => entries.typeOf(it) !== undefined)) {
      for (; !joined.has(entry); entry = entries.bases.get(entry)) {
        joined.add(entry);
        if (entries.depths.get(entry) === 0) {
          roots.push(entry);
          break;
        }
        addTo(this.byEntry, entries.bases.get(entry), entry);
      }
    }

    const order: number[] = [];
    const pending = roots.sort((a, b) => b - a);
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      order.push(entry);
      for (const delta of this.take(entry)) pending.push(delta);
    }
    return order;
  }

  private place(id: number, base: number): void {
    for (const delta of this.byId.get(id) ?? []) this.addOnEntry(delta, base);
    this.byId.delete(id);
  }

  private take(base: number): number[] {
    const deltas = this.byEntry.get(base) ?? [];
    this.byEntry.delete(base);
    return deltas;
  }
}

function addTo(lists: Map<number, number[]>, key: number, item: number): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
