import * as fs from 'node:fs';
import { FORMAT_VERSION } from '../../worker/storage/records.ts';
import { expect, openGitIn, prependToWorker, runIn, test } from '../browser/everywhere/harness.ts';
import { pictureIn } from './in-page.ts';
import { countOfFormat1, dumpRecords, fixturePath, readFixture, restoreRecords } from './records-in-page.ts';

// Each released format has a fixture, which is never written again. WRITE_FIXTURE=1 writes that of a new one.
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
    await tab.evaluate(async () => {
      await git.fs.promises.mkdir('/wide');
      for (let name = 0; name < 20; name++) await git.fs.promises.writeFile(`/wide/${name}`, '');
      await git.fs.promises.unlink('/wide/3');
    });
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
      records: await dumpRecords(tab),
    };
    fs.writeFileSync(fixturePath(FORMAT_VERSION), `${JSON.stringify(fixture)}\n`, { flag: 'wx' });
  });
}

for (let version = 1; version <= FORMAT_VERSION; version++) {
  test(`a store of format ${version} opens whole, with its history`, async ({ tab, kind }) => {
    const { records, stored, undone, redone } = readFixture(version);
    await restoreRecords(tab, records, { takesBlobs: kind !== 'webkit-private' });
    await openGitIn(tab);
    expect(await pictureIn(tab)).toEqual(stored);
    expect(await tab.evaluate(() => git.fs.promises.stat('/outside'))).toMatchObject({
      atimeMs: 1e6,
      mtimeMs: 2e6,
    });
    await expect.poll(() => countOfFormat1(tab)).toBe(0);
    await tab.reload();
    await openGitIn(tab);
    expect(await pictureIn(tab)).toEqual(stored);
    await runIn(tab, '/app', 'redo');
    expect(await pictureIn(tab)).toEqual(redone);
    for (let count = 0; count < 2; count++) await runIn(tab, '/app', 'undo');
    expect(await pictureIn(tab)).toEqual(undone);
    await runIn(tab, '/app', 'commit', '-am', 'more');
    await runIn(tab, '/app', 'fsck');
    expect(await runIn(tab, '/app', 'log', '--format=%s')).toBe('more\nloose\npacked\n');
  });
}

test('a browser that is killed in the middle of the migration leaves a whole store', async ({
  ownBrowser,
  site,
  kind,
}) => {
  test.skip(kind === 'webkit-private', 'a private window forgets everything');
  const { records, stored, redone } = readFixture(1);
  const browser = await ownBrowser();
  const dying = await browser.openTab();
  await restoreRecords(dying, records);
  prependToWorker(site, () => {
    const remove = IDBObjectStore.prototype.delete;
    IDBObjectStore.prototype.delete = function (key) {
      const request = remove.call(this, key);
      // The new records are written by now, and the old ones are being removed.
      request.onsuccess = () => {
        const signal = new XMLHttpRequest();
        signal.open('GET', '/migrating', false);
        signal.send();
      };
      return request;
    };
  });
  // The signal gets no answer, which holds the transaction open.
  const migrating = new Promise((reached) => site.routes.set('/migrating', reached));
  await openGitIn(dying);
  await migrating;
  await browser.restart();

  site.routes.delete('/switchyard/worker.js');
  const tab = await browser.openTab();
  expect(await countOfFormat1(tab)).toBeGreaterThan(0);
  await openGitIn(tab);
  expect(await pictureIn(tab)).toEqual(stored);
  await expect.poll(() => countOfFormat1(tab)).toBe(0);
  await runIn(tab, '/app', 'redo');
  expect(await pictureIn(tab)).toEqual(redone);
});

test('a Blob that was zeroed costs its file and no other, and the store can be repaired', async ({
  tab,
  kind,
}) => {
  const { records, stored } = readFixture(FORMAT_VERSION);
  const { data } = records.find(({ value }) => value.data?.isBlob).value;
  data.base64 = Buffer.from(data.base64, 'base64').fill(0).toString('base64');
  await restoreRecords(tab, records, { takesBlobs: kind !== 'webkit-private' });
  await openGitIn(tab);
  await expect(tab.evaluate(() => git.fs.promises.readFile('/large'))).rejects.toMatchObject({ code: 'EIO' });
  expect(await tab.evaluate(() => git.repairStore())).toEqual({
    files: ['/large'],
    commands: [],
    listingsLost: false,
  });
  expect(await pictureIn(tab)).toEqual({ ...stored, large: undefined });
});
