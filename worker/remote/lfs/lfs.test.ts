// Downloads and uploads, through the public API. Native git-lfs makes what we read, and reads what we make.
import * as fs from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  LfsServer,
  pointerOf,
  sha256,
  WITH_LFS,
  withNativeLfs,
  type LfsOptions,
} from '../../../e2e/lfs-server.ts';
import { runEngine } from '../../../e2e/oracle/engine.ts';
import { openEmpty } from '../../../e2e/oracle/imported.ts';
import { sh, temporaryDirectory } from '../../../e2e/oracle/native.ts';

const LOGIN = 'me:secret';
const CREDENTIALS = { username: 'me', password: 'secret' };
let made: string;

beforeAll(() => {
  made = temporaryDirectory();
  sh(
    made,
    `git init -q work; cd work; git lfs track '*.bin'
    printf a1 >a.bin; printf a1 >same.bin; mkdir dir; printf b1 >dir/b.bin; put empty.bin; put text 1; chmod +x a.bin
    save one
    git switch -qc topic; printf a2 >a.bin; save two; printf a3 >a.bin; printf c1 >c.bin; save three
    git switch -q main; git clone -q --bare . ../app.git; cp -r .git/lfs ../app.git
    git -C ../app.git config uploadpack.allowFilter true; git -C ../app.git config uploadpack.allowAnySHA1InWant true`,
    { env: WITH_LFS },
  );
});

async function serve(options?: LfsOptions) {
  const root = temporaryDirectory();
  fs.cpSync(`${made}/app.git`, `${root}/app.git`, { recursive: true });
  const server = (await LfsServer.start(root, options)).load(`${root}/app.git`);
  onTestFinished(() => server.close());
  return { server, root, url: `${server.url}/app.git` };
}

async function setUp(options?: LfsOptions) {
  const served = await serve(options);
  const git = await openEmpty();
  const { promises } = git.fs;
  const run = (line: string, more = {}) => git.run(line.split(' '), { cwd: '/app', ...more });
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  return {
    ...served,
    git,
    run,
    warnings,
    onWarning,
    repo: git.repo('/app'),
    clone: (more = {}) => git.clone({ url: served.url, dir: '/app', onWarning, ...more }),
    read: (...paths: string[]) => Promise.all(paths.map((path) => promises.readFile(`/app/${path}`, 'utf8'))),
    write: (path: string, text: string) => promises.writeFile(`/app/${path}`, text),
    async out(...lines: string[]) {
      let result;
      for (const line of lines) expect((result = await run(line)), line).toMatchObject({ exitCode: 0 });
      return result?.stdout;
    },
  };
}

const asked = ({ batches }: LfsServer) => batches.map(({ objects }) => objects.map(({ oid }) => oid).sort());
const hashes = (...contents: string[]) => contents.map(sha256).sort();

