// What e2e/random/fs.test.ts cannot learn from Node: order, refusals, the other forms, and where a store differs.
import * as disk from 'node:fs';
import { promisify } from 'node:util';
import LightningFS from '@isomorphic-git/lightning-fs';
import isomorphicGit from 'isomorphic-git';
import { beforeEach, describe, expect, test } from 'vitest';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { temporaryDirectory } from '../../e2e/oracle/native.ts';

let git, files;

beforeEach(async () => {
  git = await openEmpty();
  files = git.fs.promises;
  await files.mkdir('/app/dir', { recursive: true });
  await files.writeFile('/app/a', 'text');
});

const codeOf = (call) =>
  call.then(
    () => 'none',
    ({ code }) => code,
  );
const read = (path) => files.readFile(path, 'utf8');

function hear() {
  const heard = [];
  git.watch((change) => heard.push(change));
  return heard;
}

test("it is a LightningFS that stays with its store, and has Node's constants", async () => {
  expect(git.fs).toBeInstanceOf(LightningFS);
  expect(await codeOf(git.fs.init('other'))).toBe('unsupported');
  expect(await read('/app/a')).toBe('text');
  expect(disk.constants).toMatchObject(files.constants);
});

test.each([0, 600])('calls that nobody awaits keep their order, after %i ms of rest', async (rest) => {
  const repo = await git.init({ dir: '/app' });
  const heard = hear();
  // LightningFS goes to sleep after half a second, and its next call takes longer.
  await new Promise((done) => setTimeout(done, rest));
  const bytes = Uint8Array.of(49);
  const calls = [files.mkdir('/app/x/y', { recursive: true }), files.writeFile('/app/x/y/f', bytes)];
  bytes[0] = 50;
  calls.push(files.appendFile('/app/x/y/f', bytes), files.copyFile('/app/x/y/f', '/app/g'));
  calls.push(codeOf(files.utimes('/app/g', 'never', 0)), files.rename('/app/g', '/app/h'));
  calls.push(files.rm('/app/x', { recursive: true }), repo.add({ paths: ['h'] }), files.unlink('/app/h'));
  await Promise.all(calls);
  expect((await git.run(['show', ':h'], { cwd: '/app' })).stdout).toBe('12');
  expect(heard[0].paths).toEqual(['/app/h']);
  expect(await files.readdir('/app')).toEqual(['.git', 'a', 'dir']);
});

test.each([
  ['readFile', ['/app/a', 'utf16le'], "encoding 'utf16le'"],
  ['readFile', ['/app/a', { flag: 'w+' }], "flag 'w+'"],
  ['readFile', ['/app/a', { start: 1 }], "option 'start'"],
  ['readFile', [7], 'a path must be a string'],
  ['writeFile', ['/app/a', '', { flags: 'a' }], "option 'flags'"],
  ['writeFile', ['/app/a', '', { flag: 1024 }], "flag '1024'"],
  ['writeFile', ['/app/a', '', { flag: 'r' }], "flag 'r'"],
  ['writeFile', ['/app/a', '00', 'utf16le'], "encoding 'utf16le'"],
  ['writeFile', ['/app/a', '0g', 'hex'], 'not valid hex'],
  ['writeFile', ['/app/a', '001', 'hex'], 'not valid hex'],
  ['writeFile', ['/app/a', 'data:image/png;base64,AA==', 'base64'], 'not valid base64'],
  ['writeFile', ['/app/a', '€', 'latin1'], 'not valid latin1'],
  ['writeFile', ['/app/a', ['a', 'b']], 'data must be'],
  ['appendFile', ['/app/a', '', { mode: 'rw' }], 'not rw'],
  ['open', ['/app/a', 'w'], "flag 'w'"],
  ['readdir', ['/app', { encoding: 'buffer' }], "encoding 'buffer'"],
  ['readdir', ['/app', { constructor: 1 }], "option 'constructor'"],
  ['readTree', ['/app', { skip: '.git' }], "'skip' must be a list"],
  ['stat', ['/app', { bigint: true }], "bigint 'true'"],
  ['rm', ['/app', { recursive: 'yes' }], "'recursive' must be a boolean"],
  ['rmdir', ['/app', { force: true }], "option 'force'"],
  ['mkdir', ['/app/new', { parents: true }], "option 'parents'"],
  ['cp', ['/app/a', '/app/b', { mode: 1 }], "option 'mode'"],
  ['access', ['/app/a', 8], 'mode must be'],
  ['writeFile', ['/app/a', '', { signal: AbortSignal.abort() }], 'aborted'],
])('%s of %j is refused, in both forms', async (method, args, words) => {
  const heard = hear();
  await expect(files[method](...args)).rejects.toThrow(words);
  if (method !== 'open') await expect(promisify(git.fs[method])(...args)).rejects.toThrow(words);
  expect(heard).toEqual([]);
});

