import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { unzipSync, zipSync, type Zippable } from 'fflate';
import { describe, expect, test } from 'vitest';
import { invocationAt, runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { ENV, sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { copyTree, disk } from '../../e2e/oracle/snapshot.ts';
import { Random } from '../../e2e/random/random.ts';
import { picture, pictureOf } from '../../e2e/storage/picture.ts';
import { invoke } from '../engine/transaction.ts';
import { viewOf } from '../primitives/bytes.ts';
import { GitError } from '../primitives/errors.ts';
import { encodeText } from '../primitives/text.ts';
import { blobReader } from '../repository/objects/blob-reader.ts';
import { openMemoryStore } from '../storage/memory-store.ts';
import type { Store } from '../storage/store.ts';
import type { Entry } from '../storage/transfer/entry.ts';
import { readZip } from '../storage/transfer/zip-read.ts';
import { writeZip } from '../storage/transfer/zip-write.ts';
import { exportZip, type ExportZipOptions } from './export.ts';
import { importFolder, importZip, type ImportZipOptions } from './import.ts';

const project = situation(`
  put run.sh 'echo hi'; chmod +x run.sh; put 'é/sp ace' text; seq 5000 >long; put "$(printf 'raw\\377')" bytes
  save one; git gc -q
`);
const working = project.and(
  'ln -s long link; save two; put long edited; mkdir empty; git worktree add -q ../linked',
);

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
const file = (path: string, text = ''): Entry => ({ type: 'file', path, bytes: encodeText(text) });
const zipOf = (...entries: Entry[]) => bytesOf(writeZip(entries));
const exported = (store: Store, options: ExportZipOptions) =>
  invoke(store, invocationAt('/'), (it) => exportZip(it, options));

async function imported(zip: ImportZipOptions['zip'], options = {}, store = openMemoryStore(blobReader)) {
  const outcome = await invoke(store, invocationAt('/'), (it) =>
    importZip(it, { dir: '/in', zip, ...options }),
  );
  return { store, outcome, files: await pictureOf(store, '/in') };
}

describe('a zip that we export', () => {
  test('comes back with every byte, mode and symlink, as a repository that git accepts', async () => {
    const top = working.fresh();
    const source = await storeFrom(dirname(top));
    await runEngine(top, ['restore', '--source=HEAD~', 'é'], { store: source });
    const { store, outcome, files } = await imported(await exported(source, { dir: top }));
    expect(files).toEqual(await pictureOf(source, top));
    expect(outcome).toMatchObject({ dir: '/in', repositories: ['/in'] });

    const copy = temporaryDirectory();
    await store.transact((volume) => copyTree(volume, disk, '/in', copy));
    expect(sh(copy, 'git fsck --strict; git status --short')).toBe(' M long\n');
  });

  test('of the work tree has no .git, and another library reads it', async () => {
    const top = working.fresh();
    const zip = await exported(await storeFrom(top), { dir: top, contents: 'work-tree' });
    const files = unzipSync(await bytesOf(zip));
    expect(Object.keys(files).filter((name) => !name.includes('raw'))).toEqual(
      ['', 'empty/', 'link', 'long', 'run.sh', 'é/', 'é/sp ace'].map((name) => `repo/${name}`),
    );
    expect(files['repo/long']).toEqual(encodeText('edited\n'));
  });

  test('may have more than 65,535 entries', async () => {
    const zip = await bytesOf(
      writeZip(Array.from({ length: 66_000 }, (_, at) => ({ type: 'directory', path: `${at}` }))),
    );
    expect([readZip(zip).length, Object.keys(unzipSync(zip)).length]).toEqual([66_000, 66_000]);
  });

  test('is refused where it would lack its history', async () => {
    const root = dirname(working.fresh());
    await expect(exported(await storeFrom(root), { dir: `${root}/linked` })).rejects.toThrow(
      'its history is kept in',
    );
  });
});

describe('a zip from elsewhere', () => {
  test("made by git archive has git's files", async () => {
    const cwd = project.and('ln -s long link; git rm -q raw*; save two').fresh();
    const zip = spawnSync('git', ['archive', '--format=zip', '--prefix=app/', 'HEAD'], {
      cwd,
      env: ENV,
    }).stdout;
    fs.rmSync(`${cwd}/.git`, { recursive: true });
    const { files, outcome } = await imported(zip);
    expect(files).toEqual(picture(disk, cwd));
    expect(outcome).toEqual({ dir: '/in', files: 4, repositories: [], missing: [] });
    expect((await imported(zip, { topFolder: 'keep' })).files).toHaveProperty(['app/long']);
  });

  test('made on Windows or macOS has its names read as they were meant', async () => {
    const zip = zipSync({ 'app\\dir\\X': encodeText('text'), '__MACOSX/app/._X': new Uint8Array() });
    zip[zip.lastIndexOf(0x58, Buffer.from(zip).lastIndexOf('__MACOSX') - 46)] = 0x82;
    expect(Object.keys((await imported(zip)).files)).toEqual(['dir', 'dir/é']);
  });

  test('never overwrites what is there', async () => {
    const { store, files } = await imported(await zipOf(file('a', 'first'), file('b')));
    const second = imported(await zipOf(file('a', 'second'), file('c')), {}, store);
    await expect(second).rejects.toMatchObject({ code: 'already-exists', paths: ['a'] });
    expect(await pictureOf(store, '/in')).toEqual(files);
  });
});

describe('a hostile zip is refused, and leaves nothing', () => {
  async function refusal(zip: Uint8Array) {
    const store = openMemoryStore(blobReader);
    const error = await imported(zip, {}, store).then(
      () => expect.fail('it was imported'),
      (it: GitError) => it,
    );
    expect(await pictureOf(store)).toEqual({});
    return `${error.code}: ${error.message}`;
  }

  /** Changes a 32-bit field of the last entry in the central directory. */
  function withField(zip: Uint8Array, offset: number, value: number) {
    viewOf(zip).setUint32(Buffer.from(zip).lastIndexOf('PK\x01\x02') + offset, value, true);
    return zip;
  }

  test.each(['../out', 'a/../../out', '/out', 'C:\\out', '..\\out', 'a\0b'])(
    'with the path %j',
    async (path) => {
      expect(await refusal(await zipOf(file('fine'), file(path)))).toMatch(/^unsafe-path: .*leads out/);
    },
  );

  test('with a file below a symlink, in either order, or a name twice', async () => {
    const link: Entry = { type: 'symlink', path: 'link', target: '/' };
    expect(await refusal(await zipOf(link, file('link/out')))).toContain("'link' is a symlink");
    expect(await refusal(await zipOf(file('link/out'), link))).toContain("'link' is a symlink");
    expect(await refusal(await zipOf(link, file('./link')))).toContain('it is there twice');
  });

  test('that is a bomb', async () => {
    const small = () => zipOf(file('a', 'x'.repeat(5000)), file('b', 'x'.repeat(5000)));
    expect(await refusal(withField(await small(), 24, 2 ** 31))).toMatch(
      /^limit-exceeded: the zip's unpacked size/,
    );
    expect(await refusal(withField(await small(), 24, 2 ** 27))).toMatch(/^limit-exceeded: the ratio/);
    expect(await refusal(withField(await small(), 24, 10))).toMatch(/^corrupt-archive: .*'b' is damaged/);
    expect(await refusal(withField(await small(), 42, 0))).toMatch(/^corrupt-archive: .*overlaps/);
    expect(await refusal(await zipOf(file('a/'.repeat(2000) + 'b')))).toMatch(/^limit-exceeded: the depth/);
  });

  test('that is damaged, encrypted or no zip', async () => {
    expect(await refusal(withField(await zipOf(file('a', 'text')), 16, 1))).toContain("'a' is damaged");
    expect(await refusal(withField(await zipOf(file('a')), 8, 1))).toMatch(
      /^unsupported: .*'a' is encrypted/,
    );
    expect(await refusal(encodeText('<html>'))).toMatch(/^corrupt-archive: .*it is not a zip/);
  });

  test('and any mutation gives entries or a GitError', () => {
    const files: Zippable = {
      a: encodeText('text '.repeat(99)),
      dir: { b: [encodeText('x'), { level: 0 }] },
    };
    const random = new Random(1);
    const original = zipSync(files, { mtime: '2020-01-01' });
    let refused = 0;
    for (let round = 0; round < 3000; round++) {
      const zip = original.slice(random.chance(0.1) ? random.between(0, 50) : 0);
      random.times(1, 3, () => (zip[random.between(0, zip.length - 1)] = random.pick([0, 1, 0x7f, 0xff])));
      try {
        readZip(zip);
      } catch (error) {
        expect(error).toBeInstanceOf(GitError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(1000);
  });
});

test('a folder, which has neither modes nor empty directories, is a clean repository', async () => {
  const top = project.fresh();
  const folder = Object.entries(picture(disk, top))
    .filter(([, kind]) => kind !== 'directory')
    .map(([path]) => ({
      path,
      file: new Blob([disk.readFile(`${top}/${path}`) as Uint8Array<ArrayBuffer>]),
    }));
  const store = openMemoryStore(blobReader);
  const outcome = await invoke(store, invocationAt('/'), (it) => importFolder(it, { dir: '/in', folder }));
  expect(outcome).toEqual({ dir: '/in', files: folder.length, repositories: ['/in'], missing: [] });
  expect(await runEngine('/in', ['status', '-sb'], { store })).toEqual({
    exitCode: 0,
    stdout: '## main\n',
    stderr: '',
  });
});