describe('a checkout', () => {
  test('downloads each content once, in one batch, and is clean', async () => {
    const { server, git, clone, read, out, warnings } = await setUp();
    const onProgress = vi.fn();
    await clone({ onProgress });
    expect(await read('a.bin', 'same.bin', 'dir/b.bin', 'empty.bin')).toEqual(['a1', 'a1', 'b1', '']);
    expect((await git.fs.promises.stat('/app/a.bin')).mode & 0o100).toBe(0o100);
    expect(onProgress).toHaveBeenCalledWith({
      phase: 'Downloading LFS objects',
      loaded: 4,
      total: 4,
      unit: 'bytes',
    });
    expect(server.batches[0]).toMatchObject({ operation: 'download', ref: { name: 'refs/heads/main' } });
    expect(await out('switch topic', 'switch main', 'switch topic', 'status --short')).toBe('');
    expect(asked(server)).toEqual([hashes('a1', 'b1'), hashes('a3', 'c1')]);
    expect(warnings).toEqual([]);
  });

  test.each([
    [['restore -s origin/topic a.bin'], ' M a.bin\n'],
    [['checkout origin/topic -- a.bin'], 'M  a.bin\n'],
    [['reset --hard origin/topic'], ''],
    [['commit --allow-empty -m mine', 'merge --no-edit origin/topic'], ''],
    [['commit --allow-empty -m mine', 'cherry-pick ..origin/topic'], ''],
    [['commit --allow-empty -m mine', 'rebase origin/topic'], ''],
    [['pull origin topic'], ''],
  ])('by %j gets the last version, and none on the way', async (lines, status) => {
    const { server, clone, read, out } = await setUp();
    await clone();
    expect(await out(...lines, 'status --short')).toBe(status);
    expect(await read('a.bin')).toEqual(['a3']);
    expect(asked(server)).toHaveLength(2);
    expect(asked(server).flat()).not.toContain(sha256('a2'));
  });

  test('gets only the sparse cone, and serves stashes and other work trees', async () => {
    const { server, clone, repo, read, out } = await setUp();
    await clone({ checkout: 'top' });
    await repo.sparse.add({ paths: ['dir'] });
    expect(asked(server)).toEqual([hashes('a1'), hashes('b1')]);
    await repo.restore({ paths: ['a.bin'], source: 'origin/topic~', lfsDownloads: false });
    await out('stash', 'stash pop', 'worktree add linked topic');
    expect(await read('dir/b.bin', 'a.bin', 'linked/c.bin')).toEqual(['b1', 'a2', 'c1']);
  });

  test.each(['--filter=blob:none', '--filter=tree:0', '--lazy'])(
    'works in a clone with %s',
    async (option) => {
      const { server, url, run, read, write, out } = await setUp();
      await run(`clone ${option} ${url} app`, { cwd: '/' });
      expect(await read('a.bin')).toEqual(['a1']);
      await out('lfs fetch origin origin/topic');
      expect(asked(server)).toEqual([hashes('a1', 'b1'), hashes('a3', 'c1')]);
      await write('a.bin', 'mine');
      await out('commit -am mine', 'push');
      expect(server.verified).toEqual(hashes('mine'));
    },
  );

  test('works in a group, after an editor, and in a submodule', async () => {
    const { git, url, clone, run, read, out } = await setUp();
    await clone();
    await git.group((handle) => handle.repo('/app').restore({ paths: ['a.bin'], source: 'origin/topic~' }));
    expect(await read('a.bin')).toEqual(['a2']);
    await out('restore a.bin', 'commit --allow-empty -m mine');
    const onEdit = vi.fn(() => 'merged');
    await run('merge --edit origin/topic', { onEdit });
    await out(`submodule add ${url} inner`);
    expect([await read('a.bin', 'inner/a.bin'), onEdit.mock.calls.length]).toEqual([['a3', 'a1'], 1]);
    expect(await out('status --short')).toBe('A  .gitmodules\nA  inner\n');
  });

  test("does not warn that git-lfs's own hook cannot run", async () => {
    const { git, clone, run } = await setUp();
    await clone();
    await git.fs.promises.mkdir('/app/.git/hooks').catch(() => undefined);
    const hook = fs.readFileSync(`${made}/work/.git/hooks/post-checkout`);
    await git.fs.promises.writeFile('/app/.git/hooks/post-checkout', hook, { mode: 0o755 });
    expect((await run('switch -q topic')).stderr).toBe('');
  });

  test('lets other calls through while it waits, and keeps a file that was saved meanwhile', async () => {
    const { server, clone, run, read, write } = await setUp();
    await clone();
    server.options.intercept = (request, response) => {
      server.options.intercept = undefined;
      void write('a.bin', 'saved').then(() => response.writeHead(503).end());
      return true;
    };
    const { exitCode, stderr } = await run('switch topic');
    expect([exitCode, await read('a.bin')]).toEqual([1, ['saved']]);
    expect(stderr).not.toContain('Switched');
  });

  test('that is aborted changes nothing, and a preview asks no server', async () => {
    const { server, clone, repo, read, warnings, onWarning } = await setUp();
    await clone();
    const preview = await repo.preview.switch({ branch: 'topic', onWarning });
    expect([preview.files.length, preview.lost, warnings, server.batches.length]).toEqual([2, [], [], 1]);
    const controller = new AbortController();
    server.options.intercept = ({ method }) => method === 'GET' && (controller.abort(), true);
    await expect(repo.switch({ branch: 'topic', signal: controller.signal })).rejects.toMatchObject({
      code: 'aborted',
    });
    expect([(await repo.head()).branch, await read('a.bin')]).toEqual(['main', ['a1']]);
  });

  test('asks for at most a hundred objects at a time, and again for a link that has expired', async () => {
    const { server, clone, read, write, out } = await setUp();
    await clone();
    for (let n = 0; n < 101; n++) {
      server.contents.set(sha256(`n${n}`), Buffer.from(`n${n}`));
      await write(`${n}.bin`, pointerOf(`n${n}`));
    }
    let expired = 0;
    server.options.intercept = ({ method }, response) =>
      method === 'GET' && expired++ < 2 && response.writeHead(403).end();
    await out('add .', 'lfs pull');
    expect(asked(server).map((oids) => oids.length)).toEqual([2, 100, 2, 1]);
    expect(await read('0.bin', '100.bin')).toEqual(['n0', 'n100']);
  });
});

