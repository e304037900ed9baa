import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { exportZip } from '../../worker/commands/export.ts';
import { checkStore, repairStore } from '../../worker/commands/rescue.ts';
import { blobReader } from '../../worker/repository/objects/blob-reader.ts';
import type { Invocation } from '../../worker/repository/invocation.ts';
import { readText, writeText } from '../../worker/storage/files.ts';
import { bodiesOf } from '../../worker/storage/nodes.ts';
import { TABLES, type Sealed } from '../../worker/storage/records.ts';
import { unseal } from '../../worker/storage/sealing.ts';
import { nodesBelow } from '../../worker/storage/tree-diff.ts';
import type { TreeStore } from '../../worker/storage/tree-store.ts';
import type { TreeVolume } from '../../worker/storage/tree-volume.ts';
import { Random } from '../random/random.ts';
import { instanceOn, pictureOf } from './picture.ts';
import { noise, TestDatabase } from './test-database.ts';
import { readFixture } from './records-in-page.ts';
import { ObjectDirectory } from '../../worker/repository/objects/directory.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import * as fs from 'node:fs';
import { makeDirectories } from '../../worker/storage/files.ts';

const invocationOn = (volume: TreeVolume) =>
  ({ volume, cwd: '/', env: {}, progress() {}, warn() {} }) as unknown as Invocation;
const check = (store: TreeStore) => store.transact((it) => checkStore(invocationOn(it)), { rescue: 'check' });
const repair = (store: TreeStore) =>
  store.transact((it) => repairStore(invocationOn(it)), { rescue: 'repair', label: 'repair' });
const SOUND = { files: [], commands: [], listingsLost: false };

/** A fixture's store: a repository with loose and packed objects, references to both, and a history. */
function fixtureOf(format: number) {
  const database = new TestDatabase();
  for (const { table, key, value } of readFixture(format).records) {
    for (const field of ['data', 'json'].filter((it) => value[it])) {
      value[field] = new Uint8Array(Buffer.from(value[field].base64, 'base64'));
    }
    database.tables[table as 'records'].set(key, value);
  }
  return database;
}

/** What each file reads as through `git.fs`, or the code of its failure. */
async function readAll(store: TreeStore) {
  const paths = await store.transact((it) =>
    [...nodesBelow(it.tree.snapshot())].filter(([, { type }]) => type === 'file').map(([path]) => path),
  );
  const results = await store.callFs(paths.map((path) => ({ method: 'readFile', path })));
  const texts = results.map((it) =>
    it.ok ? Buffer.from(it.value as Uint8Array).toString('latin1') : it.code,
  );
  return Object.fromEntries(paths.map((path, at) => [path, texts[at]]));
}

/** The files that need bytes from a record. */
function heldBy(store: TreeStore, value: unknown) {
  const record = unseal(value);
  const ids = record?.kind === 'segment' ? record.ids : [];
  return store.transact((it) =>
    [...nodesBelow(it.tree.snapshot())]
      .filter(([, node]) => bodiesOf(node).some(({ chunks }) => chunks?.some(({ id }) => ids.includes(id))))
      .map(([path]) => path),
  );
}

const zeroed = (bytes: unknown) => (bytes instanceof Uint8Array ? new Uint8Array(bytes.length) : bytes);
const HARMS: Record<string, (value: Sealed) => unknown> = {
  removed: () => undefined,
  zeroed: (it) => ({ ...it, sum: 0, json: zeroed(it.json), data: zeroed(it.data) }),
  'zeroed in its bytes': (it) => (it.data ? { ...it, data: zeroed(it.data) } : 0),
  'cut short': (it) =>
    it.data ? { ...it, data: it.data.slice(0, -1) } : { ...it, json: it.json.slice(0, -1) },
};

describe.each(Object.entries(HARMS))('each record in turn, %s,', (_, harm) => {
  test('gives no wrong bytes, costs only its own files, and can be repaired', async () => {
    const whole = fixtureOf(2);
    const original = instanceOn(whole);
    const expected = await readAll(original);
    const labels = await original.transact(({ history }) => history?.entries.map(({ label }) => label));
    let filesLost = 0;
    for (const table of TABLES) {
      for (const [key, value] of whole.tables[table]) {
        const where = `${table} ${key}`;
        const database = whole.copy();
        const harmed = harm(value as Sealed);
        if (harmed === undefined) database.tables[table].delete(key);
        else database.tables[table].set(key, harmed);

        const store = instanceOn(database);
        const found = await readAll(store);
        const lost = Object.keys(found)
          .filter((path) => found[path] === 'EIO')
          .sort();
        expect(found, where).toEqual({
          ...expected,
          ...Object.fromEntries(lost.map((path) => [path, 'EIO'])),
        });
        expect(await heldBy(original, value), where).toEqual(expect.arrayContaining(lost));
        expect(await store.transact(({ history }) => history?.entries.map(({ label }) => label))).toEqual(
          labels,
        );
        filesLost += lost.length;

        const damage = await check(store);
        expect([damage.files, damage.commands.length], where).toEqual([lost, table === 'changes' ? 1 : 0]);
        expect(await repair(store), where).toEqual(damage);
        await store.transact((volume) => writeText(volume, '/later', 'work'));
        const reopened = instanceOn(database);
        expect(await check(reopened), where).toEqual(SOUND);
        // A repair gives a repository a HEAD again, and replaces a damaged pack and its index.
        const kept = Object.entries(expected).filter(
          ([path]) => !lost.includes(path) && !path.endsWith('.idx'),
        );
        expect(await readAll(reopened), where).toMatchObject({
          ...Object.fromEntries(kept),
          '/later': 'work',
        });
      }
    }
    expect(filesLost).toBeGreaterThan(10);
  }, 60_000);
});