test.each(['base64', 'BASE64', 'base64url', 'hex', 'latin1', 'binary', 'ascii'])(
  'text in %s is what it is in Node',
  async (encoding) => {
    for (const length of [0, 1, 2, 3, 20_000]) {
      const buffer = Buffer.from(Uint8Array.from({ length }, (_, at) => 255 - at));
      const text = buffer.toString(encoding);
      await files.writeFile('/app/a', buffer);
      expect(await files.readFile('/app/a', encoding)).toBe(text);
      expect(await (await files.open('/app/a')).readFile({ encoding })).toBe(text);
      expect((await files.readFile('/app/a')).toString(encoding)).toBe(text);
      await files.writeFile('/app/b', text, { encoding });
      expect(Buffer.from(text, encoding).equals(await files.readFile('/app/b'))).toBe(true);
    }
  },
);

test("the bytes' toString takes a range, and refuses an encoding that it lacks", async () => {
  const bytes = await files.readFile('/app/a');
  for (const args of [[], ['utf8', 1], ['hex', 1, 3], [undefined, -1, 9], ['utf8', 3, 1], ['utf8', 0, -1]])
    expect(bytes.toString(...args)).toBe(Buffer.from('text').toString(...args));
  expect(() => bytes.toString('utf16le')).toThrow("encoding 'utf16le'");
});

test('the callback forms take the same options', async () => {
  const call = (method, ...args) => promisify(git.fs[method])(...args);
  await call('appendFile', '/app/a', '!');
  await call('writeFile', '/app/a', '?', { flag: 'a' });
  await call('copyFile', '/app/a', '/app/dir/b');
  await call('symlink', 'dir', '/app/link', 'dir');
  await call('access', '/app/link/b');
  expect(await call('realpath', '/app/link/b')).toBe('/app/dir/b');
  expect(await call('readFile', '/app/link/b', 'utf8')).toBe('text!?');
  expect((await call('lstat', '/app/link')).isSymbolicLink()).toBe(true);
  expect(await call('readdir', '/app/dir', { withFileTypes: true })).toMatchObject([{ name: 'b' }]);
  await call('rm', '/app/dir', { recursive: true });
  expect(await codeOf(call('stat', '/app/dir'))).toBe('ENOENT');
});

test('readTree lists parents first, skips names, and follows no symlink', async () => {
  await git.init({ dir: '/app' });
  await files.mkdir('/app/dir/node_modules/x', { recursive: true });
  await files.writeFile('/app/dir.txt', '');
  await files.symlink('..', '/app/dir/up');
  const tree = await files.readTree('/app', { skip: ['.git', 'node_modules'] });
  expect(tree.map(({ path }) => path)).toEqual(['a', 'dir', 'dir/up', 'dir.txt']);
  for (const { path, stats } of tree) expect(stats).toEqual(await files.lstat(`/app/${path}`));
  expect(await files.readdir('/app/dir', { recursive: true })).toEqual([
    'node_modules',
    'node_modules/x',
    'up',
  ]);
});

test('an open file reads what it holds now, until it is replaced or closed', async () => {
  const file = await files.open('/app/a');
  await files.appendFile('/app/a', ' and more');
  const { buffer, bytesRead } = await file.read({ position: 9 });
  expect(new TextDecoder().decode(buffer.subarray(0, bytesRead))).toBe('more');
  const view = new DataView(new ArrayBuffer(8), 4);
  await file.read(view, { offset: 1, length: 2 });
  expect([...new Uint8Array(view.buffer)]).toEqual([0, 0, 0, 0, 0, 116, 101, 0]);
  expect(await codeOf(file.read(view, 0, 5, 0))).toBe('ERR_OUT_OF_RANGE');
  await files.writeFile('/app/new', 'other');
  await files.rename('/app/new', '/app/a');
  expect([await codeOf(file.read()), await codeOf(file.stat())]).toEqual(['ESTALE', 'ESTALE']);
  await file.close();
  expect(await codeOf(file.read())).toBe('EBADF');
});

