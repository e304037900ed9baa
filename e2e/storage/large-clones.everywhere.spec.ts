// A pack that is large enough to be stored as it arrives.
import { expect, openGitIn, runIn, test, type Tab } from '../browser/everywhere/harness.ts';
import { GitServer } from '../git-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';

const MIB = 1024 * 1024;
const PACK_BYTES = 36 * MIB;

let root: string;
let server: GitServer;
let url: string;

test.beforeAll(async () => {
  root = temporaryDirectory();
  sh(
    root,
    `git init -q app; cd app; git config core.compression 0; git config pack.window 0
    for n in $(seq ${PACK_BYTES / MIB}); do head -c ${MIB} /dev/urandom >file$n; done; save one; git repack -adq`,
  );
  server = await GitServer.start(root);
  url = `${server.url}/app/.git`;
});
test.afterAll(() => server.close());

const storeBytes = (tab: Tab) => tab.evaluate(async () => (await git.usage()).storeBytes);
const top = (tab: Tab) => tab.evaluate(() => git.fs.promises.readdir('/'));
const clone = (tab: Tab) =>
  tab.evaluate((url) => {
    self.controller = new AbortController();
    return git.clone({ url, dir: '/app', signal: self.controller.signal }).then(
      () => 'done',
      ({ code }) => code,
    );
  }, url);

test('a large clone is unseen until it is whole, and one that ends half-way leaves nothing', async ({
  openTab,
}) => {
  const watcher = await openTab();
  const dying = await openTab();
  await openGitIn(watcher);
  await openGitIn(dying);
  const storedSome = () => expect.poll(() => storeBytes(watcher), { timeout: 60_000 }).toBe(16 * MIB);

  server.options = { midPack: 'stall' };
  const aborted = clone(dying);
  await storedSome();
  await watcher.evaluate(() => git.fs.promises.mkdir('/meanwhile'));
  expect(await top(watcher)).toEqual(['meanwhile']);
  await dying.evaluate(() => self.controller.abort());
  expect([await aborted, await storeBytes(watcher)]).toEqual(['aborted', 0]);

  clone(dying).catch(() => undefined);
  await storedSome();
  await dying.close();
  await expect.poll(() => storeBytes(watcher)).toBe(0);

  server.options = {};
  expect(await clone(watcher)).toBe('done');
  await watcher.reload();
  await openGitIn(watcher);
  expect(await storeBytes(watcher)).toBeLessThan(PACK_BYTES + MIB);
  expect(await watcher.evaluate(async () => (await git.checkStore()).files)).toEqual([]);
  const files = ['file1', 'file17', 'file36'];
  expect(await runIn(watcher, '/app', 'hash-object', ...files)).toBe(
    sh(`${root}/app`, `git hash-object ${files.join(' ')}`),
  );
});

test('a large clone that does not fit says so, and one that fits once is not stored twice', async ({
  kind,
  ownBrowser,
}) => {
  test.skip(kind === 'webkit-private', 'a private window has no limit to set');
  test.skip(kind !== 'chromium' && !process.env.ROOM_EVERYWHERE, 'it needs a browser of its own');
  server.options = {};
  // Firefox gives one site a fifth of its room.
  const room = (PACK_BYTES + 22 * MIB) * (kind === 'firefox' ? 5 : 1);
  const tab = await (await ownBrowser({ room })).openTab();
  await openGitIn(tab);
  expect(await clone(tab)).toBe('done');
  const stored = await storeBytes(tab);
  const second = await tab.evaluate(
    (url) => git.clone({ url, dir: '/second' }).catch(({ code }) => code),
    url,
  );
  expect([second, await top(tab), await storeBytes(tab)]).toEqual(['quota-exceeded', ['app'], stored]);
  await tab.evaluate(() => git.fs.promises.writeFile('/app/note', 'There is room for this.'));
});
