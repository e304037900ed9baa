// Hosts that are odd, fail, or change under the mirror's hands.
import * as fs from 'node:fs';
import { memfs } from 'memfs';
import { expect, test, vi } from 'vitest';
import { openEmpty } from '../oracle/imported.ts';
import { diskWith, failure, filesIn, mirrored } from './mirrored.ts';

const ONE = 'git init -q -b main; commit one a dir/b';
const WRITES = ['writeFile', 'rename', 'mkdir', 'unlink', 'rmdir'];

/** A disk that calls `host.before(method, path)` ahead of each call. */
function watchedDisk() {
  const host = { before: (_method, _path) => undefined, fs: diskWith() };
  for (const method of [...WRITES, 'readdir', 'readFile', 'lstat']) {
    host.fs[method] = async (path, ...rest) => {
      await host.before(method, path);
      return fs.promises[method](path, ...rest);
    };
  }
  return host;
}

test('an edit of the same size within one tick of the clock comes in, and is not overwritten', async () => {
  const tick = Date.now() + 60_000;
  const lstat = async (path) =>
    Object.assign(await fs.promises.lstat(path), { mtimeMs: tick, ctimeMs: tick, ino: 1 });
  const { native, read, write, sync } = await mirrored('echo 1 >a', { fs: diskWith({ lstat }) });
  native('echo 2 >a');
  await sync();
  expect(await read('a')).toBe('2\n');
  native('echo 3 >a');
  await write('a', '4\n');
  expect((await sync()).conflicts).toMatchObject([{ path: 'a' }]);
});

test('a sync reads no file whose stamp is old and unchanged', async () => {
  const host = watchedDisk();
  const { sync } = await mirrored(`${ONE}; find . -type f -exec touch -d 2020-01-01 {} +`, { fs: host.fs });
  const methods = new Set();
  host.before = (method) => void methods.add(method);
  await sync();
  expect([...methods].sort()).toEqual(['lstat', 'readdir']);
});

test('an edit in the folder that comes while the new version is being written is a conflict', async () => {
  const host = watchedDisk();
  const { top, native, write, sync } = await mirrored('echo 1 >a', { fs: host.fs });
  await write('a', 'store\n');
  host.before = (method) => method === 'writeFile' && fs.writeFileSync(`${top}/a`, 'late\n');
  expect(await sync()).toMatchObject({ sent: [], conflicts: [{ path: 'a' }] });
  expect(native('cat a; ls -A')).toBe('late\na\n');
});

test('an edit in the store that comes while the folder is being read is a conflict', async () => {
  const host = watchedDisk();
  const { native, read, write, sync } = await mirrored('echo 1 >a', { fs: host.fs });
  native('echo folder >a');
  host.before = (method) => method === 'readFile' && write('a', 'late\n');
  expect(await sync()).toMatchObject({ received: [], conflicts: [{ path: 'a' }] });
  expect(await read('a')).toBe('late\n');
});

test('a native commit that comes just before the locks are taken is not overwritten', async () => {
  const host = watchedDisk();
  const { native, out, sync } = await mirrored(ONE, { fs: host.fs });
  await out('commit --allow-empty -m ours');
  host.before = (method) => {
    if (method !== 'writeFile') return;
    host.before = () => undefined;
    native('git commit -q --allow-empty -m theirs');
  };
  expect((await sync()).conflicts).toMatchObject([{ path: '.git' }]);
  expect(native('git log --format=%s; find .git -name "*.lock"')).toBe('theirs\none\n');
});

test("git's lock holds the repository back, and the mirror goes on by itself when it is gone", async () => {
  const { native, out, sync } = await mirrored(ONE, { syncOn: ['store-change'] });
  native('touch .git/index.lock');
  await out('commit --allow-empty -m two');
  expect((await sync()).skipped).toMatchObject([{ path: '.git/index.lock', reason: 'locked' }]);
  expect(native('git log --format=%s; rm .git/index.lock')).toBe('one\n');
  await vi.waitFor(() => expect(native('git log --format=%s')).toBe('two\none\n'), 20_000);
});

test('a sync that is cut off at any write leaves a folder that git can read, and the next one finishes', async () => {
  const host = watchedDisk();
  const { native, out, write, sync, start, stop } = await mirrored(ONE, { fs: host.fs });
  for (let round = 0, isCut = true; isCut; round++) {
    await write('a', `${round}\n`);
    await out(`commit -am ${round}`);
    let writes = 0;
    // From this write on nothing reaches the folder, as when the tab has closed. So nothing is cleared away.
    host.before = (method) => {
      if (WRITES.includes(method) && ++writes > 2 * round) throw failure('EIO');
    };
    await sync().catch((error) => expect(error.code).toBe('folder-unavailable'));
    isCut = writes > 2 * round;
    native('git fsck --no-dangling; git status');
    await stop();

    // The store moves on, so what did arrive is neither the old version nor the new.
    host.before = () => undefined;
    await write('a', `${round} more\n`);
    await out('commit -am more');
    expect(await start(), `round ${round}`).toMatchObject({ conflicts: [], skipped: [] });
    expect(native('git status --porcelain; find . -name "*.lock" -o -name "*.tmp"; git rev-parse HEAD')).toBe(
      await out('rev-parse HEAD'),
    );
    expect(round).toBeLessThan(40);
  }
});

