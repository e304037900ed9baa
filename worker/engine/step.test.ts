import { expect, test } from 'vitest';
import { instanceOn, pictureOf } from '../../e2e/storage/picture.ts';
import { readText, removeRecursively, writeText } from '../storage/files.ts';
import { Fork } from '../storage/fork.ts';
import { MemoryDatabase } from '../storage/memory-store.ts';
import { Step } from './step.ts';

/** A step on one of two instances, over `/dir/file`. */
async function begun() {
  const database = new MemoryDatabase();
  const store = instanceOn(database);
  await store.transact((volume) => writeText(volume, '/dir/file', 'old'));
  const step = new Step(store, await store.transact((volume) => new Fork(volume)));
  return { store, step, other: instanceOn(database), reopened: () => instanceOn(database) };
}

const ACTS = {
  edit: (volume, text) => writeText(volume, '/dir/file', text),
  add: (volume, text) => writeText(volume, `/dir/${text}`, text),
  remove: (volume) => removeRecursively(volume, '/dir'),
  rename: (volume, text) => volume.rename('/dir', `/${text}`),
  replace: (volume, text) => {
    removeRecursively(volume, '/dir');
    writeText(volume, '/dir', text);
  },
};

test.each([
  ['edit', 'edit', ['/dir/file']],
  ['edit', 'remove', ['/dir/file']],
  ['edit', 'rename', ['/dir/file']],
  ['remove', 'edit', ['/dir/file']],
  ['rename', 'edit', ['/dir/file']],
  ['add', 'replace', ['/dir']],
  ['replace', 'add', ['/dir/theirs']],
])('%s on a fork fails against %s in another tab', async (ours, theirs, paths) => {
  const { step, other, reopened } = await begun();
  await step.transact((volume) => ACTS[ours](volume, 'ours'));
  await other.transact((volume) => ACTS[theirs](volume, 'theirs'));
  const before = await pictureOf(other);
  await expect(step.land({}, undefined)).rejects.toMatchObject({ code: 'changed-meanwhile', paths });
  expect(await pictureOf(reopened())).toEqual(before);
});

test.each([
  ['add', 'add', ['dir', 'dir/file', 'dir/ours', 'dir/theirs']],
  ['remove', 'add', ['dir', 'dir/theirs']],
  ['add', 'remove', ['dir', 'dir/ours']],
  ['rename', 'add', ['dir', 'dir/theirs', 'ours', 'ours/file']],
  ['remove', 'remove', []],
])('%s on a fork lands beside %s in another tab', async (ours, theirs, paths) => {
  const { step, other, reopened } = await begun();
  await step.transact((volume) => ACTS[ours](volume, 'ours'));
  await other.transact((volume) => ACTS[theirs](volume, 'theirs'));
  await step.land({}, undefined);
  expect(Object.keys(await pictureOf(reopened())).sort()).toEqual(paths);
});

test('a file from a fork is told apart from one that another tab wrote at the same count', async () => {
  const { store, step, other } = await begun();
  await step.transact((volume) => writeText(volume, '/ours', 'ours'));
  await other.transact((volume) => writeText(volume, '/theirs', 'mine'));
  await step.land({}, undefined);
  const heard = [];
  store.watch(({ paths }) => heard.push(...paths));
  await store.transact((volume) => volume.rename('/theirs', '/ours'));
  expect(heard.sort()).toEqual(['/ours', '/theirs']);
});

test('bytes that were freed meanwhile are stored again', async () => {
  const { store, step, other, reopened } = await begun();
  await other.transact((volume) => removeRecursively(volume, '/dir'));
  expect((await store.usage()).storeBytes).toBe(0);
  await step.callFs([{ method: 'cp', path: '/dir/file', to: '/copy' }]);
  await step.land({}, undefined);
  expect(await reopened().transact((volume) => readText(volume, '/copy'))).toBe('old');
});

test('a fork that has read a damaged file does not land, even if it went on without', async () => {
  const database = new MemoryDatabase();
  await instanceOn(database).transact((volume) => writeText(volume, '/damaged', 'bytes'));
  for (const record of database.tables.records.values()) record.data?.fill(0);
  const store = instanceOn(database);
  const step = new Step(store, await store.transact((volume) => new Fork(volume)));
  expect(() => readText(step.fork, '/damaged')).toThrow();
  writeText(step.fork, '/new', '');
  await expect(step.land({}, undefined)).rejects.toMatchObject({
    code: 'corrupt-store',
    paths: ['/damaged'],
  });
  expect(await store.transact((volume) => volume.lstat('/new'))).toBeUndefined();
});
