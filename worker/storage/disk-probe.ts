import { complete, noRoom, whenOpen } from './indexeddb.ts';
import type { Batch } from './records.ts';

const MIB = 1024 * 1024;
/** Always left free, since on a full disk SQLite cannot even delete. */
const MARGIN_BYTES = MIB;
/** Proved beyond what a write needs, so that small writes share a proof. */
const AHEAD_BYTES = 2 * MIB;
const PROOF_LASTS_MS = 30_000;
/** What a transaction adds to the disk beside its records. */
const OVERHEAD_BYTES = 32 * 1024;

/**
 * WebKit copies a Blob into place after its transaction has committed, and says nothing if the disk is too full for
 * that. So there, a write goes ahead only after as many bytes have been written to a database that is then deleted.
 */
export class DiskProbe {
  private readonly name: string;
  private provedBytes = 0;
  private provedAt = 0;

  constructor(databaseName: string) {
    this.name = `switchyard-probe:${databaseName}`;
  }

  /** Call it when another tab has written. */
  forget(): void {
    this.provedBytes = 0;
  }

  async requireRoom({ put }: Batch): Promise<void> {
    let bytes = OVERHEAD_BYTES;
    for (const { json, data } of put.map(({ value }) => value)) {
      bytes += json.length + (data instanceof Blob ? data.size : (data?.length ?? 0));
    }
    if (this.provedBytes < bytes || performance.now() - this.provedAt > PROOF_LASTS_MS) {
      this.forget();
      await this.prove(bytes + AHEAD_BYTES);
    }
    this.provedBytes -= bytes;
  }

  private async prove(bytes: number): Promise<void> {
    let connection: IDBDatabase | undefined;
    try {
      const request = indexedDB.open(this.name);
      request.onupgradeneeded = () => request.result.createObjectStore('filler');
      connection = await whenOpen(request);
      const filler = new Uint8Array(MIB);
      const transaction = connection.transaction('filler', 'readwrite');
      await complete(transaction, () => {
        for (let at = 0; at < bytes + MARGIN_BYTES; at += MIB)
          transaction.objectStore('filler').put(filler, at);
      });
      this.provedBytes = bytes;
      this.provedAt = performance.now();
    } catch (error) {
      throw noRoom(error);
    } finally {
      connection?.close();
      await whenOpen(indexedDB.deleteDatabase(this.name)).catch(() => undefined);
    }
  }
}
