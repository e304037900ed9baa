import type { Page } from '@playwright/test';
import { expect, openGitIn, runIn, test } from '../browser/harness.ts';
import { codeOf, pictureIn, workerOf } from './in-page.ts';

declare global {
  /** In the worker: how many writes succeed before one fails, and how it fails. */
  var fault: { after: number; how: 'abort' | 'throw' | 'close' } | undefined;
}

/** A repository with two branches. One file is large enough to be kept as a Blob. */
async function withRepository(tab: Page) {
  await openGitIn(tab);
  await runIn(tab, '/', 'init', '/app');
  for (const branch of ['main', 'topic']) {
    await runIn(tab, '/app', 'switch', '-c', branch);
    await tab.evaluate(async (text) => {
      await git.fs.promises.writeFile('/app/small', text);
      await git.fs.promises.writeFile('/app/large', crypto.getRandomValues(new Uint8Array(65_000)));
    }, branch);
    await runIn(tab, '/app', 'add', '.');
    await runIn(tab, '/app', 'commit', '-m', branch);
  }
}

/** Makes the worker's IndexedDB obey the global `fault`. */
function installFaults() {
  for (const method of ['put', 'delete'] as const) {
    const original = IDBObjectStore.prototype[method] as (...args: unknown[]) => IDBRequest;
    IDBObjectStore.prototype[method] = function (this: IDBObjectStore, ...args: unknown[]) {
      const how = globalThis.fault?.after === 0 ? globalThis.fault.how : undefined;
      if (globalThis.fault) globalThis.fault.after--;
      if (how === 'throw') throw new DOMException('told to fail', 'DataError');
      const request = original.apply(this, args);
      if (how === 'close') this.transaction.db.close();
      if (how !== undefined) this.transaction.abort();
      return request;
    };
  }
}

const CALLS = {
  switch: () => git.repo('/app').switch({ branch: 'main', localChanges: 'discard' }),
  commit: () => git.run(['commit', '-am', 'more'], { cwd: '/app' }),
  undo: () => git.repo('/app').undo(),
  'fs write': () => git.fs.promises.writeFile('/app/large', new Uint8Array(100_000)),
};

for (const how of ['abort', 'throw', 'close'] as const) {
  test(`a failure (${how}) at each write in turn leaves the old state, and the next call succeeds`, async ({
    tab,
    openTab,
  }) => {
    await withRepository(tab);
    const witness = await openTab();
    await openGitIn(witness);
    await workerOf(tab).evaluate(installFaults);
    for (const [name, call] of Object.entries(CALLS)) {
      if (name !== 'undo') await tab.evaluate((text) => git.fs.promises.writeFile('/app/small', text), name);
      const before = await pictureIn(tab);
      let after = 0;
      for (; ; after++) {
        await workerOf(tab).evaluate((it) => void (globalThis.fault = it), { after, how });
        const code = await codeOf(tab, call);
        if (code === 'resolved') break;
        expect(code, `${name}, write ${after}`).toBe('transaction-aborted');
        expect(await pictureIn(tab), `${name}, write ${after}`).toEqual(before);
        expect(await pictureIn(witness), `${name}, write ${after}`).toEqual(before);
      }
      await workerOf(tab).evaluate(() => (globalThis.fault = undefined));
      expect(after).toBeGreaterThan(2);
      expect(await pictureIn(witness)).not.toEqual(before);
      expect(await pictureIn(witness)).toEqual(await pictureIn(tab));
    }
  });
}

test('a real quota refuses a write and a commit whole, and room that is freed can be used', async ({
  tab,
  site,
  openTab,
}) => {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Storage.overrideQuotaForOrigin', { origin: site.url, quotaSize: 4_000_000 });
  await withRepository(tab);
  await tab.evaluate(async () => {
    const noise = new Uint8Array(2_500_000);
    for (let at = 0; at < noise.length; at += 50_000) crypto.getRandomValues(noise.subarray(at, at + 50_000));
    await git.fs.promises.writeFile('/app/large', noise);
  });
  const before = await pictureIn(tab);
  expect(await tab.evaluate(async () => (await git.usage()).storeBytes)).toBeGreaterThan(2_500_000);

  expect(await codeOf(tab, () => git.run(['commit', '-am', 'too much'], { cwd: '/app' }))).toBe(
    'quota-exceeded',
  );
  expect(await codeOf(tab, () => git.fs.promises.writeFile('/more', new Uint8Array(5e6)))).toBe(
    'quota-exceeded',
  );
  expect(await pictureIn(tab)).toEqual(before);
  const other = await openTab();
  await openGitIn(other);
  expect(await pictureIn(other)).toEqual(before);

  await tab.evaluate(() => git.fs.promises.unlink('/app/large'));
  await runIn(tab, '/app', 'commit', '-am', 'less');
  await session.send('Storage.overrideQuotaForOrigin', { origin: site.url });
});

test('a lost connection fails one call, and the next connects again', async ({ tab }) => {
  await withRepository(tab);
  const before = await pictureIn(tab);
  await workerOf(tab).evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      IDBDatabase.prototype.transaction = transaction;
      this.close();
      return transaction.apply(this, args);
    };
  });
  expect(await codeOf(tab, CALLS.switch)).toBe('storage-disconnected');
  expect(await pictureIn(tab)).toEqual(before);
  expect(await codeOf(tab, CALLS.switch)).toBe('resolved');
});

