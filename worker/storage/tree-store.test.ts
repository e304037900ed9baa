import { describe, expect, test } from 'vitest';
import { Random } from '../../e2e/random/random.ts';
import { instanceOn, picture, pictureOf, type Picture } from '../../e2e/storage/picture.ts';
import { noise, TestDatabase } from '../../e2e/storage/test-database.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { blobReader } from '../repository/objects/blob-reader.ts';
import { encodeLoose } from '../repository/objects/write.ts';
import { hashObject } from '../repository/objects/oid.ts';
import { makeDirectories, readText, removeRecursively, writeText } from './files.ts';
import { HISTORY_LIMITS } from './history.ts';
import { MemoryDatabase, openMemoryStore } from './memory-store.ts';
import { emptyRoot } from './nodes.ts';
import { FORMAT_VERSION } from './records.ts';
import type { StoreChange } from './store.ts';
import { nodesBelow } from './tree-diff.ts';
import type { TreeStore } from './tree-store.ts';
import { TreeVolume } from './tree-volume.ts';
import { VolumeError } from './volume.ts';

/** A change that does the same to any volume with the same files. */
function randomChange(random: Random): (volume: TreeVolume) => void {
  const pathOf = () => `/${random.times(1, 3, () => random.pick(['a', 'b', 'c'])).join('/')}`;
  const path = pathOf();
  const other = pathOf();
  const share = random.next();
  const bytes = noise(random, random.pick([0, 10, 300, 5000, 70_000]));
  const write = (volume: TreeVolume, content: Uint8Array) => {
    makeDirectories(volume, path.slice(0, -2) || '/');
    volume.writeFile(path, content);
  };
  const splice = (volume: TreeVolume) => {
    const old = volume.readFile(path) ?? bytes;
    const at = Math.floor(old.length * share);
    write(volume, concatBytes([old.subarray(0, at), bytes.subarray(0, 40), old.subarray(at + 7)]));
  };
  const link = (volume: TreeVolume) => {
    write(volume, encodeLoose('blob', bytes));
    volume.link(
      other,
      { oid: hashObject('blob', bytes), sources: [volume.open(path) ?? expect.fail()] },
      0o666,
    );
  };
  const copy = (volume: TreeVolume) => {
    const node = volume.lstat(path);
    if (node?.type === 'file' && typeof node.data !== 'string') volume.put(other, node.data, undefined);
  };
  const change = random.pick<(volume: TreeVolume) => void>([
    (volume) => write(volume, bytes),
    (volume) => write(volume, bytes),
    splice,
    splice,
    link,
    copy,
    (volume) => volume.rename(path, other),
    (volume) => volume.rename(path, other),
    (volume) => removeRecursively(volume, path),
    (volume) => volume.symlink(other, path),
    (volume) => volume.chmod(path, 0o700),
  ]);
  return (volume) => {
    try {
      change(volume);
    } catch (error) {
      if (!(error instanceof VolumeError)) throw error;
    }
  };
}

const clearHistory = (store: TreeStore) => store.transact(({ history }) => history?.forget(history.entries));
const labelsOf = (store: TreeStore) =>
  store.transact(({ history }) => history?.entries.map((it) => it.label));

test('instances that take turns, fail and reopen hold what a volume that is never saved holds', async () => {
  for (let seed = 0; seed < Number(process.env.STORE_SEEDS ?? 12); seed++) {
    const random = new Random(seed);
    const database = new TestDatabase();
    const stores = random.times(3, 3, () => instanceOn(database));
    let model = new TreeVolume(emptyRoot(), { last: 0 }, blobReader);
    let expected: Picture = {};
    for (let step = 0; step < 200; step++) {
      if (random.chance(0.05)) stores[random.between(0, 2)] = instanceOn(database);
      const changes = random.times(1, 4, () => randomChange(random));
      const throws = random.chance(0.05);
      database.failNext = random.chance(0.05);
      const work = (volume: TreeVolume) => {
        for (const change of changes) change(volume);
        if (throws) throw new Error('the command failed');
      };
      const label = random.chance(0.3) ? 'a command' : undefined;
      const stored = await random
        .pick(stores)
        .transact(work, { label })
        .then(
          () => true,
          (error: Error) => {
            expect(error.message).toMatch(/^(told to fail|the command failed)$/);
            return false;
          },
        );
      database.failNext = false;
      if (stored) {
        work((model = model.fork()));
        expected = picture(model);
      }
      if (random.chance(0.05)) await clearHistory(random.pick(stores));
      if (random.chance(0.1)) await random.pick(stores).tidyUp();
      expect(await pictureOf(random.pick(stores)), `seed ${seed}, step ${step}`).toEqual(expected);
    }

    // Once nothing is left, no bytes are either.
    const last = random.pick(stores);
    await last.transact((volume) => ['/a', '/b', '/c'].forEach((path) => removeRecursively(volume, path)));
    await clearHistory(last);
    expect([database.bytes, database.changeCount, (await last.usage()).storeBytes]).toEqual([0, 0, 0]);
    await last.tidyUp();
    expect([database.recordsOf('page').length, database.recordCount]).toEqual([1, 1]);
  }
});

