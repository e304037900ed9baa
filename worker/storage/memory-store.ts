import { HEAD, TABLES, type Address, type Batch, type Database, type Table } from './records.ts';
import { unshared } from './sealing.ts';
import type { Store } from './store.ts';
import { TreeStore, type Sharing } from './tree-store.ts';
import type { BlobReader } from './volume.ts';

/** A store that lasts as long as its worker. */
export function openMemoryStore(blobs: BlobReader): Store {
  return new TreeStore(new MemoryDatabase(), ALONE, blobs);
}

export const ALONE: Sharing = {
  enter: () => Promise.resolve(false),
  leave() {},
  announce() {},
  listen() {},
  whenIdle() {},
  claim: () => Promise.resolve(() => undefined),
  whenUnclaimed() {},
  estimate: () => Promise.resolve({ usage: undefined, quota: undefined, persistent: false }),
  close() {},
};

export class MemoryDatabase implements Database {
  readonly tables: Record<Table, Map<Address['key'], unknown>> = { records: new Map(), changes: new Map() };

  async readAfter(key: number): Promise<unknown[]> {
    const { records } = this.tables;
    const keys = numbersIn(records).filter((it) => it > key);
    return [...keys.sort((a, b) => a - b), HEAD.key].map((it) => records.get(it));
  }

  async read(addresses: readonly Address[]): Promise<unknown[]> {
    return addresses.map(({ table, key }) => this.tables[table].get(key));
  }

  async list(): Promise<Address[]> {
    return TABLES.flatMap((table) => numbersIn(this.tables[table]).map((key) => ({ table, key })));
  }

  async write({ put, remove }: Batch): Promise<void> {
    for (const { table, key, value } of put) this.tables[table].set(key, value);
    for (const { table, key } of remove) this.tables[table].delete(key);
  }

  wrap(bytes: Uint8Array): Uint8Array {
    return unshared(bytes);
  }

  noteBlob(): void {}
}

function numbersIn(table: ReadonlyMap<Address['key'], unknown>): number[] {
  return [...table.keys()].filter((key) => typeof key === 'number');
}
