// Reads and writes a store's records behind its back, as the browser's own faults would.
import * as fs from 'node:fs';
import type { Tab } from '../browser/everywhere/harness.ts';

/** Bytes are `{ isBlob, base64 }`. */
export interface DumpedRecord {
  table: string;
  key: number | string;
  value: Record<string, unknown>;
}

export const fixturePath = (format: number) => `${import.meta.dirname}/../fixtures/store-${format}.json`;
export const readFixture = (format: number) => JSON.parse(fs.readFileSync(fixturePath(format), 'utf8'));

/** Every record of every table, but for the reserve, which holds nothing. */
export function dumpRecords(tab: Tab, name = 'test'): Promise<DumpedRecord[]> {
  return tab.evaluate(async (name) => {
    const settled = <T>(request: IDBRequest<T>) =>
      new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
    const database = await settled(indexedDB.open(`switchyard:${name}`));
    const transaction = database.transaction([...database.objectStoreNames]);
    const tables = await Promise.all(
      [...database.objectStoreNames].map((table) => {
        const source = transaction.objectStore(table);
        return Promise.all([table, settled(source.getAllKeys()), settled(source.getAll())]);
      }),
    );
    const records = tables
      .flatMap(([table, keys, values]) =>
        values.map((value, at) => ({ table, key: keys[at] as number | string, value })),
      )
      .filter(({ key }) => key !== 'reserve');
    for (const { value } of records) {
      for (const field of ['data', 'json'].filter((it) => value[it])) {
        const bytes = new Uint8Array(await new Blob([value[field]]).arrayBuffer());
        const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
        value[field] = { isBlob: value[field] instanceof Blob, base64 };
      }
    }
    database.close();
    return records;
  }, name);
}

/** Makes a store of records. Without `takesBlobs`, as in WebKit's private windows, all bytes go in as arrays. */
export function restoreRecords(tab: Tab, records: DumpedRecord[], { name = 'test', takesBlobs = true } = {}) {
  return tab.evaluate(
    async ({ name, json, takesBlobs }) => {
      const opening = indexedDB.open(`switchyard:${name}`, 1);
      opening.onupgradeneeded = () =>
        ['records', 'changes'].map((it) => opening.result.createObjectStore(it));
      await new Promise((done) => (opening.onsuccess = done));
      const transaction = opening.result.transaction(['records', 'changes'], 'readwrite', {
        durability: 'strict',
      });
      for (const { table, key, value } of JSON.parse(json)) {
        for (const field of ['data', 'json'].filter((it) => value[it])) {
          const bytes = Uint8Array.from(atob(value[field].base64), (it) => it.charCodeAt(0));
          value[field] = value[field].isBlob && takesBlobs ? new Blob([bytes]) : bytes;
        }
        transaction.objectStore(table).put(value, key);
      }
      await new Promise((done, fail) => {
        transaction.oncomplete = done;
        transaction.onabort = () => fail(transaction.error);
      });
      opening.result.close();
    },
    { name, json: JSON.stringify(records), takesBlobs },
  );
}

/** How many pages and segments are still of format 1, which alone shows a record's kind. */
export async function countOfFormat1(tab: Tab) {
  return (await dumpRecords(tab)).filter(({ value }) => value.kind === 'page' || value.kind === 'segment')
    .length;
}
