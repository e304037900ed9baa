import * as fs from 'node:fs';
import type { Page } from '@playwright/test';
import { FORMAT_VERSION } from '../../worker/storage/records.ts';
import { expect, openGitIn, runIn, test } from '../browser/harness.ts';
import { pictureIn } from './in-page.ts';

// Each released format has a fixture, which is never written again. WRITE_FIXTURE=1 writes that of a new one.
const pathOf = (version: number) => `${import.meta.dirname}/../fixtures/store-${version}.json`;

/** Every record of every table, with bytes in base64. */
function dumpDatabase(tab: Page) {
  return tab.evaluate(async () => {
    const settled = <T>(request: IDBRequest<T>) =>
      new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
    const database = await settled(indexedDB.open('switchyard:test'));
    const records: { table: string; key: IDBValidKey | undefined; value: unknown }[] = [];
    for (const table of database.objectStoreNames) {
      const source = database.transaction(table).objectStore(table);
      const [keys, values] = await Promise.all([settled(source.getAllKeys()), settled(source.getAll())]);
      for (const [at, value] of values.entries()) {
        if (value.data) {
          const bytes = new Uint8Array(await new Blob([value.data]).arrayBuffer());
          const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
          value.data = { isBlob: value.data instanceof Blob, base64 };
        }
        records.push({ table, key: keys[at], value });
      }
    }
    return JSON.stringify(records);
  });
}

function restoreDatabase(tab: Page, version: number, json: string) {
  return tab.evaluate(
    ([version, json]) => {
      const opening = indexedDB.open('switchyard:test', version);
      opening.onupgradeneeded = () => {
        for (const { table, key, value } of JSON.parse(json)) {
          if (!opening.result.objectStoreNames.contains(table)) opening.result.createObjectStore(table);
          if (value.data) {
            const bytes = Uint8Array.from(atob(value.data.base64), (it) => it.charCodeAt(0));
            value.data = value.data.isBlob ? new Blob([bytes]) : bytes;
          }
          opening.transaction?.objectStore(table).put(value, key);
        }
      };
      return new Promise((done) => (opening.onsuccess = () => done(opening.result.close())));
    },
    [version, json] as const,
  );
}

if (process.env.WRITE_FIXTURE) {
  test('a store with every kind of record and node is written as the fixture', async ({ tab }) => {
    await openGitIn(tab);
    const write = (path: string, text: string) =>
      tab.evaluate((it) => git.fs.promises.writeFile(...it), [path, text] as const);
    const long = Array.from({ length: 11_000 }, (_, line) => `${line % 100} é\n`).join('');
    await runIn(tab, '/', 'init', '/app');
    await tab.evaluate(async () => {
      await git.fs.promises.mkdir('/app/dir/empty', { recursive: true });
      await git.fs.promises.writeFile('/app/dir/run.sh', 'echo\n', { mode: 0o755 });
      await git.fs.promises.symlink('dir/run.sh', '/app/link');
      await git.fs.promises.writeFile('/outside', '');
      await git.fs.promises.utimes('/outside', 1000, 2000);
    });
    for (const name of ['packed', 'loose']) {
      await write(`/app/${name}`, name);
      await runIn(tab, '/app', 'add', '.');
      await runIn(tab, '/app', 'commit', '-m', name);
      if (name === 'packed') await runIn(tab, '/app', 'gc');
    }
    await write('/large', long);
    for (const text of ['a', 'b', 'c']) await write('/chunked', long.slice(0, 9000) + text);
    await write('/app/packed', 'uncommitted');
    await write('/app/loose', 'uncommitted');
    const undone = await pictureIn(tab);
    await runIn(tab, '/app', 'reset', '--hard');
    await runIn(tab, '/app', 'tag', 'v1');
    const redone = await pictureIn(tab);
    await runIn(tab, '/app', 'undo');
    const fixture = {
      stored: await pictureIn(tab),
      undone,
      redone,
      records: JSON.parse(await dumpDatabase(tab)),
    };
    fs.writeFileSync(pathOf(FORMAT_VERSION), `${JSON.stringify(fixture)}\n`, { flag: 'wx' });
  });
}

for (let version = 1; version <= FORMAT_VERSION; version++) {
  test(`a store of format ${version} opens whole, with its history`, async ({ tab }) => {
    const { records, stored, undone, redone } = JSON.parse(fs.readFileSync(pathOf(version), 'utf8'));
    await restoreDatabase(tab, version, JSON.stringify(records));
    await openGitIn(tab);
    expect(await pictureIn(tab)).toEqual(stored);
    expect(await tab.evaluate(() => git.fs.promises.stat('/outside'))).toMatchObject({
      atimeMs: 1e6,
      mtimeMs: 2e6,
    });
    await runIn(tab, '/app', 'redo');
    expect(await pictureIn(tab)).toEqual(redone);
    for (let count = 0; count < 2; count++) await runIn(tab, '/app', 'undo');
    expect(await pictureIn(tab)).toEqual(undone);
    await runIn(tab, '/app', 'commit', '-am', 'more');
    await runIn(tab, '/app', 'fsck');
    expect(await runIn(tab, '/app', 'log', '--format=%s')).toBe('more\nloose\npacked\n');
  });
}