test('a command that meets a damaged file fails with its name, even if it catches the error', async () => {
  const database = new TestDatabase();
  for (const name of ['a', 'b'])
    await instanceOn(database).transact((it) => writeText(it, `/dir/${name}`, name));
  database.tables.records.delete(database.recordsOf('segment')[0].key);
  const store = instanceOn(database);
  const careless = store.transact((volume) => {
    expect(() => readText(volume, '/dir/a')).toThrow();
    writeText(volume, '/dir/b', 'made without a');
  });
  await expect(careless).rejects.toMatchObject({ code: 'corrupt-store', paths: ['/dir/a'] });

  const exported = (damaged: 'refuse' | 'skip') =>
    store.transact((it) => exportZip(invocationOn(it), { dir: '/dir', damaged }));
  await expect(exported('refuse')).rejects.toMatchObject({ paths: ['/dir/a'] });
  const zip = unzipSync(new Uint8Array(await (await exported('skip')).arrayBuffer()));
  expect(zip).toEqual({ 'dir/': new Uint8Array(), 'dir/b': Uint8Array.of(98) });
});

test('one changed byte in a pack costs the objects near it, and a repair keeps the others', async () => {
  const directory = temporaryDirectory();
  const contents = Array.from({ length: 12 }, (_, seed) => noise(new Random(seed + 1), 40_000));
  contents.forEach((bytes, at) => fs.writeFileSync(`${directory}/${at}`, bytes));
  sh(directory, 'git init -q; git add .; git commit -qm noise; git gc -q');
  const database = new TestDatabase();
  await instanceOn(database).transact((volume) => {
    const packs = '/.git/objects/pack';
    makeDirectories(volume, packs);
    for (const name of fs
      .readdirSync(directory + packs)
      .toSorted()
      .filter((it) => /\.(idx|pack)$/.test(it))) {
      volume.writeFile(`${packs}/${name}`, new Uint8Array(fs.readFileSync(`${directory}${packs}/${name}`)));
    }
  });
  (database.recordsOf('segment')[0].data as Uint8Array)[250_000] ^= 1;

  const store = instanceOn(database);
  expect((await repair(store)).files).toEqual([expect.stringMatching(/\.pack$/)]);
  const saved = await store.transact((volume) => {
    const objects = new ObjectDirectory(volume, '/.git/objects');
    return objects.loose().map((oid) => blobReader.read(objects.locate(oid) ?? expect.fail()));
  });
  const found = contents.filter((bytes) => saved.some((it) => Buffer.compare(it, bytes) === 0));
  expect(found.length).toBeGreaterThanOrEqual(9);
  expect(found.length).toBeLessThan(12);
});

test('a page that is lost with its spare stops every call until a repair, which keeps the orphans', async () => {
  const database = new TestDatabase();
  const writer = instanceOn(database);
  await writer.transact((it) => writeText(it, '/top/inner/file', 'old'));
  await writer.transact((it) => writeText(it, '/top/inner/file', 'new'));
  const [first] = database.recordsOf('page');
  for (const key of [first.key, -first.key]) database.tables.records.delete(key);

  const store = instanceOn(database);
  await expect(readAll(store)).rejects.toMatchObject({ code: 'corrupt-store' });
  expect(await repair(store)).toEqual({ ...SOUND, listingsLost: true });
  const found = Object.entries(await readAll(instanceOn(database)));
  expect(found).toEqual([[expect.stringMatching(/^\/lost\+found\/\d+\/file$/), 'new']]);
});

test.each([1, 2])('a store of format %i that has no head at all keeps its files', async (format) => {
  const database = fixtureOf(format);
  for (const key of ['head', 0]) database.tables.records.delete(key);
  await instanceOn(database).transact((it) => writeText(it, '/new/file', ''));
  expect(await pictureOf(instanceOn(database))).toEqual({
    ...readFixture(format).stored,
    new: 'directory',
    'new/file': expect.any(String),
  });
});