describe('downloads are skipped', () => {
  test('by the option, and `pull` gets them later but leaves edits alone', async () => {
    const { server, clone, repo, read, write, out, warnings } = await setUp();
    await clone({ lfsDownloads: false });
    expect([await read('a.bin'), server.batches, warnings]).toEqual([[pointerOf('a1')], [], []]);
    await write('same.bin', 'edited');
    expect(await repo.lfs.pull({ exclude: ['dir'] })).toEqual({
      objects: 1,
      bytes: 2,
      failures: [],
      paths: ['a.bin'],
    });
    expect(await repo.lfs.fetch()).toMatchObject({ objects: 1 });
    expect(await repo.lfs.list({ include: ['b.*'] })).toEqual([
      { path: 'dir/b.bin', oid: sha256('b1'), size: 2, isDownloaded: true, isCheckedOut: false },
    ]);
    expect(await out('-C dir lfs checkout b.bin', 'status --short')).toBe(' M same.bin\n');
    expect(await read('a.bin', 'same.bin', 'dir/b.bin')).toEqual(['a1', 'edited', 'b1']);
    await out('lfs fetch origin origin/topic', 'lfs fetch --all');
    expect(asked(server).slice(2)).toEqual([hashes('a3', 'c1'), hashes('a2')]);
  });

  test('by GIT_LFS_SKIP_SMUDGE, which does not hold for `git lfs pull`', async () => {
    const { url, run, read, out } = await setUp();
    const env = { GIT_LFS_SKIP_SMUDGE: '1' };
    await run(`clone ${url} app`, { cwd: '/', env });
    expect(await read('a.bin')).toEqual([pointerOf('a1')]);
    await run('lfs pull', { env });
    expect([await read('a.bin'), await out('status --short')]).toEqual([['a1'], '']);
  });

  test.each(['fetchinclude=dir', 'fetchexclude=a.bin, /same*', 'fetchinclude=dir/,x', 'fetchexclude=*.bin'])(
    'by lfs.%s, as with git-lfs',
    async (setting) => {
      const { url, root, clone, read } = await setUp();
      const [key = '', value] = setting.split('=');
      await clone({ config: { [`lfs.${key}`]: value } });
      const native = await withNativeLfs(
        root,
        `git clone -q -c 'lfs.${setting}' ${url} n; cat n/a.bin n/same.bin n/dir/b.bin`,
      );
      expect((await read('a.bin', 'same.bin', 'dir/b.bin')).join('')).toBe(native);
      expect(native).toContain(pointerOf('a1'));
    },
  );
});

