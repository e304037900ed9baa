import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { describe, expect, test, vi } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { published } from '../../e2e/remotes.ts';
import { serve, served } from '../../e2e/served.ts';

const LOGIN = 'me:s3cret';
const CREDENTIALS = { username: 'me', password: 's3cret' };
const AUTHORIZATION = `Basic ${btoa(LOGIN)}`;

describe.each([2, 0])('over protocol %i', (version) => {
  const version0 = version === 0;

  test('a clone by the bin is the one that git makes', async () => {
    const { root, url, server } = await served({ version0 });
    const describeClone = 'git fsck --strict; git status -sb; git for-each-ref; cat .git/shallow || :';
    const lines = [
      '',
      '--depth 2 --no-single-branch',
      '-b v2 --depth 1',
      '--shallow-exclude v1',
      '--shallow-since @1700000130',
    ];
    for (const [at, options] of lines.entries()) {
      sh(root, `git clone -q ${options} file://${root}/origin.git native${at} 2>/dev/null`);
      const output = await runEngine(root, [
        'clone',
        ...options.split(' ').filter(Boolean),
        url,
        `ours${at}`,
      ]);
      expect(output).toMatchObject({ exitCode: 0, stderr: `Cloning into 'ours${at}'...\n` });
      expect(sh(`${root}/ours${at}`, describeClone), options).toBe(sh(`${root}/native${at}`, describeClone));
    }
    const posts = server.requests.filter(({ method }) => method === 'POST');
    expect(posts[0]?.headers['git-protocol']).toBe(version0 ? undefined : 'version=2');
  });

  test('a shallow clone pushes a new branch, deepens, and becomes whole', async () => {
    const { git, url, dir, run, commit, onServer } = await served({ version0 });
    const repo = await git.clone({ url, dir, depth: 1 });
    await run('switch', '-c', 'mine');
    await commit('new');
    await repo.push({ refspecs: ['mine'], setUpstream: true });
    expect(onServer('git fsck --strict; git log --format=%s mine')).toBe('new\nfour\ntwo\none\n');
    await repo.fetch({ deepen: 1 });
    expect(await run('log', '--format=%s')).toBe('new\nfour\ntwo\n');
    await repo.fetch({ deepen: 'all' });
    expect(await run('log', '--format=%s')).toBe('new\nfour\ntwo\none\n');
    expect(await run('tag')).toBe('light\nv1\n');
    expect(await run('fsck')).toBe('');
  });

  test('a fetch gets only what is missing, whatever has been committed here', async () => {
    const from = published.and(
      'cd ../seed; head -c 200000 /dev/urandom >large; save large; git push -q origin main',
    );
    const { git, url, dir, run, server, commit, onServer } = await served({ version0, from });
    const repo = await git.clone({ url, dir });
    await commit('unknown-to-the-server');
    const tip = onServer(
      'cd ../seed; commit next; git tag -am next v3; git push -q origin main v3; git rev-parse HEAD',
    ).trim();
    const { updates } = await repo.fetch();
    expect(updates.filter(({ status }) => status !== 'up-to-date')).toMatchObject([
      { status: 'fast-forward', destination: 'refs/remotes/origin/main', after: tip },
      { status: 'created', destination: 'refs/tags/v3' },
    ]);
    expect(server.requests.at(-1)?.sentBytes).toBeLessThan(2000);
    expect(await run('fsck')).toBe('');
  });

  test('an empty repository is cloned, and takes a first push', async () => {
    const { git, server, dir, run, commit, onServer } = await served({
      version0,
      open: { config: { 'init.defaultBranch': 'usual' } },
    });
    onServer('git init -q --bare -b trunk ../empty.git');
    const onWarning = vi.fn();
    const repo = await git.clone({ url: `${server.url}/empty.git`, dir, onWarning });
    expect(onWarning.mock.calls).toEqual([['You appear to have cloned an empty repository.', 'warning']]);
    await commit('first');
    await repo.push();
    // Only version 2 names a branch that has no commit.
    expect(onServer('git -C ../empty.git for-each-ref --format="%(refname:short)"')).toBe(
      version0 ? 'usual\n' : 'trunk\n',
    );
    expect(await run('status', '-sb')).toMatch(/^## (\w+)\.\.\.origin\/\1\n$/);
  });

  test('the default branch may have any name', async () => {
    const { git, url, dir, run, onServer } = await served({ version0 });
    onServer('git branch rés/été main; git symbolic-ref HEAD refs/heads/rés/été');
    await git.clone({ url, dir });
    expect(await run('branch', '--show-current')).toBe('rés/été\n');
  });
});

test('a clone takes a 6 MB file in its history, and reports its progress', async () => {
  const from = published.and(
    'cd ../seed; head -c 6000000 /dev/urandom >large; save large; git tag large; rm large; save gone; git push -q origin main large',
  );
  const { git, url, dir, run, onServer } = await served({ from });
  const phases = new Map<string, boolean>();
  await git.clone({
    url,
    dir,
    onProgress: ({ phase, loaded, total }) => phases.set(phase, loaded === total),
  });
  expect(Object.fromEntries(phases)).toMatchObject({
    'remote: Counting objects': true,
    'Receiving objects': true,
    'Updating files': true,
  });
  await run('switch', '--detach', 'large');
  const bytes = await git.fs.promises.readFile('/app/large');
  expect(`${createHash('sha1').update(bytes).digest('hex')}  -\n`).toBe(
    onServer('git show large:large | sha1sum'),
  );
});

test('the store is free while a clone downloads, and an abort leaves nothing', async () => {
  const { git, url, dir, server } = await served({ midPack: 'stall' });
  const controller = new AbortController();
  const cloning = git.clone({ url, dir, signal: controller.signal });
  await vi.waitUntil(() => server.requests[2]?.sentBytes, { timeout: 60_000 });
  await git.fs.promises.writeFile('/note', 'written meanwhile');
  controller.abort();
  await expect(cloning).rejects.toMatchObject({ code: 'aborted' });
  expect(await git.fs.promises.readdir('/')).toEqual(['note']);
});

test('a push is sent once, and undo says that it cannot be taken back', async () => {
  const { git, url, dir, server, commit } = await served();
  const repo = await git.clone({ url, dir });
  await commit('new');
  await repo.push();
  expect(
    server.requests.filter(({ method, path }) => method === 'POST' && path.endsWith('receive-pack')),
  ).toHaveLength(1);
  await expect(repo.undo()).rejects.toMatchObject({ code: 'cannot-undo' });
});

describe('credentials', () => {
  test('come from onAuth, which is asked again after a wrong answer', async () => {
    const { git, url, dir } = await served({ login: LOGIN });
    const onAuth = vi
      .fn()
      .mockReturnValueOnce({ username: 'me', password: 'typo' })
      .mockReturnValue(CREDENTIALS);
    await git.clone({ url, dir, onAuth });
    expect(onAuth.mock.calls).toEqual([[url], [url]]);
  });

  test.each([
    ['a header', { headers: { Authorization: AUTHORIZATION } }],
    ['a token from onAuth', { onAuth: () => ({ password: 's3cret' }) }],
    ['http.extraHeader', { config: { 'http.extraHeader': `Authorization: ${AUTHORIZATION}` } }],
  ])('from %s are not displaced by a user name in the URL', async (_, open) => {
    const { git, url, dir, run } = await served({ login: LOGIN, open });
    await git.clone({ url: url.replace('//', '//me@'), dir });
    expect(await run('remote', 'get-url', 'origin')).toBe(`${url.replace('//', '//me@')}\n`);
  });

  test('in the URL serve submodules on the same origin, and are neither stored nor printed', async () => {
    const from = published.and(
      `cd ../seed; git submodule -q add ../origin.git inner 2>/dev/null; save nest; git push -q origin main`,
    );
    const { git, url, run } = await served({ login: LOGIN, from });
    const secret = url.replace('//', `//${LOGIN}@`);
    const lines = [
      ['clone', '--recursive', secret, '/app'],
      ['remote', 'add', 'other', secret],
      ['pull', '--set-upstream', secret, 'main'],
      ['fetch', secret, 'topic:copy'],
      ['push', '-u', secret, 'copy'],
      ['ls-remote', `${secret}x`],
      ['clone', secret.replace('s3cret', 's3cret/'), '/x'],
    ];
    const outputs = [];
    for (const line of lines) outputs.push(await git.run(line, { cwd: line[0] === 'clone' ? '/' : '/app' }));
    expect(outputs.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0, 0, 0, 128, 128]);
    expect(await git.fs.promises.readFile('/app/inner/a', 'utf8')).toBe('two\n');

    const textsIn = async (path: string): Promise<unknown> =>
      (await git.fs.promises.stat(path)).isFile()
        ? git.fs.promises.readFile(path, 'utf8')
        : Promise.all((await git.fs.promises.readdir(path)).map((name) => textsIn(`${path}/${name}`)));
    expect(JSON.stringify([outputs, await textsIn('/app'), await run('undo', '--list')])).not.toContain(
      's3cret',
    );
  });

  test('in headers do not go to a submodule on another origin', async () => {
    const { git, url, dir, root, onServer } = await served();
    const other = await serve(root);
    onServer(
      `cd ../seed; git submodule -q add ../origin.git inner 2>/dev/null; git config -f .gitmodules submodule.inner.url ${other.url}/origin.git; save nest; git push -q origin main`,
    );
    await git.clone({ url, dir, recurseSubmodules: true, headers: { 'x-token': 'secret' } });
    expect(other.requests.map(({ headers }) => headers['x-token'])).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe('a redirect', () => {
  const redirectingTo =
    (origin: string) =>
    ({ url = '' }: IncomingMessage, response: ServerResponse) =>
      url.startsWith('/old.git/') &&
      response.writeHead(301, { location: origin + url.replace('old', 'origin') }).end();
  const secrets = { onAuth: () => CREDENTIALS, headers: { 'x-token': 'secret' } };

  test('within the origin keeps the credentials', async () => {
    const { git, server, url, dir } = await served({ login: LOGIN, intercept: redirectingTo('') });
    const onWarning = vi.fn();
    await git.clone({ url: `${server.url}/old.git`, dir, onWarning, ...secrets });
    expect(onWarning.mock.calls).toEqual([[`redirecting to ${url}/`, 'warning']]);
    expect(server.requests.at(-1)).toMatchObject({
      path: '/origin.git/git-upload-pack',
      headers: { 'x-token': 'secret' },
    });
  });

  test.each([secrets, { headers: { authorization: AUTHORIZATION } }])(
    'to another origin takes none along',
    async (given) => {
      const { git, server, root, dir } = await served();
      const other = await serve(root);
      server.options.intercept = redirectingTo(other.url);
      const url = `${server.url.replace('//', `//${LOGIN}@`)}/old.git`;
      await git.clone({ url, dir, ...given });
      other.options.login = LOGIN;
      await expect(git.clone({ url, dir: '/again', ...given })).rejects.toMatchObject({
        code: 'unauthorized',
        hint: expect.stringContaining(other.url),
      });
      expect(
        other.requests.flatMap(({ headers }) => headers.authorization ?? headers['x-token'] ?? []),
      ).toEqual([]);
    },
  );
});
