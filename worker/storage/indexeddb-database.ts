import { fatal, GitError } from '../primitives/errors.ts';
import { BlobHandles, type BlobHolder } from './blob-handles.ts';
import { IS_WEBKIT } from './browser-engine.ts';
import { DiskProbe } from './disk-probe.ts';
import { complete, noRoom, storageFailure, whenOpen } from './indexeddb.ts';
import { HEAD, TABLES, type Address, type Batch, type Database } from './records.ts';
import { RESERVE, writeWithinQuota, type Crowded } from './room.ts';
import { unshared } from './sealing.ts';
import { INLINE_BYTES } from './segments.ts';
import { storeDeleted, storeTooNew } from './store-errors.ts';

/** The version of the tables. The format of the records is in the head, so changing it needs no room. */
const DATABASE_VERSION = 1;
/** Browsers delete the files of removed Blobs on a timer. Chromium's takes two to five seconds. */
const FREEING_MS = 6000;

/** Records in IndexedDB, over a connection that is opened again whenever it was lost. */
export class IndexedDbDatabase implements Database, Crowded {
  /** Asks the other tabs to call `hearOfShortage`. */
  announceShortage = (): void => undefined;
  private connection: IDBDatabase | undefined;
  private wasOpen = false;
  /** What another tab did to the database since the last catch-up. */
  private fate: 'deleted' | 'upgraded' | undefined;
  private readonly handles = new BlobHandles();
  /** False if the reserve may be gone. */
  private sawReserve = false;
  /** WebKit's private windows store no Blobs. */
  private takesBlobs: boolean | undefined;

  private readonly probe: DiskProbe | undefined;
  /** When Blobs were last seen to be removed or given up. */
  private freedAt = -Infinity;

  constructor(private readonly name: string) {
    if (IS_WEBKIT) this.probe = new DiskProbe(name);
  }

  get isFreeing(): boolean {
    return performance.now() - this.freedAt < FREEING_MS;
  }

  get connected(): boolean {
    return this.connection !== undefined;
  }

  async readAfter(key: number): Promise<unknown[]> {
    if (this.connection === undefined) await this.connect();
    try {
      const range = IDBKeyRange.lowerBound(key, true);
      const { result } = await this.look((it) => it.objectStore('records').getAll(range));
      if (result.length > 1) this.probe?.forget();
      return result as unknown[];
    } catch (error) {
      if (!isLostFile(error)) throw error;
      const addresses = (await this.list()).filter((it) => it.table === 'records' && Number(it.key) > key);
      return this.read([...addresses, HEAD]);
    }
  }

  /** Chromium keeps a large value in a file of its own. If that is lost, the whole request fails. */
  async read(addresses: readonly Address[]): Promise<unknown[]> {
    try {
      const requests = await this.look((it) =>
        addresses.map(({ table, key }) => it.objectStore(table).get(key)),
      );
      return requests.map((request) => request.result as unknown);
    } catch (error) {
      if (!isLostFile(error)) throw error;
      if (addresses.length === 1) return [undefined];
      return (await Promise.all(addresses.map((address) => this.read([address])))).flat();
    }
  }

  async list(): Promise<Address[]> {
    const numbers = IDBKeyRange.upperBound(Infinity);
    const lists = await this.look((it) =>
      TABLES.map((table) => ({ table, request: it.objectStore(table).getAllKeys(numbers) })),
    );
    return lists.flatMap(({ table, request }) => request.result.map((key) => ({ table, key: Number(key) })));
  }

  write(batch: Batch): Promise<void> {
    return writeWithinQuota(this, batch);
  }

  async store(batch: Batch): Promise<void> {
    if (this.takesBlobs === false) return this.commit(await withoutBlobs(batch));
    if (!batch.makesRoom) await this.probe?.requireRoom(batch);
    const hasBlobs = batch.put.some(({ value }) => value.data instanceof Blob);
    try {
      await this.commit(batch);
      if (hasBlobs) this.takesBlobs = true;
      if (batch.makesRoom && batch.remove.length > 0) this.freedAt = performance.now();
    } catch (error) {
      if (!hasBlobs || !isRefusedBlob(error)) throw error;
      // WebKit says the same of a Blob that it cannot write, whatever the reason.
      if (this.takesBlobs) throw noRoom(error);
      await this.commit(await withoutBlobs(batch));
      this.takesBlobs = false;
    }
  }