describe('a content that cannot be had', () => {
  const about = (change: object) => (object: { oid: string }) =>
    object.oid === sha256('b1') ? { ...object, ...change } : object;
  const faults: [string, string, RegExp, (server: LfsServer) => unknown][] = [
    ['is missing', 'missing-object', /404 No such object/, (it) => it.contents.delete(sha256('b1'))],
    [
      'has the wrong hash',
      'corrupt-object',
      /hash and size/,
      (it) => it.contents.set(sha256('b1'), Buffer.from('xx')),
    ],
    [
      'is too long',
      'corrupt-object',
      /hash and size/,
      (it) => it.contents.set(sha256('b1'), Buffer.from('b1+')),
    ],
    [
      'is too short',
      'corrupt-object',
      /hash and size/,
      (it) => it.contents.set(sha256('b1'), Buffer.from('b')),
    ],
    ['has no link', 'protocol-error', /no link/, (it) => (it.options.tamper = about({ actions: null }))],
    [
      'is left out',
      'protocol-error',
      /leaves the object out/,
      (it) => (it.options.tamper = about({ oid: 7 })),
    ],
    [
      'has a link that is not HTTP',
      'protocol-error',
      /no HTTP address/,
      (it) => (it.options.tamper = about({ actions: { download: { href: 'data:,b1' } } })),
    ],
  ];

  test.each(faults)('as it %s stays a pointer, and stops no other', async (_, code, reason, spoil) => {
    const { server, git, clone, repo, read, out, warnings } = await setUp();
    spoil(server);
    await clone();
    expect(await read('a.bin', 'dir/b.bin')).toEqual(['a1', pointerOf('b1')]);
    expect(warnings[0]).toMatch(/^'dir\/b.bin' stays a Git LFS pointer: /);
    expect(warnings[0]).toMatch(reason);
    expect(await git.fs.promises.readdir('/app/.git/lfs/objects')).toEqual([sha256('a1').slice(0, 2)]);
    expect(await out('status --short')).toBe('');
    await expect(repo.lfs.pull()).rejects.toMatchObject({ code, paths: ['dir/b.bin'] });
  });

  test('fails `git lfs pull`, which keeps the others', async () => {
    const { server, clone, run, read } = await setUp();
    await clone({ lfsDownloads: false });
    server.contents.delete(sha256('b1'));
    expect(await run('lfs pull')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("error: 'dir/b.bin'"),
    });
    expect(await read('a.bin')).toEqual(['a1']);
  });

  test.each([
    [404, '', 'no LFS server answers at'],
    [200, '<html>', 'its answer is no list of objects'],
    [403, '{"message":"Over quota"}', '403: Over quota'],
  ])('as the batch API answers %i %s gives one warning for all', async (status, body, reason) => {
    const { clone, warnings } = await setUp({
      intercept: ({ url }, response) =>
        url?.includes('/lfs/') &&
        response.writeHead(status, { 'content-type': 'application/json' }).end(body),
    });
    await clone();
    expect(warnings).toEqual([expect.stringContaining('(and 2 more files)'), '`git lfs pull` tries again.']);
    expect(warnings[0]).toContain(reason);
  });

  test('as its pointer claims a huge size, or .lfsconfig is broken, stops no checkout', async () => {
    const { clone, run, write, out } = await setUp();
    await clone();
    await write('huge.bin', pointerOf('x').replace('size 1', 'size 999999999999'));
    await out('add huge.bin');
    await write('huge.bin', '');
    expect(await run('restore huge.bin')).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('exceeds the limit'),
    });
    await write('.lfsconfig', '[broken');
    expect(await run('switch topic')).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('.lfsconfig'),
    });
  });
});