test('a stored file that cannot be read fails a line with its own code, and is not taken for damage', async ({
  tab,
  openTab,
}) => {
  await withRepository(tab);
  const fresh = await openTab();
  await openGitIn(fresh);
  await workerOf(fresh).evaluate(() => {
    const { slice } = Blob.prototype;
    Blob.prototype.slice = () => {
      Blob.prototype.slice = slice;
      throw new DOMException('told to fail', 'NotReadableError');
    };
  });
  const read = () => git.run(['cat-file', 'blob', 'main:large'], { cwd: '/app' });
  expect([await codeOf(fresh, read), await codeOf(fresh, read)]).toEqual([
    'storage-disconnected',
    'resolved',
  ]);
});

test('a store that another tab deletes, or the user clears, is reported once and starts empty', async ({
  tab,
  openTab,
  site,
}) => {
  const other = await openTab();
  const session = await tab.context().newCDPSession(other);
  await openGitIn(tab);
  for (const remove of [
    () => other.evaluate(() => switchyard.deleteStore({ name: 'test' })),
    () => session.send('Storage.clearDataForOrigin', { origin: site.url, storageTypes: 'indexeddb' }),
  ]) {
    await tab.evaluate(() => git.fs.promises.writeFile('/file', 'text'));
    await remove();
    expect(await codeOf(tab, () => git.fs.promises.writeFile('/late', ''))).toBe('store-deleted');
    expect(await pictureIn(tab)).toEqual({});
  }
});

test('a store that a newer version has upgraded is refused untouched', async ({ tab, openTab }) => {
  await openGitIn(tab);
  await tab.evaluate(() => git.fs.promises.writeFile('/file', 'text'));
  const newer = await openTab();
  const keysAsVersion2 = () =>
    newer.evaluate(
      () =>
        new Promise((resolve) => {
          const opening = indexedDB.open('switchyard:test', 2);
          opening.onsuccess = () => {
            const keys = opening.result.transaction('records').objectStore('records').getAllKeys();
            keys.onsuccess = () => resolve(keys.result);
          };
        }),
    );
  const keys = await keysAsVersion2();
  const write = () => git.fs.promises.writeFile('/file', 'other');
  expect([await codeOf(tab, write), await codeOf(tab, write)]).toEqual(['store-upgraded', 'store-upgraded']);
  expect(await codeOf(newer, () => switchyard.openGit({ name: 'test' }))).toBe('store-too-new');
  expect(await keysAsVersion2()).toEqual(keys);
});

test('a worker that dies in a command fails it, and the next call finds the old state', async ({ tab }) => {
  await withRepository(tab);
  const before = await pictureIn(tab);
  await workerOf(tab).evaluate(() => {
    IDBObjectStore.prototype.delete = function (): never {
      this.transaction.abort();
      self.close();
      throw new Error('the worker has ended');
    };
  });
  expect(await codeOf(tab, CALLS.switch)).toBe('worker-failed');
  expect(await pictureIn(tab)).toEqual(before);
});

test('a wasm that cannot be downloaded, or that traps, fails one command', async ({ tab, site }) => {
  await withRepository(tab);
  await tab.evaluate(() => git.fs.promises.writeFile('/app/small', 'edited'));
  await tab.evaluate(() => git.close());
  await openGitIn(tab, { wasmUrl: '/flaky.wasm' });
  const before = await pictureIn(tab);
  const merging = () => git.repo('/app').switch({ branch: 'main', localChanges: 'merge' });
  expect(await codeOf(tab, merging)).toBe('wasm-unavailable');

  site.routes.set('/flaky.wasm', (_, response) =>
    response.writeHead(302, { location: '/switchyard/lg2.wasm' }).end(),
  );
  await workerOf(tab).evaluate(() => {
    const { Instance } = WebAssembly;
    const trap = () => {
      throw new WebAssembly.RuntimeError('unreachable');
    };
    WebAssembly.Instance = new Proxy(Instance, {
      construct(_, [module, imports]) {
        WebAssembly.Instance = Instance;
        const all = Object.entries(new Instance(module, imports).exports);
        return {
          exports: Object.fromEntries(all.map(([name, it]) => [name, /^git_merge/.test(name) ? trap : it])),
        };
      },
    });
  });
  expect(await codeOf(tab, merging)).toBe('wasm-crashed');
  expect(await pictureIn(tab)).toEqual(before);
  expect(await codeOf(tab, merging)).toBe('resolved');
});

test('in a sandboxed frame the error names the memory store, which works', async ({ site, openTab }) => {
  site.headers['access-control-allow-origin'] = '*';
  site.routes.set('/outer.html', '<iframe sandbox="allow-scripts" src="/"></iframe>');
  const [, frame] = (await openTab('/outer.html')).frames();
  const outcome = await frame?.evaluate(async () => {
    const { code, hint } = await switchyard.openGit().catch((error) => error);
    const inMemory = await switchyard.openGit({ storage: 'memory' });
    return { code, hint, dir: (await inMemory.init({ dir: '/app' })).dir };
  });
  expect(outcome).toEqual({
    code: 'storage-unavailable',
    hint: expect.stringContaining("storage: 'memory'"),
    dir: '/app',
  });
});
