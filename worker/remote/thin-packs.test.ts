import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { published } from '../../e2e/remotes.ts';
import { served } from '../../e2e/served.ts';
import { completePack, indexPack, receivePack } from '../libgit2/index-pack.ts';
import type { Content } from '../storage/volume.ts';

const from = published.and(
  'cd ../seed; head -c 150000 /dev/urandom | base64 >large; save large; git push -q origin main',
);
const EDIT = 'cd ../seed; _t=1710000000; sed -i 900s/^/edited/ large; save edit; git push -q origin main';

describe.each([2, 0])('over protocol %i', (version) => {
  const version0 = version === 0;

  test('a thin pack is stored whole, so that git can verify it', async () => {
    const { root, url, server, onServer } = await served({ version0, from });
    await runEngine(root, ['clone', url, 'ours']);
    onServer(EDIT);
    expect(await runEngine(`${root}/ours`, ['pull'])).toMatchObject({ exitCode: 0 });
    expect(server.requests.at(-1)?.sentBytes).toBeLessThan(1000);
    const check = 'git verify-pack .git/objects/pack/*.idx; git fsck --strict; git hash-object large';
    expect(sh(`${root}/ours`, check)).toBe(onServer('git rev-parse main:large'));
  });

  test('an old tag does not end the search below the commits that both sides have', async () => {
    const { git, url, dir, server, run, onServer } = await served({ version0, from });
    await git.clone({ url, dir });
    await run('remote', 'remove', 'origin');
    for (let count = 0; count < 60; count++) await run('commit', '--allow-empty', '-m', `local ${count}`);
    onServer(`${EDIT} :topic`);
    server.requests.length = 0;
    await run('fetch', url, 'main:theirs');
    const fetches = server.requests.slice(version0 ? 1 : 2);
    // 16 haves, then 32, and then the rest.
    expect(fetches).toHaveLength(3);
    expect(fetches.at(-1)?.sentBytes).toBeLessThan(1500);
    expect(await run('rev-parse', 'theirs')).toBe(onServer('git rev-parse main'));
  });
});

test.each([
  ['no-done', /no-done/],
  ['multi_ack_detailed', /multi_ack_detailed|no-done/g],
  ['any multi_ack', /multi_ack\w*|no-done/g],
  ['a side band', /side-band[-\w]*/g],
])('a server without %s sends only what is missing', async (_, capabilities) => {
  const { git, url, dir, server, run, onServer } = await served({ version0: true, from });
  onServer('cd ../seed; _t=1700001000; for n in $(seq 20); do save $n; done; git push -q origin main');
  const repo = await git.clone({ url, dir });
  server.options.tamper = (body, { method }) =>
    method === 'GET' ? body.toString().replace(capabilities, (name) => 'x'.repeat(name.length)) : body;
  onServer(EDIT);
  const onProgress = vi.fn();
  await repo.fetch({ onProgress });
  expect(onProgress).toHaveBeenCalledWith(expect.objectContaining({ phase: 'Resolving deltas' }));
  expect(server.requests.at(-1)?.sentBytes).toBeLessThan(2000);
  expect(await run('rev-parse', 'origin/main')).toBe(onServer('git rev-parse main'));
});

/** Joins the data in side-band packets. Where git cuts a pack into packets depends on timing. */
function dataBandOf(packets: Buffer) {
  const parts: Buffer[] = [];
  for (let at = 0; ;) {
    const length = parseInt(packets.toString('latin1', at, at + 4), 16);
    if (!(length > 4)) return Buffer.concat(parts);
    if (packets[at + 4] === 1) parts.push(packets.subarray(at + 5, at + length));
    at += length;
  }
}

test('a thin pack that comes in several pieces is whole for git, in a store and on a disk', async () => {
  const { git, root, url, dir, run, onServer } = await served({ from });
  await git.clone({ url, dir });
  await runEngine(root, ['clone', url, 'ours']);
  onServer(`git config core.compression 0; git -C ../seed config core.compression 0
    head -c 26000000 /dev/urandom >../seed/noise; ${EDIT.replace('save edit', 'git add noise; save edit')}`);
  await run('fetch');
  expect(await runEngine(`${root}/ours`, ['fetch'])).toMatchObject({ exitCode: 0 });
  expect((await git.usage()).storeBytes).toBeLessThan(27e6);

  const packs = '.git/objects/pack';
  for (const name of await git.fs.promises.readdir(`/app/${packs}`)) {
    if (!/\.(pack|idx)$/.test(name)) continue;
    const stored = await git.fs.promises.readFile(`/app/${packs}/${name}`);
    expect(fs.readFileSync(`${root}/ours/${packs}/${name}`).equals(stored), name).toBe(true);
  }
  const largest = `$(ls -S ${packs}/*.pack | head -1)`;
  expect(sh(`${root}/ours`, `stat -c %a ${largest}; git verify-pack -v ${largest}`)).toMatch(
    new RegExp(`^444\\n[^]*${onServer('git rev-parse main~:large').trim()} blob`),
  );
});

test('a thin pack with a missing base changes nothing', async () => {
  const { git, url, dir, server, run, onServer } = await served({ from });
  onServer(EDIT);
  const repo = await git.clone({ url, dir, depth: 1 });
  const state = async () =>
    (await run('show-ref')) + (await run('cat-file', '--batch-all-objects', '--batch-check'));
  const before = await state();
  onServer('cd ../seed; _t=1720000000; echo more >>large; save more; git push -q origin main');
  const [had = '', lacked = ''] = onServer('git rev-parse main~1:large main~2:large').split('\n');
  server.options.tamper = (body) => {
    const section = body.indexOf('packfile\n');
    if (section < 0) return body;
    const start = section + 'packfile\n'.length;
    const pack = dataBandOf(body.subarray(start));
    pack.write(lacked, pack.indexOf(had, 0, 'hex'), 'hex');
    const changed = sealed(pack.subarray(0, -20));
    const length = (changed.length + 5).toString(16).padStart(4, '0');
    return Buffer.concat([
      body.subarray(0, start),
      Buffer.from(`${length}\x01`),
      changed,
      Buffer.from('0000'),
    ]);
  };
  await expect(repo.fetch()).rejects.toMatchObject({
    code: 'corrupt-pack',
    message: expect.stringContaining(`${lacked}, which is missing`),
  });
  expect(await state()).toBe(before);
});