test('a write that arrived but was never noted as done is not taken for an edit in the folder', async () => {
  const host = watchedDisk();
  const { top, native, write, sync } = await mirrored('echo 1 >a', { fs: host.fs });
  await write('a', '2\n');
  host.before = () => fs.readFileSync(`${top}/a`, 'utf8') === '2\n' && Promise.reject(failure('EIO'));
  await expect(sync()).rejects.toMatchObject({ code: 'folder-unavailable' });
  host.before = () => undefined;
  await write('a', '3\n');
  expect(await sync()).toMatchObject({ sent: ['a'], conflicts: [] });
  expect(native('cat a')).toBe('3\n');
});

test('a full disk is named, stops no command, and is got over', async () => {
  const host = watchedDisk();
  const onError = vi.fn();
  const { native, out, write, sync } = await mirrored(ONE, { fs: host.fs, syncOn: ['command'], onError });
  host.before = (method) => method === 'writeFile' && Promise.reject(failure('ENOSPC'));
  await write('a', 'edited\n');
  await expect(sync()).rejects.toMatchObject({ code: 'folder-full', paths: ['a'] });
  await out('commit -am two');
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ code: 'folder-full' }));
  expect(native('git status --porcelain')).toBe('');
  host.before = () => undefined;
  await sync();
  expect(native('git status --porcelain; git log --format=%s')).toBe('two\none\n');
});

test('without permission a command is refused, and what cannot be read is not taken for deleted', async () => {
  const host = watchedDisk();
  const { git, repo, read, sync, native } = await mirrored(ONE, { fs: host.fs, syncOn: ['command'] });
  host.before = () => Promise.reject(failure('EACCES'));
  await expect(repo.status()).rejects.toMatchObject({ code: 'folder-denied' });
  await git.init({ dir: '/elsewhere' });
  host.before = (method, path) =>
    method === 'readdir' && path.endsWith('/dir') && Promise.reject(failure('EACCES'));
  expect(await sync()).toMatchObject({ received: [], skipped: [{ path: 'dir', reason: 'refused' }] });
  expect(await read('dir/b')).toBe(native('cat dir/b'));
  native('rm -rf "$PWD"');
  await expect(sync()).rejects.toMatchObject({ code: 'folder-unavailable' });
});

test('names that one side cannot hold are listed, and the rest crosses', async () => {
  const { write, sync, first } = await mirrored(String.raw`touch "$(printf 'x\377')"`);
  expect(first.skipped).toMatchObject([{ path: 'x\ufffd', reason: 'name' }]);
  const names = ['..\\up', 'n'.repeat(300), 'y\udcff'];
  for (const name of [...names, 'fine']) await write(name, 'text');
  const { sent, skipped } = await sync();
  expect(sent).toEqual(['fine']);
  expect(skipped.filter(({ reason }) => reason === 'name').map(({ path }) => path)).toEqual(
    expect.arrayContaining(names),
  );
});

test('nothing is written through a symlink in the folder', async () => {
  const { native, write, sync } = await mirrored(
    'mkdir outside; echo outside >.gitignore; ln -s outside link',
    { exclude: ['outside'] },
  );
  native('ln -s outside new');
  await write('new/file', 'text');
  expect((await sync()).conflicts).toMatchObject([{ path: 'new' }]);
  expect(native('ls outside')).toBe('');
});

/** A disk like a Mac's old one: it ignores case, and lists names decomposed. */
function foldingDisk() {
  const fold = (name) => name.normalize('NFD').toLowerCase();
  const spelled = (path) =>
    path.split('/').reduce((directory, name) => {
      const isDirectory = fs.statSync(`${directory}/`, { throwIfNoEntry: false });
      const found = isDirectory && fs.readdirSync(`${directory}/`).find((it) => fold(it) === fold(name));
      return `${directory}/${found || name.normalize('NFD')}`;
    });
  const methods = ['readdir', 'readFile', 'writeFile', 'mkdir', 'unlink', 'rmdir', 'lstat'];
  return {
    ...Object.fromEntries(
      methods.map((it) => [it, async (path, ...rest) => fs.promises[it](spelled(path), ...rest)]),
    ),
    rename: async (from, to) => fs.promises.rename(spelled(from), spelled(to)),
  };
}

