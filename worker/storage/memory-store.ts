import { concatBytes } from '../primitives/bytes.ts';
import type { Batch, Database, HeadRecord, KeyedRecord, Rows, SegmentRecord } from './records.ts';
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
  estimate: () => Promise.resolve({ usage: undefined, quota: undefined, persistent: false }),
  close() {},
};

export class MemoryDatabase implements Database {
  head: HeadRecord | undefined;
  readonly records = new Map<number, KeyedRecord>();
  readonly changes = new Map<number, Rows>();

  async readAfter(key: number): ReturnType<Database['readAfter']> {
    const records = [...this.records.values()].filter((record) => record.key > key);
    return { head: this.head, records: records.sort((a, b) => a.key - b.key) };
  }

  async readChanges(key: number): Promise<Rows | undefined> {
    return this.changes.get(key);
  }

  async write({ head, put, remove, putChanges, removeChanges }: Batch): Promise<SegmentRecord[]> {
    this.head = head;
    for (const record of put) this.records.set(record.key, record);
    for (const key of remove) this.records.delete(key);
    if (putChanges) this.changes.set(putChanges.key, putChanges.rows);
    for (const key of removeChanges) this.changes.delete(key);
    return put.filter((record) => record.kind === 'segment');
  }

  join(parts: readonly Uint8Array[]): Uint8Array {
    const [first] = parts;
    return first && parts.length === 1 && first.length === first.buffer.byteLength
      ? first
      : concatBytes(parts);
  }
}
