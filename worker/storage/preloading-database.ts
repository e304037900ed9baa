import { IndexedDbDatabase } from './indexeddb-database.ts';
import type { Address } from './records.ts';

/**
 * For a page or a service worker. Commands read synchronously, and those threads cannot read a Blob so. Each Blob is
 * therefore read whole along with its record. What is written keeps its usual form, as workers may share the store.
 */
export class PreloadingDatabase extends IndexedDbDatabase {
  override async readAfter(key: number): Promise<unknown[]> {
    return Promise.all((await super.readAfter(key)).map(preloaded));
  }

  override async read(addresses: readonly Address[]): Promise<unknown[]> {
    return Promise.all((await super.read(addresses)).map(preloaded));
  }
}

async function preloaded(value: unknown): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (!('data' in value) || !(value.data instanceof Blob)) return value;
  try {
    return { ...value, data: new Uint8Array(await value.data.arrayBuffer()) };
  } catch {
    // The Blob stays, and fails only the commands that need its bytes.
    return value;
  }
}