test('on a disk that ignores case, no file overwrites its namesake, and a new spelling crosses', async () => {
  const { top, files, write, sync } = await mirrored('true', { fs: foldingDisk() });
  const own = { A: '1', a: '2', 'Dir/x': '3', 'dir/y': '4', '\u00e9': '5' };
  for (const [path, text] of Object.entries(own)) await write(path, text);
  await sync();
  const { skipped, received } = await sync();
  expect(skipped.map(({ path, reason }) => `${path} ${reason}`)).toEqual(['a name', 'dir name']);
  expect(received).toEqual([]);
  expect(await filesIn(files, '/app')).toEqual(own);
  expect(await filesIn(fs.promises, top)).toEqual({ A: '1', 'Dir/x': '3', 'e\u0301': '5' });

  await files.unlink('/app/A');
  await files.rename('/app/Dir/x', '/app/dir/x');
  await files.rmdir('/app/Dir');
  expect((await sync()).skipped).toEqual([]);
  expect(await filesIn(fs.promises, top)).toEqual({ a: '2', 'dir/x': '3', 'dir/y': '4', 'e\u0301': '5' });
});

test('a file system in memory that a reload has reset is filled again, and nothing in the store is lost', async () => {
  const git = await openEmpty();
  const start = (fs) => git.mirror.start({ dir: '/app', fs, path: '/project', syncOn: ['command'] });
  const template = () => memfs({ '/project/index.js': 'template\n', '/project/same': 'same\n' }).fs;
  const before = template();
  await start(before.promises);
  before.writeFileSync('/project/index.js', 'work\n');
  before.writeFileSync('/project/more.js', 'more\n');
  const repo = await git.init({ dir: '/app' });
  await repo.add({ paths: ['.'] });
  const { commit } = await repo.commit({ message: 'one' });
  await git.mirror.sync({ dir: '/app' });
  await git.mirror.stop({ dir: '/app' });

  const after = template();
  expect(await start(after)).toMatchObject({
    received: [],
    sent: ['.git', 'more.js'],
    conflicts: [{ path: 'index.js' }],
  });
  await git.mirror.resolve({ dir: '/app', paths: ['index.js'], keep: 'store' });
  expect(after.readFileSync('/project/index.js', 'utf8')).toBe('work\n');
  expect(after.readFileSync('/project/.git/refs/heads/main', 'utf8')).toBe(`${commit.oid}\n`);
});

test('a folder that is suddenly empty does not empty the store', async () => {
  const { native, sync, start, stop } = await mirrored(ONE);
  native('rm -rf .git a dir');
  await expect(sync()).rejects.toMatchObject({ code: 'folder-unavailable' });
  await stop();
  await start();
  expect(native('git status --porcelain; git log --format=%s')).toBe('one\n');
});

test('a host with no stat, unlink or rename works too', async () => {
  const { readdir, readFile, writeFile, mkdir, rm } = fs.promises;
  const { native, out, sync } = await mirrored(ONE, { fs: { readdir, readFile, writeFile, mkdir, rm } });
  native('echo edited >a');
  await sync();
  await out('rm -rq dir', 'commit -am two');
  await sync();
  expect(native('git status --porcelain; git show :a; ls')).toBe('edited\na\n');
});

test('a start goes on from the last one, unless that was forgotten', async () => {
  const { git, native, start, stop } = await mirrored('touch a b c');
  await stop();
  native('rm a');
  expect(await start()).toMatchObject({ received: ['a'], sent: [] });
  await git.mirror.stop({ dir: '/app', forget: true });
  native('rm b');
  expect(await start()).toMatchObject({ received: [], sent: ['b'] });
});

test('wrong requests are refused by name', async () => {
  const { git, top, start } = await mirrored('true');
  const refusals = [
    [() => start({ dir: '/app/inner' }), 'already-exists', '/app'],
    [() => start({ dir: '/b', path: `${top}/missing` }), 'folder-unavailable', 'missing'],
    [() => start({ dir: '/b', fs: { rm() {} } }), 'invalid-argument', 'fs.readdir'],
    [() => start({ dir: '/b', path: undefined }), 'invalid-argument', 'path'],
    [() => start({ dir: '/b', ignore: true }), 'unknown-option', 'ignore'],
    [() => git.mirror.sync({ dir: '/b' }), 'not-found', '/b'],
    [() => git.mirror.read({ dir: '/app', path: '../x' }), 'not-found', 'x'],
  ];
  for (const [call, code, word] of refusals) {
    await expect(call()).rejects.toMatchObject({ code, message: expect.stringContaining(word) });
  }
  expect(await git.group((group) => 'mirror' in group)).toBe(false);
});
