import type { IncomingMessage } from 'node:http';
import { describe, expect, test, vi } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { published } from '../../e2e/remotes.ts';
import { serve, served } from '../../e2e/served.ts';
import { push } from '../commands/push.ts';

const LOGIN = 'me:s3cret';
const loginOf = ({ headers }: Pick<IncomingMessage, 'headers'>) =>
  atob(headers.authorization?.slice(6) ?? '');
const withNoise = published.and(
  'cd ../seed; head -c 300000 /dev/urandom >noise; save noise; git push -q origin main',
);

describe('a user name', () => {
  test('in the URL is kept, is told to onAuth, and is not sent without a password', async () => {
    const { git, url, dir, server } = await served({ login: LOGIN });
    const onAuth = vi.fn(() => ({ password: 's3cret' }));
    const repo = await git.clone({ url: url.replace('//', '//me@'), dir, onAuth });
    await repo.fetch({ onAuth });
    expect(onAuth.mock.calls).toEqual([
      [url, 'me'],
      [url, 'me'],
    ]);
    expect(new Set(server.requests.map(loginOf))).toEqual(new Set(['', LOGIN]));
  });

  test('may come from credential.username', async () => {
    const { git, url, dir, server } = await served({ login: LOGIN });
    const config = { [`credential.${server.url}.username`]: 'me', 'credential.username': 'other' };
    await git.clone({ url, dir, config, onAuth: () => ({ password: 's3cret' }) });
    expect(loginOf(server.requests.at(-1))).toBe(LOGIN);
  });

  test('that is a token is sent at once, and is not stored', async () => {
    const token = 'ghp_0123456789abcdefABCDEF0123456789abcd';
    const { git, url, dir, server, run } = await served({ login: `${token}:` });
    await git.clone({ url: url.replace('//', `//${token}@`), dir });
    expect(loginOf(server.requests[0])).toBe(`${token}:`);
    expect(await run('config', 'remote.origin.url')).toBe(`${url}\n`);
  });

  test('is tried alone when there is no password to be had', async () => {
    const { git, url } = await served({ login: 'short:' });
    expect((await git.listRemoteRefs({ remote: url.replace('//', '//short@') })).refs).not.toEqual([]);
  });
});

test('onAuthResult hears of each answer of onAuth, and is awaited before the next', async () => {
  const { git, url, dir, server } = await served({ login: LOGIN });
  const kept = [
    { username: 'me', password: 'expired' },
    { username: 'me', password: 's3cret' },
  ];
  const heard = [];
  const onAuthResult = async (result) => {
    await new Promise((resolve) => setTimeout(resolve, 20));
    heard.push([result.url, result.credentials.password, result.outcome]);
    if (result.outcome === 'rejected') kept.shift();
  };
  await git.clone({ url, dir, onAuth: () => kept[0], onAuthResult });
  await git.listRemoteRefs({ remote: url.replace('//', `//${LOGIN}@`), onAuthResult });
  server.options.intercept = (request, response) =>
    request.headers.authorization && response.writeHead(500).end();
  await expect(git.listRemoteRefs({ remote: url, onAuth: () => kept[0], onAuthResult })).rejects.toThrow(
    '500',
  );
  expect(heard).toEqual([
    [url, 'expired', 'rejected'],
    [url, 's3cret', 'accepted'],
  ]);
});

describe("a caller's fetch", () => {
  test('makes every request', async () => {
    const own = vi.fn((url: string, init: RequestInit) => fetch(url.replace('/alias', '/origin'), init));
    const { git, server, dir, commit, onServer } = await served({ from: withNoise, open: { fetch: own } });
    const repo = await git.clone({ url: `${server.url}/alias.git`, dir });
    await commit('new');
    await repo.push();
    expect(own).toHaveBeenCalledTimes(server.requests.length);
    expect(onServer('git log -1 --format=%s main')).toBe('new\n');
  });

  test('that fails or never answers is a failure of the network', async () => {
    const { git, url } = await served({ open: { config: { 'http.lowSpeedTime': 1 } } });
    await expect(
      git.listRemoteRefs({ remote: url, fetch: () => Promise.reject(new Error('no tunnel')) }),
    ).rejects.toMatchObject({
      code: 'unreachable',
      message: expect.stringContaining('no tunnel'),
    });
    await expect(git.listRemoteRefs({ remote: url, fetch: async () => ({}) as Response })).rejects.toThrow(
      'did not answer with a Response',
    );
    const silent = vi.fn((_url: string, _init: RequestInit) => new Promise<Response>(() => undefined));
    await expect(git.listRemoteRefs({ remote: url, fetch: silent })).rejects.toMatchObject({
      code: 'timed-out',
    });
    expect(silent.mock.calls[0]?.[1].signal?.aborted).toBe(true);
  });

  test('is given cookies and credentials for the origin of the remote alone', async () => {
    const { git, server, root, url, dir, onServer } = await served();
    const other = await serve(root);
    onServer(`cd ../seed; git submodule -q add ../origin.git inner 2>/dev/null
      git config -f .gitmodules submodule.inner.url ${other.url}/origin.git; save nest; git push -q origin main`);
    const seen = new Set<string>();
    const watching = (target: string, init: RequestInit) => {
      const login = new Headers(init.headers).get('authorization');
      seen.add(`${new URL(target).origin} ${init.credentials} ${login} ${init.redirect}`);
      return fetch(target, init);
    };
    const options = { fetch: watching, cookies: true, headers: { authorization: 'secret' } };
    await git.clone({ url, dir, recurseSubmodules: true, ...options });
    server.options.intercept = (request, response) =>
      response.writeHead(302, { location: other.url + request.url }).end();
    await git.listRemoteRefs({ remote: url, ...options });
    expect([...seen].sort()).toEqual(
      [
        `${server.url} include secret manual`,
        `${server.url} omit null follow`,
        `${other.url} omit null follow`,
        `${other.url} omit null manual`,
      ].sort(),
    );
  });
});