describe('a push', () => {
  async function withEdit() {
    const context = await served({ from });
    const { git, url, dir, run, server, onServer } = context;
    await git.clone({ url, dir });
    onServer('git config receive.fsckObjects true; git config receive.unpackLimit 1');
    const edit = async (line: string, ...options: string[]) => {
      const text = await git.fs.promises.readFile('/app/large', 'utf8');
      await git.fs.promises.writeFile(
        '/app/large',
        `${line}\n${text.slice(0, 5000)}${line}${text.slice(5100)}`,
      );
      await run('commit', '-am', line, ...options);
    };
    const bytesOfPush = async (...options: string[]) => {
      await run('push', ...options);
      expect(onServer('git fsck --strict --no-dangling; git rev-parse main')).toBe(
        await run('rev-parse', 'main'),
      );
      return Number(server.requests.at(-1)?.headers['content-length']);
    };
    await edit('first');
    return { ...context, edit, bytesOfPush };
  }

  test('sends deltas for a long run of edits, an amended commit and a moved file', async () => {
    const { git, run, edit, bytesOfPush } = await withEdit();
    for (let count = 0; count < 55; count++) await edit(`line ${count}`);
    expect(await bytesOfPush()).toBeLessThan(56 * 450);
    await edit('again', '--amend');
    expect(await bytesOfPush('--force')).toBeLessThan(800);
    await edit('moved');
    await run('mv', 'large', 'dir/');
    await run('commit', '--amend', '--no-edit');
    expect(await git.fs.promises.readdir('/app/dir')).toContain('large');
    expect(await bytesOfPush()).toBeLessThan(800);
  });

  test('from a shallow clone tells a server that lacks its history where that is cut', async () => {
    const { git, url, dir, server, onServer } = await served();
    const repo = await git.clone({ url, dir, depth: 1 });
    onServer('git init -q --bare ../empty.git');
    await expect(repo.push({ remote: `${server.url}/empty.git`, refspecs: ['main'] })).rejects.toThrow(
      'shallow update not allowed',
    );
  });

  test('stands alone for a server that says no-thin, and with --no-thin', async () => {
    const { server, edit, bytesOfPush } = await withEdit();
    expect(await bytesOfPush('--no-thin')).toBeGreaterThan(100_000);
    await edit('second');
    server.options.tamper = (body) => body.toString().replace(' ofs-delta ', '   no-thin ');
    expect(await bytesOfPush()).toBeGreaterThan(100_000);
  });
});

function sealed(body: Buffer) {
  return Buffer.concat([body, createHash('sha1').update(body).digest()]);
}

describe('a pack that is made by hand', () => {
  const idOf = (text: string) => createHash('sha1').update(`blob ${text.length}\0${text}`).digest();
  const whole = (text: string) => Buffer.concat([Buffer.of(0x30 | text.length), deflateSync(text)]);
  /** Adds one letter to its base. */
  const delta = (base: string, letter: string) => {
    const steps = Buffer.of(base.length, base.length + 1, 0x90, base.length, 1, letter.charCodeAt(0));
    return Buffer.concat([Buffer.of(0x70 | steps.length), idOf(base), deflateSync(steps)]);
  };
  const packOf = (...entries: Buffer[]) =>
    sealed(Buffer.concat([Buffer.from('PACK\0\0\0\x02\0\0\0'), Buffer.of(entries.length), ...entries]));
  const contentsOf = (pack: Content) => {
    const script =
      'git init -q; git index-pack --strict --stdin >&2; git cat-file --batch-all-objects --batch=';
    return sh(temporaryDirectory(), script, { stdin: pack.read(0, pack.size) })
      .split('\n')
      .filter(Boolean)
      .sort();
  };

  test.each([
    ['whole', [whole('a'), whole('ab'), whole('a'), delta('ab', 'c')]],
    ['whole and as a delta', [whole('a'), delta('a', 'b'), whole('ab'), delta('ab', 'c')]],
    ['as deltas', [delta('ab', 'c'), whole('a'), delta('a', 'b'), delta('a', 'b')]],
  ])('is taken with an object twice, %s', async (_, entries) => {
    expect(contentsOf((await indexPack(packOf(...entries))).data)).toEqual(['a', 'ab', 'abc']);
    await expect(indexPack(packOf(...entries).with(-1, 0))).rejects.toMatchObject({ code: 'corrupt-pack' });
  });

  test('is completed however it is cut, though one of its bases is both in it and here', async () => {
    const here = new Map(['a', 'ab', 'x'].map((text) => [idOf(text).toString('hex'), Buffer.from(text)]));
    const objects = { has: (oid) => here.has(oid), read: (oid) => ({ type: 'blob', bytes: here.get(oid) }) };
    const pack = packOf(delta('ab', 'c'), delta('x', 'y'), delta('a', 'b'));
    const received = await receivePack(async (write) => {
      for (const byte of pack) await write(Uint8Array.of(byte)).then(() => new Promise(setImmediate));
    });
    const { data } = await completePack(received, objects);
    expect(contentsOf(data)).toEqual(['a', 'ab', 'abc', 'x', 'xy']);
  });
});