  async hasReserve(): Promise<boolean> {
    const { table, key } = RESERVE;
    this.sawReserve ||= (await this.look((it) => it.objectStore(table).count(key))).result > 0;
    return this.sawReserve;
  }

  wrap(bytes: Uint8Array): Uint8Array | Blob {
    const isInline = bytes.length <= INLINE_BYTES || this.takesBlobs === false;
    return isInline ? unshared(bytes) : new Blob([bytes as Uint8Array<ArrayBuffer>]);
  }

  noteBlob(key: number, holder: BlobHolder): void {
    this.handles.note(key, holder);
  }

  releaseRemoved(): Promise<void> {
    this.announceShortage();
    return this.hearOfShortage();
  }

  async hearOfShortage(): Promise<void> {
    this.sawReserve = false;
    if (await this.handles.releaseRemoved(async () => (await this.list()).map(({ key }) => key))) {
      this.freedAt = performance.now();
    }
    // Firefox keeps every Blob that a connection has read until that closes.
    const old = this.connection;
    if (old === undefined) return;
    await this.connect();
    old.close();
  }

  close(): void {
    this.connection?.close();
    this.connection = undefined;
  }

  private commit({ put, remove }: Batch): Promise<void> {
    return this.attempt((connection) => {
      const transaction = connection.transaction(TABLES, 'readwrite', { durability: 'strict' });
      return complete(transaction, () => {
        for (const { table, key, value } of put) transaction.objectStore(table).put(value, key);
        for (const { table, key } of remove) transaction.objectStore(table).delete(key);
        // The transaction commits by itself. After `commit()`, Firefox and WebKit store the rest when a request fails.
      });
    });
  }

  private look<T>(ask: (transaction: IDBTransaction) => T): Promise<T> {
    return this.attempt((connection) => {
      const transaction = connection.transaction(TABLES, 'readonly');
      return complete(transaction, () => ask(transaction));
    });
  }

  private async attempt<T>(use: (connection: IDBDatabase) => Promise<T>): Promise<T> {
    try {
      if (this.connection === undefined) throw new DOMException('', 'InvalidStateError');
      return await use(this.connection);
    } catch (error) {
      const closedMeanwhile = this.connection === undefined;
      const failure = storageFailure(closedMeanwhile ? new DOMException('', 'InvalidStateError') : error);
      // These say nothing against the connection, and Firefox lets the one that met the quota clean up.
      if (failure.code === 'quota-exceeded' || isLostFile(failure) || isRefusedBlob(failure)) throw failure;
      this.close();
      this.reportFate();
      throw failure;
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
      const request = indexedDB.open(this.name, DATABASE_VERSION);
      request.onupgradeneeded = () => {
        for (const name of TABLES) request.result.createObjectStore(name);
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
    this.sawReserve = false;
    connection.onversionchange = ({ newVersion }) => {
      this.fate = newVersion === null ? 'deleted' : 'upgraded';
      this.close();
    };
    connection.onclose = () => {
      if (this.connection === connection) this.connection = undefined;
    };
  }
}

function causeOf(error: unknown): Partial<DOMException> {
  return (error instanceof GitError && error.cause) || {};
}

function isLostFile(error: unknown): boolean {
  return causeOf(error).name === 'NotReadableError';
}

function isRefusedBlob(error: unknown): boolean {
  const { name, message = '' } = causeOf(error);
  return name === 'DataCloneError' || (name === 'UnknownError' && message.includes('preparing Blob'));
}

async function withoutBlobs(batch: Batch): Promise<Batch> {
  const put = batch.put.map(async (item) => {
    const { data } = item.value;
    if (!(data instanceof Blob)) return item;
    return { ...item, value: { ...item.value, data: new Uint8Array(await data.arrayBuffer()) } };
  });
  return { ...batch, put: await Promise.all(put) };
}

function storeUpgraded(): Error {
  return fatal('store-upgraded', 'another tab has upgraded the store to a newer format', {
    hint: 'Reload the page to get the newer version of Switchyard.',
  });
}
