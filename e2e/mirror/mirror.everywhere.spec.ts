// The built package's mirror, on the browser's own directory handles and on a file system that lives in the page.
import * as fs from 'node:fs';
import { expect, openGitIn, prependToWorker, runIn, test, type Tab } from '../browser/everywhere/harness.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { Random } from '../random/random.ts';

const QUIET = { received: [], sent: [], conflicts: [], skipped: [] };

/** Opens git, and gives the page `folder`, with functions that use it as another program would. */
async function openFolderIn(tab: Tab) {
  await openGitIn(tab);
  await tab.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    self.folder = await root.getDirectoryHandle('project', { create: true });
    const parentOf = async (path) => {
      let directory = folder;
      for (const name of path.split('/').slice(0, -1))
        directory = await directory.getDirectoryHandle(name, { create: true });
      return directory;
    };
    self.outside = {
      async write(path, data) {
        const file = await (await parentOf(path)).getFileHandle(path.split('/').at(-1), { create: true });
        const stream = await file.createWritable();
        await stream.write(data);
        await stream.close();
      },
      remove: async (path) => (await parentOf(path)).removeEntry(path.split('/').at(-1)),
      /** Directories are null. */
      async all(directory = folder, prefix = '', found = {}) {
        for await (const [name, handle] of directory.entries()) {
          found[prefix + name] =
            handle.kind === 'file' ? new Uint8Array(await (await handle.getFile()).arrayBuffer()) : null;
          if (handle.kind === 'directory') await outside.all(handle, `${prefix}${name}/`, found);
        }
        return found;
      },
    };
  });
}

const start = (tab: Tab, options = {}) =>
  tab.evaluate((it) => git.mirror.start({ dir: '/app', folder, ...it }), options);
const sync = (tab: Tab) => tab.evaluate(() => git.mirror.sync({ dir: '/app' }));

/** Runs a script on a copy of the folder, and writes what it has changed back. */
async function native(tab: Tab, script: string) {
  const top = temporaryDirectory();
  const before = await tab.evaluate(() => outside.all());
  for (const [path, bytes] of Object.entries(before)) {
    if (bytes === null) fs.mkdirSync(`${top}/${path}`);
    else fs.writeFileSync(`${top}/${path}`, bytes);
  }
  const output = sh(top, script);
  const changed = fs
    .readdirSync(top, { recursive: true, encoding: 'utf8' })
    .filter((path) => fs.statSync(`${top}/${path}`).isFile())
    .map((path) => [path, new Uint8Array(fs.readFileSync(`${top}/${path}`))])
    .filter(([path, bytes]) => !before[path] || Buffer.compare(before[path], bytes) !== 0);
  const removed = Object.keys(before).filter((path) => !fs.existsSync(`${top}/${path}`));
  await tab.evaluate(
    async ({ changed, removed }) => {
      for (const path of removed.reverse()) await outside.remove(path);
      for (const [path, bytes] of changed) await outside.write(path, bytes);
    },
    { changed, removed },
  );
  return output;
}