test('large directories, which are stored as edits, read the same in every instance', async () => {
  for (let seed = 0; seed < Number(process.env.STORE_SEEDS ?? 3); seed++) {
    const random = new Random(seed);
    const database = new TestDatabase();
    const stores = random.times(3, 3, () => instanceOn(database));
    const width = [30, 200, 900][seed % 3];
    const model = new Map<string, string>();
    for (let step = 0; step < 400; step++) {
      if (random.chance(0.05)) stores[random.between(0, 2)] = instanceOn(database);
      const count = step === 0 ? 2 * width : random.pick([1, 1, 1, 2, 20]);
      await random.pick(stores).transact((volume) => {
        for (let left = count; left > 0; left--) {
          const name = String(random.between(0, width));
          removeRecursively(volume, `/dir/${name}`);
          model.delete(name);
          if (random.chance(0.2)) continue;
          model.set(name, random.chance(0.1) ? `${name}/${step}` : name);
          writeText(volume, `/dir/${model.get(name)}`, `${model.get(name)}`);
        }
      });
      if (random.chance(0.1)) await random.pick(stores).tidyUp();
      if (!random.chance(0.1)) continue;
      const found = await random
        .pick(stores)
        .transact((volume) =>
          [...nodesBelow(volume.tree.snapshot())].flatMap(([path]) => readText(volume, path) ?? []),
        );
      expect(found.sort(), `seed ${seed}, step ${step}`).toEqual([...model.values()].sort());
    }
  }
});

describe('room', () => {
  test('a small change to a large file stores and keeps for undo only a little', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    let bytes = noise(new Random(1), 1_000_000);
    const change = (at: number) => {
      bytes = concatBytes([bytes.subarray(0, at), Uint8Array.of(1, 2, 3), bytes.subarray(at)]);
      return store.transact((volume) => volume.writeFile('/file', bytes), { label: 'edit' });
    };
    for (const at of [0, 1]) await change(at);
    const before = database.bytes;
    for (let count = 1; count <= 10; count++) await change(count * 90_001);
    expect(database.bytes - before).toBeLessThan(10 * 20_000);
    expect(
      await instanceOn(database).transact((it) => Buffer.compare(it.readFile('/file') ?? Buffer.of(), bytes)),
    ).toBe(0);
  });

  test('a transaction of a thousand changes leaves moving what it outdated for an idle moment', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    const fill = (volume: TreeVolume, text: string) => {
      for (let count = 0; count < 1000; count++) writeText(volume, `/many/${count}`, text);
    };
    await store.transact((volume) => {
      writeText(volume, '/kept/file', 'kept');
      fill(volume, 'old');
    });
    const [{ key }] = database.recordsOf('page');
    await store.transact((volume) => fill(volume, 'new'));
    expect(database.tables.records.has(key)).toBe(true);
    await store.tidyUp();
    expect(database.tables.records.has(key)).toBe(false);
    expect(await instanceOn(database).transact((volume) => readText(volume, '/kept/file'))).toBe('kept');
  });

  test('small files are not stored in the segment of a large one that comes with them', async () => {
    const database = new TestDatabase();
    await instanceOn(database).transact((volume) => {
      writeText(volume, '/HEAD', 'small');
      volume.writeFile('/index', noise(new Random(1), 100_000));
    });
    expect(database.recordsOf('segment').map(({ sizes }) => sizes)).toEqual([[100_000], [5]]);
  });

  test('thousands of small transactions leave few records', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    for (let count = 0; count < 2000; count++) {
      await store.transact((volume) => writeText(volume, `/${count % 256}/${count}`, `file ${count}`));
    }
    expect(database.recordCount).toBeLessThan(200);
    expect(await instanceOn(database).transact((volume) => readText(volume, '/7/7'))).toBe('file 7');
  });

  test('filling a directory file by file stores as much for the last files as for the first', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    const written: number[] = [];
    for (let count = 0; count < 4000; count++) {
      await store.transact((volume) => writeText(volume, `/dir/${count}`, ''));
      if (count % 1000 === 999) written.push(database.bytesWritten);
    }
    expect(written[3] - written[2]).toBeLessThan(1.5 * written[0]);
    expect(await instanceOn(database).transact((volume) => volume.list('/dir')?.size)).toBe(4000);
  });

  test('a removed directory leaves no byte in the segments that it shared', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    await store.transact((volume) => {
      writeText(volume, '/kept/file', 'k'.repeat(50_000));
      writeText(volume, '/gone/file', 'secret');
    });
    await store.transact((volume) => removeRecursively(volume, '/gone'));
    await store.close();
    expect(database.bytes).toBe(50_000);
    expect(await instanceOn(database).transact((it) => readText(it, '/kept/file'))).toBe('k'.repeat(50_000));
  });

  test('a transaction that only reads stores nothing', async () => {
    const database = new TestDatabase();
    const store = instanceOn(database);
    await store.transact((volume) => writeText(volume, '/file', 'text'));
    await store.transact((volume) => picture(volume), { label: 'status' });
    expect([database.writes, await labelsOf(store)]).toEqual([1, []]);
  });
});

