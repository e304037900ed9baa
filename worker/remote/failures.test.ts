import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { deflateSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import type { ServerOptions } from '../../e2e/git-server.ts';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { served } from '../../e2e/served.ts';

const answering = (status: number, headers = {}, body = ''): ServerOptions => ({
  intercept: (_: IncomingMessage, response: ServerResponse) => response.writeHead(status, headers).end(body),
});

const packet = (data: string | Buffer) =>
  Buffer.concat([
    Buffer.from((Buffer.byteLength(data) + 4).toString(16).padStart(4, '0')),
    Buffer.from(data),
  ]);

/** A server that sends something else in place of each pack. */
const sending = (...bands: (string | Buffer)[]): ServerOptions => ({
  tamper: (body) =>
    body.includes('PACK')
      ? Buffer.concat([packet('packfile\n'), ...bands.map(packet), Buffer.from('0000')])
      : body,
});

/** A side-band packet with a pack of these entries. */
function packOf(entries: Buffer[], count = entries.length) {
  const body = Buffer.concat([Buffer.from('PACK\0\0\0\x02\0\0\0\0'), ...entries]);
  body.writeUInt32BE(count, 8);
  const pack = Buffer.concat([body, createHash('sha1').update(body).digest()]);
  const starts = Array.from({ length: Math.ceil(pack.length / 60_000) }, (_, at) => at * 60_000);
  return starts.map((start) => Buffer.concat([Buffer.of(1), pack.subarray(start, start + 60_000)]));
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [0x80 | (value % 128), ...varint(Math.floor(value / 128))];

function entry(kind: number, content: Buffer, { size = content.length, base = [] as number[] } = {}) {
  const header = [0x80 | (kind << 4) | (size % 16), ...varint(Math.floor(size / 16)), ...base];
  return Buffer.concat([Buffer.from(header), deflateSync(content)]);
}

const blob = entry(3, Buffer.from('x'));
const sameAgain = (distance: number) => entry(6, Buffer.of(1, 1, 0x90, 1), { base: [distance] });
const zeros = entry(3, Buffer.alloc(65_536));
/** Each byte of its instructions copies all of its base, 64 KB. */
const bomb = entry(
  6,
  Buffer.concat([Buffer.from([...varint(65_536), ...varint(65_536 * 20_000)]), Buffer.alloc(20_000, 0x80)]),
  { base: [zeros.length] },
);

const treeOf = (mode: string, id: Buffer) => entry(2, Buffer.concat([Buffer.from(`${mode} name\0`), id]));
const blobId = createHash('sha1').update('blob 1\0x').digest();

const FAULTS: [fault: string, options: ServerOptions, code: string, words: string][] = [
  ['401', { login: 'me:secret' }, 'unauthorized', 'Authentication failed'],
  [
    '403',
    answering(403, { 'content-type': 'text/plain' }, 'The token has \x1b[2Jexpired.'),
    'forbidden',
    'The token has ?[2Jexpired.',
  ],
  ['404', answering(404), 'remote-not-found', 'not found'],
  ['429', answering(429, { 'retry-after': '30' }), 'rate-limited', 'in 30 seconds'],
  ['502', answering(502), 'server-error', '502'],
  [
    'an HTML page',
    answering(200, { 'content-type': 'text/html' }, '<h1>Sign in</h1>'),
    'not-a-git-server',
    'HTML page',
  ],
  ['nonsense', { tamper: () => 'nonsense' }, 'protocol-error', 'bad line length'],
  ['an error packet', { tamper: () => packet('ERR over quota') }, 'server-error', 'over quota'],
  ['an error in the side band', sending('\x03out of memory'), 'server-error', 'out of memory'],
  [
    'SHA-256',
    {
      tamper: (body) =>
        body.toString().replace(/.{4}object-format=sha1\n/, packet('object-format=sha256\n').toString()),
    },
    'unsupported-repository',
    'SHA-256',
  ],
  ['a connection cut mid-pack', { midPack: 'cut' }, 'connection-lost', 'hung up'],
  ['a truncated pack', sending(...packOf([blob], 2)), 'corrupt-pack', 'damaged'],
  [
    'a corrupt pack',
    {
      tamper: (body) =>
        body.includes('PACK') ? body.fill(7, body.indexOf('PACK') + 40, body.indexOf('PACK') + 44) : body,
    },
    'corrupt-pack',
    'damaged',
  ],
  ['a pack that lacks what was asked for', sending(...packOf([blob])), 'corrupt-pack', 'is missing'],
  [
    'a tree that lacks a file',
    sending(...packOf([treeOf('100644', Buffer.alloc(20, 0xab))])),
    'corrupt-pack',
    'abab is missing',
  ],
  [
    'a file in place of a directory',
    sending(...packOf([blob, treeOf('40000', blobId)])),
    'corrupt-pack',
    'is not a tree',
  ],
  [
    'a tree that is cut short',
    sending(...packOf([treeOf('100644', Buffer.alloc(19))])),
    'corrupt-pack',
    'unable to parse tree',
  ],
  ['too many objects', sending(...packOf([blob], 4e9)), 'limit-exceeded', 'number of objects'],
  [
    'too large an object',
    sending(...packOf([blob, entry(3, Buffer.alloc(20_000), { size: 2 ** 31 })])),
    'limit-exceeded',
    '2147483648 bytes',
  ],
  ['too large a delta', sending(...packOf([zeros, bomb])), 'limit-exceeded', 'a delta with its base'],
  [
    'too long a chain of deltas',
    sending(...packOf([blob, sameAgain(blob.length), ...Array(10_010).fill(sameAgain(sameAgain(1).length))])),
    'limit-exceeded',
    'chain of deltas',
  ],
];

test('each fault of a server has its code and its cause, and leaves nothing behind', async () => {
  const { git, url, dir, server, run, onServer } = await served();
  const repo = await git.clone({ url, dir });
  const state = async () =>
    (await run('for-each-ref')) + (await run('cat-file', '--batch-all-objects', '--batch-check'));
  const before = await state();
  onServer('cd ../seed; commit next; git push -q origin main');
  for (const [fault, options, code, words] of FAULTS) {
    server.options = options;
    for (const call of [() => git.clone({ url, dir: '/other' }), () => repo.fetch()]) {
      const error = await call().then(
        () => ({}) as never,
        (thrown: { code: string; message: string; hint?: string }) => thrown,
      );
      expect
        .soft({ code: error.code, text: `${error.message} ${error.hint}` }, fault)
        .toEqual({ code, text: expect.stringContaining(words) });
    }
  }
  expect(await git.fs.promises.readdir('/')).toEqual(['app']);
  expect(await state()).toBe(before);
  server.options = {};
  expect((await repo.fetch()).updates[0]).toMatchObject({ status: 'fast-forward' });
});

test('on a disk, a failed clone takes away what it made and no more', async () => {
  const { root, url } = await served({ midPack: 'cut' });
  fs.mkdirSync(`${root}/empty`);
  const before = fs.readdirSync(root);
  for (const dir of ['empty', 'new/inner'])
    expect(await runEngine(root, ['clone', url, dir])).toMatchObject({ exitCode: 128 });
  expect([fs.readdirSync(root), fs.readdirSync(`${root}/empty`)]).toEqual([before, []]);
});

test('an address that cannot be used is named', async () => {
  const { git, url, dir, server } = await served();
  await git.fs.promises.writeFile('/taken', '');
  await server.close();
  const failure = (options: { url: string; dir?: string }) => expect(git.clone({ dir, ...options })).rejects;
  await failure({ url }).toMatchObject({
    code: 'unreachable',
    message: expect.stringContaining('could not connect'),
  });
  await failure({ url, dir: '/' }).toMatchObject({ code: 'directory-not-empty' });
  await failure({ url: 'http://' }).toMatchObject({ code: 'invalid-url' });
  await failure({ url: '/nowhere' }).toMatchObject({ code: 'remote-not-found' });
  for (const ssh of ['git@example.com:team/app.git', 'ssh://git@example.com:22/team/app.git']) {
    await failure({ url: ssh }).toMatchObject({
      code: 'unsupported-protocol',
      hint: expect.stringContaining('https://example.com/team/app.git'),
    });
  }
});

describe('a hostile server', () => {
  test.each([
    'refs/heads/../../../config',
    'refs/tags/a\x1b[2J',
    'refs/heads/a.lock',
    '../outside',
    'refs/heads/a\\b',
  ])('cannot make a ref named %j', async (name) => {
    const { git, url, dir, server, run, onServer } = await served();
    const tip = onServer('git rev-parse main').trim();
    const added = [`${tip} HEAD symref-target:${name}\n`, `${tip} ${name}\n`].map(packet);
    server.options.tamper = (body) =>
      body.includes(' refs/heads/main\n') ? Buffer.concat([...added, body]) : body;
    const onWarning = vi.fn();
    const repo = await git.clone({ url, dir, onWarning });
    await repo.fetch({ refspecs: ['+refs/*:refs/copy/*'] });
    expect(onWarning.mock.calls).toEqual([
      [expect.stringMatching(/^ignoring .* bad name '[ -~]+'$/), 'warning'],
    ]);
    expect(await run('for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/copy/heads')).toBe(
      'refs/copy/heads/main\nrefs/copy/heads/topic\nrefs/heads/main\n',
    );
    expect(await run('fsck')).toBe('');
  });

  test('cannot write into .git through a tree', async () => {
    const { git, url, dir, onServer } = await served();
    onServer(`inner=$(git rev-parse main:dir); tree=$(printf '040000 tree %s\\t.Git\\n' $inner | git mktree)
      git update-ref refs/heads/main $(git commit-tree -m evil $tree)`);
    await expect(git.clone({ url, dir })).rejects.toMatchObject({ code: 'unsafe-path', paths: ['.Git/b'] });
    expect(await git.fs.promises.readdir('/')).toEqual([]);
  });

  test.each([
    ['../../escape', '../origin.git', undefined],
    ['.', '../origin.git', 'unsafe-path'],
    ['inner', '/private', 'unsupported-protocol'],
    ['inner', '../../../origin.git', 'invalid-url'],
  ])('cannot use a submodule named %s at %s', async (name, from, code) => {
    const { git, url, dir, onServer } = await served();
    await git.init({ dir: '/private' });
    onServer(`cd ../seed; put .gitmodules '[submodule "${name}"]' path=inner url=${from}; git add .gitmodules
      git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),inner; git commit -qm nest; git push -q origin main`);
    const cloning = git.clone({ url, dir, recurseSubmodules: true });
    expect(
      await cloning.then(
        () => undefined,
        (error) => error.code,
      ),
    ).toBe(code);
    expect((await git.fs.promises.readdir('/')).sort()).toEqual(code ? ['private'] : ['app', 'private']);
    if (!code) expect(await git.fs.promises.readdir('/app/inner')).toEqual([]);
  });
});

describe('a refused push is never reported as done', () => {
  async function ahead() {
    const context = await served();
    const repo = await context.git.clone({ url: context.url, dir: context.dir });
    await context.commit('mine');
    const unpushed = () => context.run('rev-list', '--count', 'origin/main..main');
    return { ...context, repo, unpushed };
  }

  test('when the remote has moved on', async () => {
    const { repo, onServer, unpushed } = await ahead();
    onServer('cd ../seed; commit theirs; git push -q origin main');
    await expect(repo.push()).rejects.toMatchObject({
      code: 'push-rejected',
      hint: expect.stringContaining('git pull'),
    });
    expect(await unpushed()).toBe('1\n');
  });

  test('when a hook declines one ref, though the other is recorded', async () => {
    const { repo, run, onServer, unpushed } = await ahead();
    onServer(
      `put hooks/update '#!/bin/sh' '[ $1 != refs/heads/main ] || { echo "main is protected"; exit 1; }'; chmod +x hooks/update`,
    );
    const onWarning = vi.fn();
    await expect(repo.push({ refspecs: ['main', 'main:review'], onWarning })).rejects.toMatchObject({
      code: 'push-declined',
      message: expect.stringContaining('refs/heads/main (hook declined)'),
    });
    expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('remote: main is protected'), 'note');
    expect(await unpushed()).toBe('1\n');
    expect(await run('rev-parse', 'origin/review')).toBe(onServer('git rev-parse review'));
  });

  test('when the server forbids it, or gives no verdict', async () => {
    const { repo, server, unpushed } = await ahead();
    const type = { 'content-type': 'application/x-git-receive-pack-result' };
    const answers: [(response: ServerResponse) => unknown, string][] = [
      [(response) => response.writeHead(403).end(), 'forbidden'],
      [(response) => response.destroy(), 'connection-lost'],
      [(response) => response.writeHead(200, type).end(), 'connection-lost'],
      [
        (response) => response.writeHead(200, type).end(`${packet(`\x01${packet('unpack ok\n')}0000`)}0000`),
        'push-declined',
      ],
    ];
    for (const [answer, code] of answers) {
      server.options.intercept = ({ method }, response) => method === 'POST' && answer(response);
      await expect(repo.push()).rejects.toMatchObject({ code });
    }
    expect(await unpushed()).toBe('1\n');
  });
});