describe('a push', () => {
  async function withCommits(options?: LfsOptions, cloneOptions?: object) {
    const it = await setUp(options);
    await it.clone(cloneOptions);
    for (const content of ['mine 1', 'mine 2']) {
      await it.write('new.bin', content);
      await it.write('known.bin', 'a3');
      await it.out('add .', 'commit -m mine');
    }
    const isPushed = async () =>
      sh(it.root, 'git -C app.git rev-parse main') === (await it.out('rev-parse HEAD'));
    return { ...it, isPushed };
  }

  test('uploads what the server lacks of all new commits, and git-lfs reads it', async () => {
    const { server, url, root, out } = await withCommits();
    await out('push --dry-run');
    expect(server.batches).toHaveLength(1);
    await out('push');
    expect(asked(server)[1]).toEqual(hashes('mine 1', 'mine 2', 'a3'));
    expect(server.batches[1]).toMatchObject({ operation: 'upload', ref: { name: 'refs/heads/main' } });
    expect(server.verified.sort()).toEqual(hashes('mine 1', 'mine 2'));
    const script = `git clone -q ${url} n; cd n; cat new.bin; git checkout -q HEAD~; cat new.bin; git lfs fsck`;
    expect(await withNativeLfs(root, script)).toBe('mine 2mine 1Git LFS fsck OK\n');
  });

  test('moves no ref if an upload fails', async () => {
    const { server, repo, isPushed } = await withCommits();
    server.options.intercept = ({ method }, response) => method === 'PUT' && response.writeHead(507).end();
    await expect(repo.push()).rejects.toMatchObject({ code: 'server-error', paths: ['new.bin', 'new.bin'] });
    expect(await isPushed()).toBe(false);
  });

  test('is refused if a content is damaged or nowhere, unless an incomplete one is allowed', async () => {
    const { repo, write, run, out, isPushed } = await withCommits();
    const path = `.git/lfs/objects/${sha256('mine 1').replace(/(..)(..)/, '$1/$2/$&')}`;
    await write(path, 'mine X');
    await expect(repo.push()).rejects.toMatchObject({ code: 'corrupt-object' });
    await write(path, 'mine 1');
    await write('nowhere.bin', pointerOf('nowhere'));
    await out('add .', 'commit -m nowhere');
    await expect(repo.push()).rejects.toMatchObject({ code: 'missing-object', paths: ['nowhere.bin'] });
    expect(await isPushed()).toBe(false);
    expect((await run('-c lfs.allowIncompletePush=true push')).stderr).toContain(
      "'nowhere.bin' is pushed as a pointer alone",
    );
    expect(await isPushed()).toBe(true);
  });

  test('uploads nothing with GIT_LFS_SKIP_PUSH, and `git lfs push --all` makes up for it', async () => {
    const { server, run, out, isPushed } = await withCommits();
    await run('push', { env: { GIT_LFS_SKIP_PUSH: '1' } });
    await out('lfs push origin main');
    expect([await isPushed(), server.verified]).toEqual([true, []]);
    await out('lfs push --all origin');
    expect(server.verified.sort()).toEqual(hashes('mine 1', 'mine 2'));
  });

  test('to a path copies the contents, and so does a clone of it', async () => {
    const { read, out } = await withCommits();
    await out('init --bare /copy.git', 'push /copy.git main', 'clone /copy.git again');
    expect(await read('again/new.bin', 'again/dir/b.bin')).toEqual(['mine 2', 'b1']);
  });

  test('and a clone each ask for credentials once', async () => {
    const onAuth = vi.fn(() => CREDENTIALS);
    const { repo, read, isPushed } = await withCommits({ login: LOGIN }, { onAuth });
    await repo.push({ onAuth });
    expect([await read('a.bin'), await isPushed(), onAuth.mock.calls.length]).toEqual([['a1'], true, 2]);
  });
});

