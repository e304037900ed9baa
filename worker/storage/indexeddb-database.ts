import { concatBytes } from '../primitives/bytes.ts';
import { fatal } from '../primitives/errors.ts';
import { complete, storageFailure, whenOpen } from './indexeddb.ts';
import { storeDeleted, storeTooNew } from './ledger.ts';
import {
  FORMAT_VERSION,
  type Batch,
  type Database,
  type HeadRecord,
  type KeyedRecord,
  type Rows,
  type SegmentRecord,
} from './records.ts';
import { INLINE_BYTES } from './segments.ts';

const RECORDS = 'records';
const CHANGES = 'changes';
/** A string sorts after every number, so one request reads the head together with all newer records. */
const HEAD_KEY = 'head';

/** Records in IndexedDB, over a connection that is opened again whenever it was lost. */
export class IndexedDbDatabase implements Database {
  private connection: IDBDatabase | undefined;
  private wasOpen = false;
  /** What another tab did to the database since the last catch-up. */
  private fate: 'deleted' | 'upgraded' | undefined;

  constructor(private readonly name: string) {}

  get connected(): boolean {
    return this.connection !== undefined;
  }

  async readAfter(key: number): ReturnType<Database['readAfter']> {
    if (this.connection === undefined) await this.connect();
    const request = await this.read(RECORDS, (table) => table.getAll(IDBKeyRange.lowerBound(key, true)));
    const records = request.result as (KeyedRecord | HeadRecord)[];
    const head = records.at(-1)?.kind === 'head' ? (records.pop() as HeadRecord) : undefined;
    return { head, records: records as KeyedRecord[] };
  }

  async readChanges(key: number): Promise<Rows | undefined> {
    return (await this.read(CHANGES, (table) => table.get(key))).result as Rows | undefined;
  }

  async write({ head, put, remove, putChanges, removeChanges }: Batch): Promise<readonly SegmentRecord[]> {
    await this.attempt((connection) => {
      const transaction = connection.transaction([RECORDS, CHANGES], 'readwrite', { durability: 'strict' });
      return complete(transaction, () => {
        const [records, changes] = [transaction.objectStore(RECORDS), transaction.objectStore(CHANGES)];
        for (const key of remove) records.delete(key);
        for (const key of removeChanges) changes.delete(key);
        for (const record of put) records.put(record, record.key);
        if (putChanges) changes.put(putChanges.rows, putChanges.key);
        records.put(head, HEAD_KEY);
        transaction.commit();
      });
    });
    return this.onDisk(put.filter((record) => record.kind === 'segment'));
  }

  join(parts: readonly Uint8Array[]): SegmentRecord['data'] {
    const [first] = parts;
    const bytes = first && parts.length === 1 && first.length > INLINE_BYTES ? first : concatBytes(parts);
    return bytes.length > INLINE_BYTES ? new Blob([bytes as Uint8Array<ArrayBuffer>]) : bytes;
  }

  close(): void {
    this.connection?.close();
    this.connection = undefined;
  }

  /** A Blob that was made here takes up memory, while its twin from the database is a file. */
  private async onDisk(segments: readonly SegmentRecord[]): Promise<readonly SegmentRecord[]> {
    if (!segments.some(({ data }) => data instanceof Blob)) return segments;
    try {
      const requests = await this.read(RECORDS, (table) => segments.map(({ key }) => table.get(key)));
      return requests.map((request) => request.result as SegmentRecord);
    } catch {
      // The write is stored, so it must not be reported as failed.
      return segments;
    }
  }

  private read<T>(name: string, ask: (table: IDBObjectStore) => T): Promise<T> {
    return this.attempt((connection) => {
      const transaction = connection.transaction(name, 'readonly');
      return complete(transaction, () => ask(transaction.objectStore(name)));
    });
  }

  private async attempt<T>(use: (connection: IDBDatabase) => Promise<T>): Promise<T> {
    try {
      if (this.connection === undefined) throw new DOMException('', 'InvalidStateError');
      return await use(this.connection);
    } catch (error) {
      const closedMeanwhile = this.connection === undefined;
      this.close();
      this.reportFate();
      throw storageFailure(closedMeanwhile ? new DOMException('', 'InvalidStateError') : error);
    }
  }

  private reportFate(): void {
    const { fate } = this;
    this.fate = undefined;
    if (fate === 'deleted') throw storeDeleted();
    if (fate === 'upgraded') throw storeUpgraded();
  }

  private async connect(): Promise<void> {
    this.reportFate();
    try {
      const request = indexedDB.open(this.name, FORMAT_VERSION);
      request.onupgradeneeded = () => {
        for (const name of [RECORDS, CHANGES]) request.result.createObjectStore(name);
      };
      this.adopt(await whenOpen(request));
    } catch (error) {
      if ((error as Partial<DOMException> | null)?.name !== 'VersionError') throw storageFailure(error);
      throw this.wasOpen ? storeUpgraded() : storeTooNew();
    }
  }

  private adopt(connection: IDBDatabase): void {
    this.connection = connection;
    this.wasOpen = true;
    connection.onversionchange = ({ newVersion }) => {
      this.fate = newVersion === null ? 'deleted' : 'upgraded';
      this.close();
    };
    connection.onclose = () => {
      if (this.connection === connection) this.connection = undefined;
    };
  }
}

function storeUpgraded(): Error {
  return fatal('store-upgraded', 'another tab has upgraded the store to a newer format', {
    hint: 'Reload the page to get the newer version of Switchyard.',
  });
}
