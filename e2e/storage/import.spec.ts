import type { Page } from '@playwright/test';
import { expect, openGitIn, runIn, test } from '../browser/harness.ts';
import { ISOMORPHIC_GIT_SCRIPTS, servePeers } from '../browser/peers.ts';
import { codeOf, pictureIn } from './in-page.ts';
import { serveOrigin } from './origin.ts';

/** What an app on isomorphic-git does: it clones, commits, stages, edits, and leaves a symlink and a script. */
const OLD_APP = `
  import http from '/modules/isomorphic-git/http/web/index.js';
  const isomorphic = self.git;
  self.useIsomorphicGit = async (url) => {
    const fs = new LightningFS('old-app');
    const shared = { fs, dir: '/app' };
    await isomorphic.clone({ ...shared, http, url });
    await fs.promises.writeFile('/app/committed', 'never pushed');
    await fs.promises.symlink('committed', '/app/link');
    await isomorphic.add({ ...shared, filepath: ['committed', 'link'] });
    const oid = await isomorphic.commit({ ...shared, message: 'local', author: { name: 'A', email: 'a@example.com' } });
    await fs.promises.writeFile('/app/staged', 'staged');
    await isomorphic.add({ ...shared, filepath: 'staged' });
    await fs.promises.writeFile('/app/shared', 'edited');
    await fs.promises.writeFile('/run.sh', new Uint8Array([0, 255]), { mode: 0o755 });
    self.git = { fs };
    return oid;
  };`;

/** Every record of the old app's database, as text. With `remove`, the record with that text is deleted first. */
function oldRecords(tab: Page, remove?: string) {
  return tab.evaluate(async (remove) => {
    const settled = <T>(request: IDBRequest<T>) =>
      new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
    const database = await settled(indexedDB.open('old-app'));
    const table = database.transaction('old-app_files', 'readwrite').objectStore('old-app_files');
    const [keys, values] = await Promise.all([settled(table.getAllKeys()), settled(table.getAll())]);
    const texts = values.map((value) =>
      JSON.stringify(value, (_, it) => {
        if (it instanceof Map) return [...it];
        return ArrayBuffer.isView(it) ? new TextDecoder('latin1').decode(it) : it;
      }),
    );
    const doomed = keys[texts.indexOf(JSON.stringify(remove))];
    if (doomed !== undefined) await settled(table.delete(doomed));
    database.close();
    return JSON.stringify([database.version, keys, texts]);
  }, remove);
}

test('a store that isomorphic-git left in LightningFS imports whole, and stays as it was', async ({
  site,
  openTab,
  tab,
}) => {
  const { server, url } = await serveOrigin();
  await servePeers(site);
  site.routes.set('/old.html', `${ISOMORPHIC_GIT_SCRIPTS}<script type="module">${OLD_APP}</script>`);
  const old = await openTab('/old.html');
  const commit = await old.evaluate(`useIsomorphicGit(${JSON.stringify(url)})`);
  const original = await pictureIn(old);

  // The old app is still open, and may not have saved its tree yet.
  await openGitIn(tab);
  const outcome = await tab.evaluate(() => git.importLightningFs({ name: 'old-app' }));
  expect(outcome).toMatchObject({ dir: '/', repositories: ['/app'], missing: [] });
  expect(await pictureIn(tab)).toEqual(original);
  expect(await runIn(tab, '/app', 'status', '-sb')).toBe(
    '## main...origin/main [ahead 1]\n M shared\nA  staged\n',
  );
  expect(await runIn(tab, '/app', 'rev-parse', 'HEAD')).toBe(`${commit}\n`);
  await runIn(tab, '/app', 'fsck');
  await runIn(tab, '/app', 'switch', 'topic');
  await runIn(tab, '/app', 'fetch');
  await server.close();

  const records = await oldRecords(tab);
  await tab.evaluate(() => git.importLightningFs({ name: 'old-app', from: '/app', dir: '/again' }));
  expect(await pictureIn(tab, '/again')).toEqual(await pictureIn(old, '/app'));
  await old.close();
  expect(await oldRecords(tab)).toBe(records);

  await oldRecords(tab, 'edited');
  const torn = await tab.evaluate(() => git.importLightningFs({ name: 'old-app', dir: '/torn' }));
  expect(torn.missing).toEqual(['app/shared']);
});

test('a LightningFS store that is not there is named, and not created', async ({ tab }) => {
  await openGitIn(tab);
  expect(await codeOf(tab, () => git.importLightningFs({ name: 'absent' }))).toBe('not-found');
  expect(await tab.evaluate(() => indexedDB.databases())).toEqual([{ name: 'switchyard:test', version: 1 }]);
});

test("a folder's handle is imported, its zip comes back the same, and deleting the store frees it", async ({
  tab,
}) => {
  await openGitIn(tab);
  await tab.evaluate(async () => {
    const folder = await navigator.storage.getDirectory();
    const inner = await folder.getDirectoryHandle('inner', { create: true });
    await folder.getDirectoryHandle('empty', { create: true });
    const writable = await (await inner.getFileHandle('file', { create: true })).createWritable();
    await writable.write('text');
    await writable.close();
    await git.importFolder({ dir: '/first', folder });
    await git.importZip({ dir: '/second', zip: await git.exportZip({ dir: '/first' }) });
  });
  expect(await tab.evaluate(() => git.fs.promises.readFile('/second/inner/file', 'utf8'))).toBe('text');
  expect(Object.keys(await pictureIn(tab, '/second'))).toEqual(['empty', 'inner', 'inner/file']);

  await tab.evaluate(() => git.close().then(() => switchyard.deleteStore({ name: 'test' })));
  expect(await tab.evaluate(() => indexedDB.databases())).toEqual([]);
});