describe('credentials', () => {
  const headers = { 'x-api-key': 'secret' };
  const secretsAt = ({ git }: LfsServer) =>
    git.requests.flatMap(({ headers }) => [headers.authorization ?? [], headers['x-api-key'] ?? []].flat());

  test('in the URL of a clone serve its downloads, and reach no link on another origin', async () => {
    const { server: other } = await serve();
    const { url, clone, repo, read, write, out } = await setUp({ login: LOGIN, linksTo: other.url });
    await clone({ url: url.replace('//', `//${LOGIN}@`), headers });
    await write('new.bin', 'new');
    await out('add .', 'commit -m new');
    await repo.push({ headers, onAuth: () => CREDENTIALS });
    expect([await read('a.bin'), other.verified, secretsAt(other)]).toEqual([['a1'], [sha256('new')], []]);
  });

  test('reach no origin that a link redirects to, and neither does the ticket of the link', async () => {
    const { server: other } = await serve({
      intercept: ({ url }, response) => response.end(url?.endsWith(sha256('a1')) ? 'a1' : 'b1'),
    });
    const { clone, read } = await setUp({
      login: LOGIN,
      intercept: ({ url }, response) =>
        url?.startsWith('/contents/') && response.writeHead(302, { location: other.url + url }).end(),
    });
    await clone({ headers, onAuth: () => CREDENTIALS });
    expect([await read('a.bin'), secretsAt(other)]).toEqual([['a1'], []]);
    expect(other.git.requests.filter(({ headers }) => headers['x-ticket'])).toEqual([]);
  });

  test('reach an origin that .lfsconfig names only once the config names it too', async () => {
    const { server: other } = await serve({ login: LOGIN });
    const { server, clone, repo, read, write, out } = await setUp();
    const endpoint = `${other.url}/app.git/info/lfs`;
    await clone({ lfsDownloads: false });
    await write(
      '.lfsconfig',
      `[lfs]\nurl = ${endpoint}\nstorage = /elsewhere\n[http]\nextraHeader = x-api-key: file`,
    );
    const onAuth = vi.fn(() => CREDENTIALS);
    await expect(repo.lfs.pull({ onAuth, headers })).rejects.toMatchObject({
      code: 'unauthorized',
      hint: expect.stringContaining('set lfs.url'),
    });
    expect([onAuth.mock.calls, secretsAt(other)]).toEqual([[], []]);

    await out(`config lfs.url ${endpoint}`);
    await repo.lfs.pull({ onAuth, headers });
    expect([await read('a.bin'), onAuth.mock.calls, server.batches]).toEqual([['a1'], [[endpoint]], []]);
    expect(secretsAt(other)).not.toContain('secret');
    expect(await read(`.git/lfs/objects/${sha256('a1').replace(/(..)(..)/, '$1/$2/$&')}`)).toEqual(['a1']);
  });
});

test.each(
  [
    ['remote.origin.url=https://example.com/a/b'],
    ['remote.origin.url=https://example.com/a/b.git/'],
    ['remote.origin.url=git@example.com:a/b.git'],
    ['remote.origin.url=ssh://git@example.com:2222/a/b.git'],
    ['remote.origin.url=https://example.com/a', 'remote.origin.lfsurl=https://example.org/own'],
    [
      'remote.origin.url=https://example.com/a',
      'remote.origin.lfsurl=https://example.org/own',
      'lfs.url=https://example.net/all',
    ],
  ].map((settings) => [settings]),
)('the endpoint for %j is the one that git-lfs names', async (settings) => {
  const { clone, repo, out } = await setUp();
  await clone({ lfsDownloads: false });
  const commands = settings.map((setting) => `config ${setting.replace('=', ' ')}`);
  await out(...commands);
  const fetch = vi.fn(async (_url: string) => new Response(null, { status: 404 }));
  await expect(repo.lfs.pull({ fetch })).rejects.toMatchObject({ code: 'remote-not-found' });
  const native = sh(temporaryDirectory(), `git init -q; git ${commands.join('; git ')}; git lfs env`);
  expect(fetch.mock.calls[0]?.[0]).toBe(`${/^Endpoint=(\S+)/m.exec(native)?.[1]}/objects/batch`);
});

test('the bin and git-lfs take turns in one work tree', async () => {
  const { server, root, url } = await serve();
  const ours = async (line: string) => {
    const result = await runEngine(`${root}/app`, line.split(' '));
    expect(result, line).toMatchObject({ exitCode: 0 });
    return result.stdout;
  };
  await runEngine(root, ['clone', url, 'app']);
  fs.writeFileSync(`${root}/app/ours.bin`, 'ours');
  await ours('add .');
  await ours('commit -m ours');
  const script =
    'git status --short; git lfs fsck; printf theirs >a.bin; git commit -qam theirs; git checkout -q HEAD~; cat a.bin';
  // The hooks that git-lfs leaves would block this process, which is the server too.
  expect(await withNativeLfs(`${root}/app`, `${script}; rm .git/hooks/*`)).toBe('Git LFS fsck OK\na1');
  await ours('switch main');
  expect([await ours('status --short'), fs.readFileSync(`${root}/app/a.bin`, 'utf8')]).toEqual([
    '',
    'theirs',
  ]);
  await ours('push');
  expect(server.verified.sort()).toEqual(hashes('ours', 'theirs'));
});