describe('the history', () => {
  test('keeps the newest entries up to its count', async () => {
    const store = instanceOn(new TestDatabase());
    const labels = Array.from({ length: HISTORY_LIMITS.entries + 5 }, (_, count) => `command ${count}`);
    for (const label of labels)
      await store.transact((volume) => writeText(volume, '/file', label), { label });
    expect(await labelsOf(store)).toEqual(labels.slice(5));
  });

  test('keeps the newest entries up to its bytes', async () => {
    const store = instanceOn(new MemoryDatabase());
    const large = new Uint8Array(HISTORY_LIMITS.bytes * 0.4);
    for (const label of ['first', 'second', 'third']) {
      await store.transact((volume) => volume.writeFile('/large', large));
      await store.transact((volume) => volume.unlink('/large'), { label });
    }
    expect(await labelsOf(store)).toEqual(['second', 'third']);
    expect((await store.usage()).undoBytes).toBeLessThanOrEqual(HISTORY_LIMITS.bytes);
  });
});

test('a store that a newer version wrote is refused untouched', async () => {
  const database = new TestDatabase();
  await instanceOn(database).transact((volume) => writeText(volume, '/dir/file', 'text'));
  database.tables.records.set('head', { kind: 'head', format: FORMAT_VERSION + 1 });
  const attempt = instanceOn(database).transact((volume) => writeText(volume, '/other', ''));
  await expect(attempt).rejects.toMatchObject({ code: 'store-too-new' });
  expect(database.writes).toBe(1);
});

test('a promised blob keeps its id, its remote and its size, known or not', async () => {
  const database = new TestDatabase();
  const references = [
    { oid: 'a'.repeat(40), sources: [], promised: { remote: 'one', size: 0 } },
    { oid: 'b'.repeat(40), sources: [], promised: { remote: 'one', size: undefined } },
    { oid: 'c'.repeat(40), sources: [], promised: { remote: 'two', size: 7 } },
  ];
  await instanceOn(database).transact((volume) =>
    references.forEach((it, at) => volume.link(`/${at}`, it, 0o666)),
  );
  const read = (volume: TreeVolume) => references.map((_, at) => volume.lstat(`/${at}`));
  expect(await instanceOn(database).transact(read)).toMatchObject(references.map((data) => ({ data })));
});

test('side data is saved with the files, and is hidden from them, from watchers and from undo', async () => {
  const database = new TestDatabase();
  const store = instanceOn(database);
  const heard: StoreChange[] = [];
  store.watch((change) => heard.push(change));
  const note = (text: string) => (volume: TreeVolume) =>
    writeText(volume.side ?? expect.fail(), '/a/state', text);
  await store.transact(note('kept'), { label: 'note' });
  database.failNext = true;
  await expect(store.transact(note('dropped'))).rejects.toThrow('told to fail');
  const other = instanceOn(database);
  expect(await other.transact(({ side }) => side && readText(side, '/a/state'))).toBe('kept');
  expect([await pictureOf(other), await labelsOf(other), heard]).toEqual([{}, [], []]);
});

describe('turns', () => {
  test('an abort ends the wait for one, and later transactions still keep their order', async () => {
    const store = openMemoryStore(blobReader);
    const order: string[] = [];
    let finish = () => {};
    const first = store.transact(() =>
      new Promise<void>((done) => (finish = done)).then(() => order.push('first')),
    );
    const controller = new AbortController();
    const second = store.transact(() => order.push('second'), { signal: controller.signal });
    const third = store.transact(() => order.push('third'));
    await new Promise(setImmediate);
    controller.abort();
    await expect(second).rejects.toMatchObject({ code: 'aborted' });
    finish();
    await Promise.all([first, third]);
    expect(order).toEqual(['first', 'third']);
  });

  test('closing lets those that were asked for finish, and refuses later ones', async () => {
    const store = openMemoryStore(blobReader);
    const early = store.transact(() => 'done');
    const closing = store.close();
    await expect(store.transact(() => 'late')).rejects.toMatchObject({ code: 'closed' });
    expect(await Promise.all([early, closing])).toEqual(['done', undefined]);
  });

  test('the volume cannot be written to between them', async () => {
    const volume = await openMemoryStore(blobReader).transact((it) => it);
    expect(() => volume.mkdir('/late')).toThrow('outside a transaction');
  });

  test('a watcher hears of what was stored, and not of what was rolled back', async () => {
    const store = openMemoryStore(blobReader);
    const heard: StoreChange[] = [];
    store.watch((change) => heard.push(change));
    const failing = store.transact((volume) => ['/lost', '/lost'].forEach((path) => volume.mkdir(path)));
    await expect(failing).rejects.toThrow('EEXIST');
    await store.transact((volume) => writeText(volume, '/dir/file', ''));
    const paths = ['/dir', '/dir/file'];
    expect(heard).toEqual([{ paths, created: paths, changed: [], deleted: [], foreign: false }]);
  });
});
