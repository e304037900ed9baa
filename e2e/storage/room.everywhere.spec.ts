import { expect, openGitIn, runIn, test, type Tab } from '../browser/everywhere/harness.ts';
import { pictureIn } from './in-page.ts';
import { countOfFormat1, readFixture, restoreRecords } from './records-in-page.ts';

const ROOM = 30 * 1024 * 1024;

test.skip(({ kind }) => kind === 'webkit-private', 'a private window has no limit that can be set');

/** Writes a file of random bytes, and gives `resolved` or the error's code. */
function writeNoise(tab: Tab, path: string, size: number) {
  return tab.evaluate(
    ({ path, size }) => {
      const noise = new Uint8Array(size);
      for (let at = 0; at < size; at += 65_536) crypto.getRandomValues(noise.subarray(at, at + 65_536));
      return git.fs.promises.writeFile(path, noise).then(
        () => 'resolved',
        (error) => `${error.code}: ${error.message}`,
      );
    },
    { path, size },
  );
}

/** Writes ever smaller files until even the smallest is refused. */
async function fill(tab: Tab, prefix: string, sizes = [3_000_000, 300_000, 20_000]) {
  for (const size of sizes) {
    let outcome = 'resolved';
    for (let count = 0; outcome === 'resolved'; count++) {
      expect(count, 'the room never ran out').toBeLessThan(400);
      outcome = await writeNoise(tab, `${prefix}${size}-${count}`, size);
    }
    expect(outcome).toMatch(/^quota-exceeded/);
  }
}

test('a refused write leaves a whole store, and deleting then makes room', async ({ ownBrowser }) => {
  const browser = await ownBrowser({ room: ROOM });
  const tab = await browser.openTab();
  await openGitIn(tab);
  await runIn(tab, '/', 'init', '/app');
  await writeNoise(tab, '/app/kept', 100_000);
  await runIn(tab, '/app', 'add', '.');
  await runIn(tab, '/app', 'commit', '-m', 'one');
  await fill(tab, '/app/');
  const full = await pictureIn(tab);
  expect(await writeNoise(tab, '/app/kept', 3_000_000)).toMatch(/^quota-exceeded/);
  expect(await pictureIn(tab)).toEqual(full);

  // This tab stays open, and has read every file that is about to be removed.
  const witness = await browser.openTab();
  await openGitIn(witness);
  expect(await pictureIn(witness)).toEqual(full);

  await tab.evaluate(() => git.fs.promises.unlink('/app/3000000-0'));
  expect(await writeNoise(tab, '/app/again', 2_000_000)).toBe('resolved');

  await fill(tab, '/app/more-', [300_000, 20_000]);
  await runIn(tab, '/app', 'clean', '-fq');
  await runIn(tab, '/app', 'undo', '--clear');
  // How many fit differs: Firefox gives one site only a third of its room.
  const large = Object.keys(full).filter((path) => path.startsWith('app/3000000-'));
  expect(large.length).toBeGreaterThan(2);
  for (const path of large.slice(1)) expect(await writeNoise(tab, `/${path}`, 3_000_000)).toBe('resolved');
  const last = await pictureIn(tab);

  await browser.restart();
  const reopened = await browser.openTab();
  await openGitIn(reopened);
  expect(await pictureIn(reopened)).toEqual(last);
  expect(await reopened.evaluate(() => git.checkStore())).toEqual({
    files: [],
    commands: [],
    listingsLost: false,
  });
  await runIn(reopened, '/app', 'fsck');
});

test('a store of format 1 opens when there is no room, and is migrated once there is', async ({
  ownBrowser,
}) => {
  const { records, stored } = readFixture(1);
  const tab = await (await ownBrowser({ room: ROOM / 3 })).openTab();
  await restoreRecords(tab, records);
  await openGitIn(tab, { name: 'other' });
  await fill(tab, '/');
  await tab.evaluate(() => git.close());

  await openGitIn(tab);
  expect(await pictureIn(tab)).toEqual(stored);
  // The migration starts at the first idle moment, and is refused.
  await tab.evaluate(() => new Promise((done) => setTimeout(done, 600)));
  expect(await pictureIn(tab)).toEqual(stored);
  expect(await countOfFormat1(tab)).toBeGreaterThan(0);
  await tab.evaluate(() => git.close());

  await tab.evaluate(() => switchyard.deleteStore({ name: 'other' }));
  await openGitIn(tab);
  await expect.poll(() => countOfFormat1(tab)).toBe(0);
  expect(await pictureIn(tab)).toEqual(stored);
});