describe('unlike in Node', () => {
  test('a mode is given to a file that is replaced', async () => {
    await files.writeFile('/app/a', '', { mode: 0o755 });
    expect((await files.stat('/app/a')).mode).toBe(0o100755);
  });

  test('cp keeps a symlink as it is written, replaces one, and is done whole or not at all', async () => {
    await files.symlink('../a', '/app/dir/link');
    await files.mkdir('/copy/dir', { recursive: true });
    await files.writeFile('/copy/dir/link', 'a file');
    expect(
      await codeOf(files.cp('/app', '/copy', { recursive: true, force: false, errorOnExist: true })),
    ).toBe('EEXIST');
    expect(await files.readdir('/copy')).toEqual(['dir']);
    await files.cp('/app', '/copy', { recursive: true, filter: (path) => files.lstat(path).then(Boolean) });
    expect(await files.readlink('/copy/dir/link')).toBe('../a');
  });

  test('a path is tidied before it is followed, and the root stays', async () => {
    expect(await read('app/missing/../a/')).toBe('text');
    expect(await codeOf(files.rm('/app/..', { recursive: true }))).toBe('EBUSY');
    expect(await codeOf(files.mkdir('/app/x/\0', { recursive: true }))).toBe('EINVAL');
    expect(await files.readdir('/app')).toEqual(['a', 'dir']);
  });
});

test('watch tells created from changed from deleted, for writes, commands and groups', async () => {
  const repo = await git.init({ dir: '/app' });
  await Promise.all(['dir/b', 'c', 'd'].map((name) => files.writeFile(`/app/${name}`, name)));
  await repo.add({ paths: ['.'] });
  await repo.commit({ message: 'one' });
  const heard = hear();
  await git.group(async ({ fs: { promises } }) => {
    await promises.appendFile('/app/a', '!');
    await promises.rename('/app/dir', '/app/moved');
    await promises.rm('/app/c');
    await promises.mkdir('/app/c');
    await promises.chmod('/app/d', 0o755);
  });
  await git.run(['stash', '-u'], { cwd: '/app' });
  const sorted = ({ created, changed, deleted }) =>
    [created, changed, deleted].map((it) => it.toSorted().join(' '));
  expect(sorted(heard[0])).toEqual([
    '/app/c /app/moved /app/moved/b',
    '/app/a /app/d',
    '/app/c /app/dir /app/dir/b',
  ]);
  expect(heard.map(({ repositories }) => sorted(repositories[0]))).toEqual([
    ['c moved moved/b', 'a d', 'c dir dir/b'],
    ['c dir dir/b', 'a d', 'c moved moved/b'],
  ]);
});

async function useIsomorphicGit(fs, dir) {
  const at = { fs, dir };
  const author = { name: 'A', email: 'a@example.com', timestamp: 1, timezoneOffset: 0 };
  await isomorphicGit.init({ ...at, defaultBranch: 'main' });
  await isomorphicGit.setConfig({ ...at, path: 'core.autocrlf', value: 'true' });
  await isomorphicGit.add({ ...at, filepath: 'a' });
  await isomorphicGit.commit({ ...at, message: 'one', author });
  await isomorphicGit.branch({ ...at, ref: 'topic', checkout: true });
  await fs.promises.writeFile(`${dir}/dir/run`, 'run\r\n', { mode: 0o755 });
  await fs.promises.symlink('dir/run', `${dir}/link`);
  await isomorphicGit.add({ ...at, filepath: '.' });
  const oid = await isomorphicGit.commit({ ...at, message: 'two', author });
  await isomorphicGit.checkout({ ...at, ref: 'main' });
  const onMain = await fs.promises.readdir(dir);
  await isomorphicGit.checkout({ ...at, ref: 'topic' });
  await fs.promises.appendFile(`${dir}/a`, 'edited');
  return { oid, onMain, status: await isomorphicGit.statusMatrix(at) };
}

test("isomorphic-git works on it as it does on Node's, and we read what it wrote", async () => {
  const dir = temporaryDirectory();
  disk.mkdirSync(`${dir}/dir`);
  disk.writeFileSync(`${dir}/a`, 'text');
  expect(await useIsomorphicGit(git.fs, '/app')).toEqual(await useIsomorphicGit(disk, dir));
  const { stdout } = await git.run(['ls-tree', '-rl', 'topic'], { cwd: '/app' });
  expect(stdout.replace(/ blob \w+ +/g, ' ')).toBe('100644 4\ta\n100755 4\tdir/run\n120000 7\tlink\n');
});
