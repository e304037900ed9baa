import { fatal } from '../../worker/primitives/errors.ts';
import { MemoryDatabase } from '../../worker/storage/memory-store.ts';
import type { Batch, KeyedRecord } from '../../worker/storage/records.ts';
import { unseal } from '../../worker/storage/sealing.ts';
import type { Random } from '../random/random.ts';

/** Copies what it is given as IndexedDB does, and fails when it is told to. */
export class TestDatabase extends MemoryDatabase {
  failNext = false;
  writes = 0;
  bytesWritten = 0;

  override async write(batch: Batch) {
    if (this.failNext) {
      this.failNext = false;
      throw fatal('transaction-aborted', 'told to fail');
    }
    this.writes++;
    for (const { value } of batch.put) this.bytesWritten += value.json.length;
    return super.write({ ...batch, put: batch.put.map((it) => structuredClone(it)) });
  }

  /** Without their spares. */
  recordsOf<Kind extends KeyedRecord['kind']>(kind: Kind) {
    const records = [...this.tables.records].filter(([key]) => Number(key) > 0).map(([, it]) => unseal(it));
    return records.filter((it): it is Extract<KeyedRecord, { kind: Kind }> => it?.kind === kind);
  }

  /** Without the head and the spares. */
  get recordCount() {
    return [...this.tables.records.keys()].filter((key) => Number(key) > 0).length;
  }

  get changeCount() {
    return this.tables.changes.size;
  }

  /** The bytes in segments. */
  get bytes() {
    return this.recordsOf('segment').reduce((sum, { data }) => sum + (data as Uint8Array).length, 0);
  }

  copy() {
    const copy = new TestDatabase();
    Object.assign(copy.tables, structuredClone(this.tables));
    return copy;
  }
}

export function noise(random: Random, length: number) {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at++) bytes[at] = random.next() * 256;
  return bytes;
}