test.describe('on a directory handle', () => {
  test.beforeEach(({ kind }) => test.skip(kind.startsWith('webkit'), 'WebKitGTK has no directory handles'));

  test('native git and the browser find the commits of each other, across a reload', async ({ tab }) => {
    await openFolderIn(tab);
    await native(tab, 'git init -q; put .gitignore big; put big/x x; commit one a dir/b');
    expect(await start(tab)).toMatchObject({ ...QUIET, received: ['.git', '.gitignore', 'a', 'dir/b'] });
    await tab.evaluate(() => outside.write('a', 'two\n'));
    await runIn(tab, '/app', 'mv', 'dir', 'moved');
    await runIn(tab, '/app', 'commit', '-am', 'two');
    await runIn(tab, '/app', 'gc');
    expect(await sync(tab)).toMatchObject({ conflicts: [], skipped: [] });

    await tab.reload();
    await openFolderIn(tab);
    const script = 'git fsck; git status --porcelain; git log --format=%s; ls; git rm -q a; commit three c';
    expect(await native(tab, script)).toBe('two\none\na\nbig\nmoved\n');
    expect(await start(tab)).toMatchObject({ ...QUIET, received: ['.git', 'a', 'c'] });
    expect(await runIn(tab, '/app', 'status', '--porcelain')).toBe('');
    expect(await runIn(tab, '/app', 'log', '--format=%s')).toBe('three\ntwo\none\n');

    const code = await tab.evaluate(async () => {
      await (await navigator.storage.getDirectory()).removeEntry('project', { recursive: true });
      return git
        .repo('/app')
        .status()
        .catch((error) => error.code);
    });
    expect(code).toBe('folder-unavailable');
  });

  test('a tab that is left in the middle of sending is followed by one that finishes', async ({ tab }) => {
    await openFolderIn(tab);
    await start(tab, { syncOn: [] });
    await tab.evaluate(async () => {
      const repo = await git.init({ dir: '/app' });
      await Promise.all(
        Array.from({ length: 60 }, (_, at) => git.fs.promises.writeFile(`/app/${at}`, `${at}\n`)),
      );
      await repo.add({ paths: ['.'] });
      await repo.commit({ message: 'one' });
      await new Promise((onProgress) => git.mirror.sync({ dir: '/app', onProgress }));
    });
    await tab.reload();
    await openFolderIn(tab);
    expect(await start(tab)).toMatchObject({
      received: [],
      sent: expect.arrayContaining(['.git']),
      conflicts: [],
    });
    await expect.poll(() => sync(tab)).toMatchObject(QUIET);
    const leftovers = 'find . -name "*.tmp" -o -name "*.lock"';
    expect(await native(tab, `git fsck; git status --porcelain; git log --format=%s; ${leftovers}`)).toBe(
      'one\n',
    );
  });

  test('two tabs on one folder do not fight, and random edits on both sides lose nothing', async ({
    tab,
    openTab,
  }) => {
    const tabs = [tab, await openTab()];
    for (const each of tabs) await openFolderIn(each);
    await tab.evaluate(() => outside.write('untouched', 'always'));
    await Promise.all(tabs.map((each) => start(each)));
    const writeIn = {
      store: (each, edit) =>
        each.evaluate(([path, text]) => git.fs.promises.writeFile(`/app/${path}`, text), edit),
      folder: (each, edit) => each.evaluate(([path, text]) => outside.write(path, text), edit),
    };

    // Each side writes files of its own, so any conflict would be one that the tabs have made.
    const random = new Random(1);
    const wanted = { untouched: 'always' };
    for (let step = 10; step < 40; step++) {
      const side = random.pick(['store', 'folder']);
      const path = `${side}-${random.between(1, 4)}`;
      wanted[path] = `${step}`;
      await writeIn[side](random.pick(tabs), [path, wanted[path]]);
      if (!random.chance(0.3)) continue;
      for (const { conflicts } of await Promise.all(tabs.map(sync))) expect(conflicts).toEqual([]);
    }
    await sync(tab);
    for (const each of tabs) expect(await sync(each)).toMatchObject(QUIET);
    const found = await tab.evaluate(async () => {
      const inFolder = Object.entries(await outside.all()).map(([path, bytes]) => [
        path,
        new TextDecoder().decode(bytes),
      ]);
      const read = async (name) => [name, await git.fs.promises.readFile(`/app/${name}`, 'utf8')];
      return [inFolder, await Promise.all((await git.fs.promises.readdir('/app')).map(read))].map(
        Object.fromEntries,
      );
    });
    expect(found).toEqual([wanted, wanted]);
  });

  test('a handle without permission is refused', async ({ tab, site }) => {
    prependToWorker(site, () => void (FileSystemHandle.prototype.queryPermission = async () => 'prompt'));
    await openFolderIn(tab);
    await expect(start(tab)).rejects.toMatchObject({ code: 'folder-denied' });
  });

  test("the browser's events bring a change in", async ({ tab, kind }) => {
    await openFolderIn(tab);
    const received = await tab.evaluate(async (hasObserver) => {
      let heard;
      await git.mirror.start({ dir: '/app', folder, onSync: (outcome) => heard?.(outcome) });
      await new Promise((resolve) => setTimeout(resolve, 200));
      const outcome = new Promise((resolve) => (heard = (it) => it.received.length > 0 && resolve(it)));
      await outside.write('a', 'text');
      if (!hasObserver) dispatchEvent(new Event('focus'));
      return (await outcome).received;
    }, kind === 'chromium');
    expect(received).toEqual(['a']);
  });
});

test("a mirror on the page's own file system outlives its worker", async ({ tab }) => {
  await tab.evaluate(async () => {
    self.host = (await switchyard.openGit({ storage: 'memory' })).fs.promises;
    self.workers = [];
    const createWorker = (url, options) => workers[workers.push(new Worker(url, options)) - 1];
    self.git = await switchyard.openGit({
      name: 'test',
      user: { name: 'A', email: 'a@example.com' },
      createWorker,
    });
    await host.mkdir('/project');
    await host.writeFile('/project/a', 'one\n');
    await git.mirror.start({ dir: '/app', fs: host, path: '/project' });
    await git.run(['init', '-b', 'main', '/app']);
    workers[0].terminate();
    await host.writeFile('/project/a', 'two\n');
  });
  await expect.poll(() => tab.evaluate(() => workers.length)).toBe(2);
  await runIn(tab, '/app', 'add', 'a');
  await runIn(tab, '/app', 'commit', '-m', 'one');
  expect(await runIn(tab, '/app', 'show', 'HEAD:a')).toBe('two\n');
  await sync(tab);
  expect(await tab.evaluate(() => host.readFile('/project/.git/refs/heads/main', 'utf8'))).toBe(
    await runIn(tab, '/app', 'rev-parse', 'HEAD'),
  );
});
