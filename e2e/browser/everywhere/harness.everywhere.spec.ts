// The other tests prove nothing unless the harness does what it says. These use no part of the library.
import { expect, test, type Tab } from './harness.ts';

/** Stores so many random bytes under a key, or only looks. Gives the keys, or the name of the error. */
function store(tab: Tab, record?: { key: number; bytes: number }) {
  return tab.evaluate(async (record) => {
    const opening = indexedDB.open('plain');
    opening.onupgradeneeded = () => opening.result.createObjectStore('records');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction('records', 'readwrite', { durability: 'strict' });
    if (record) {
      const noise = new Uint8Array(record.bytes);
      for (let at = 0; at < noise.length; at += 50_000)
        crypto.getRandomValues(noise.subarray(at, at + 50_000));
      transaction.objectStore('records').put(noise, record.key);
    }
    const keys = transaction.objectStore('records').getAllKeys();
    return new Promise((resolve) => {
      transaction.oncomplete = () => resolve(keys.result);
      transaction.onabort = () => resolve(transaction.error?.name);
    });
  }, record);
}

test('tabs are of the browser named, share storage, and follow links', async ({ kind, tab, openTab }) => {
  const agents = { chromium: /Chrome\//, firefox: /Firefox\//, webkit: /Version\/.* Safari/ };
  expect(await tab.evaluate('navigator.userAgent')).toMatch(agents[kind.replace('-private', '')]);
  const value = { bytes: Uint8Array.of(0, 255), nothing: undefined, list: [null, 'é'] };
  expect(await tab.evaluate((it) => it, value)).toStrictEqual(value);
  await expect(tab.evaluate(() => Promise.reject(new Error('on purpose')))).rejects.toThrow('on purpose');

  await store(tab, { key: 1, bytes: 10 });
  expect(await store(await openTab())).toEqual([1]);

  await tab.evaluate('self.mark = 1');
  await tab.follow();
  expect(await tab.evaluate('location.pathname')).toBe('/other.html');
  await tab.back();
  expect(await tab.evaluate('self.mark')).toBe(tab.restored ? 1 : undefined);
  // WebKit's back-forward cache is the one that keeps a page's locks, so tests must be able to reach it.
  if (kind.startsWith('webkit')) expect(tab.restored).toBe(true);
  await tab.reload();
  expect(await tab.evaluate('self.mark')).toBeUndefined();
});

test('a browser with little room refuses a write, and finds its profile after a kill', async ({
  kind,
  ownBrowser,
}) => {
  const isPrivate = kind === 'webkit-private';
  const browser = await ownBrowser(isPrivate ? {} : { room: 12_000_000 });
  const tab = await browser.openTab();
  expect(await store(tab, { key: 1, bytes: 1_000_000 })).toEqual([1]);
  if (!isPrivate) expect(await store(tab, { key: 2, bytes: 13_000_000 })).toMatch(/Error$/);
  const cutShort = expect(tab.evaluate(() => new Promise(() => undefined))).rejects.toThrow('closed');
  await browser.restart();
  await cutShort;
  expect(await store(await browser.openTab())).toEqual(isPrivate ? [] : [1]);
});