describe('a slow server', () => {
  test('that goes silent in a pack has shown progress, and is given up', async () => {
    const { git, url, dir } = await served({ from: withNoise, midPack: 'stall' });
    const onProgress = vi.fn();
    const cloning = git.clone({ url, dir, onProgress, config: { 'http.lowSpeedTime': '3' } });
    await expect(cloning).rejects.toMatchObject({ code: 'timed-out' });
    expect(onProgress).toHaveBeenCalledWith(
      expect.objectContaining({ phase: 'Receiving objects', bytes: expect.any(Number) }),
    );
    expect(await git.fs.promises.readdir('/')).toEqual([]);
  });

  test('that trickles is given up only below http.lowSpeedLimit', async () => {
    const { git, url, server } = await served();
    const answer = [...`001e# service=git-upload-pack\n00000000`];
    server.options.intercept = (_, response) => {
      const rest = [...answer];
      response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' });
      const timer = setInterval(() => (rest.length > 0 ? response.write(rest.shift()) : response.end()), 70);
      return response.once('close', () => clearInterval(timer));
    };
    const listing = (env: Record<string, string>) =>
      git.run(['-c', 'http.lowSpeedTime=2', 'ls-remote', url], { env });
    const [patient, strict] = await Promise.all([listing({}), listing({ GIT_HTTP_LOW_SPEED_LIMIT: '1000' })]);
    expect(patient).toMatchObject({ exitCode: 0 });
    expect(strict.stderr).toContain(
      'Operation too slow. Less than 1000 bytes/sec transferred the last 2 seconds',
    );
  });
});

test('after a stale connection, any request but a push is sent once more', async () => {
  const { git, url, dir, server, commit } = await served();
  server.options.intercept = (_, response) => server.requests.length % 2 === 1 && response.destroy();
  const repo = await git.clone({ url, dir });
  expect(server.requests).toHaveLength(6);
  await commit('new');
  await expect(repo.push()).rejects.toMatchObject({ code: 'connection-lost' });
  expect(server.requests).toHaveLength(9);
});

test('a push goes through although the server closed its idle connections while the pack was made', async () => {
  const { root, url, server, onServer } = await served();
  onServer('cd ../seed; git commit -q --allow-empty -m new');
  const progress = vi.fn(() => server.closeIdleConnections());
  await push(repositoryIn(`${root}/seed`, { progress }), { remote: url, refspecs: ['HEAD:refs/heads/new'] });
  expect(progress).toHaveBeenCalledWith(expect.objectContaining({ phase: 'Compressing objects' }));
  expect(onServer('git rev-parse new')).toBe(onServer('git -C ../seed rev-parse HEAD'));
});

describe('a large request', () => {
  const from = published.and('for n in $(seq 60); do git -C ../origin.git tag -am $n many$n main; done');
  const encodings = (requests) => requests.slice(2).map(({ headers }) => headers['content-encoding']);

  test('is compressed', async () => {
    const { git, url, dir, server } = await served({ from });
    await git.clone({ url, dir });
    expect(encodings(server.requests)).toEqual(['gzip']);
    expect(server.requests[0]?.headers['user-agent']).toMatch(/^git\//);
  });

  test.each([
    [
      'refuses that',
      (request, response) => request.headers['content-encoding'] && response.writeHead(415).end(),
    ],
    ['takes no notice of the header', (request) => void delete request.headers['content-encoding']],
  ])('is sent plain to a server that %s', async (_, intercept) => {
    const { git, url, dir, server } = await served({ from, intercept });
    await git.clone({ url, dir });
    expect(encodings(server.requests)).toEqual(['gzip', undefined]);
  });
});

describe('a URL with a query', () => {
  test.each([
    ['/gateway.cgi?svc=git&q=', /^\/gateway\.cgi\?svc=git&q=(\/[^&]*)&?(.*)/, '/origin.git$1?$2'],
    ['/gateway.cgi?q=/origin.git/', /^\/gateway\.cgi\?q=(\/origin\.git\/\w[^&]*)&?(.*)/, '$1?$2'],
    ['/origin.git?key=1', /^(\/origin\.git\/.*)\?key=1(?:&|$)/, '$1?'],
    ['/origin?key=1', /^\/origin(\/.*)\?key=1(?:&|$)/, '/origin.git$1?'],
  ])('such as %s is cloned and pushed to', async (path, pattern, replacement) => {
    const { git, dir, server, commit, onServer } = await served();
    server.options.intercept = (request, response) => {
      if (!pattern.test(request.url)) return response.writeHead(404).end();
      request.url = request.url.replace(pattern, replacement);
      return false;
    };
    const onWarning = vi.fn();
    const repo = await git.clone({ url: server.url + path, dir, onWarning });
    await commit('new');
    await repo.push();
    expect(onServer('git log -1 --format=%s main')).toBe('new\n');
    expect(onWarning).not.toHaveBeenCalled();
  });
});

test.each([2, 0])('ids in upper case are understood in protocol %i', async (version) => {
  const { git, url, server } = await served({ version0: version === 0 });
  const usual = await git.listRemoteRefs({ remote: url });
  server.options.tamper = (body) =>
    body.toString().replace(/[\da-f]{40}(?=[ \n])/g, (id) => id.toUpperCase());
  expect(await git.listRemoteRefs({ remote: url })).toEqual(usual);
});
