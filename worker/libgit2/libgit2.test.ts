import * as fs from 'node:fs';
import { afterEach, describe, expect, test } from 'vitest';
import { invocationAt, repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { BLOB, handMadePack } from '../../e2e/random/packs.ts';
import { patchLibgit2 } from '../../scripts/build/libgit2-patch.mjs';
import { encodeText } from '../primitives/text.ts';
import { indexPack, receivePack } from './index-pack.ts';
import { loadLibgit2, unloadLibgit2 } from './libgit2.ts';
import { setWasmSource } from './wasm-source.ts';

const ORIGINAL = new URL('../../node_modules/wasm-git/lg2.wasm', import.meta.url);

const invocation = invocationAt('/');
const pair = { before: encodeText('a\n'), after: encodeText('b\n') };
const edit = { oldStart: 0, oldCount: 1, newStart: 0, newCount: 1 };

test('the patch refuses a binary that differs in one bit', () => {
  const original = fs.readFileSync(ORIGINAL);
  expect(() => patchLibgit2(original.with(-1, original.at(-1) ^ 1))).toThrow(/its SHA-256 is/);
});

describe('loading', () => {
  afterEach(() => setWasmSource(undefined));

  test('waits outside the lock only the first time, and leaves the exit code alone', async () => {
    unloadLibgit2();
    const questions: string[] = [];
    const counting = invocationAt('/', {
      outside: (question, answer) => (questions.push(question), answer()),
    });
    await loadLibgit2(counting);
    expect((await loadLibgit2(counting)).edits(pair)).toEqual([edit]);
    expect(questions).toHaveLength(1);
    expect(process.exitCode).toBeUndefined();
  });

  test.each([
    ['a failed download', () => Promise.reject(new Error('no network')), /no network/],
    ['a page in place of the file', async () => encodeText('<!doctype html>'), /not the lg2.wasm/],
    [
      "wasm-git's own file",
      async () => fs.readFileSync(ORIGINAL),
      /Copy dist\/lg2.wasm from the package again/,
    ],
  ])('names %s, and tries again', async (_name, source, message) => {
    unloadLibgit2();
    setWasmSource(source);
    await expect(loadLibgit2(invocation)).rejects.toMatchObject({
      code: 'wasm-unavailable',
      message: expect.stringMatching(message),
    });
    setWasmSource(undefined);
    expect((await loadLibgit2(invocation)).edits(pair)).toEqual([edit]);
  });

  test('survives a trap', async () => {
    const trapping = {
      header: () => {
        throw new WebAssembly.RuntimeError('unreachable');
      },
      read: () => expect.fail(),
    };
    const libgit2 = await loadLibgit2(invocation);
    expect(() => libgit2.buildPack(trapping, [{ oid: '1'.repeat(40) }])).toThrow(
      expect.objectContaining({ code: 'wasm-crashed' }),
    );
    expect((await loadLibgit2(invocation)).edits(pair)).toEqual([edit]);
  });

  test('keeps its memory over many calls, and drops an instance that has grown', async () => {
    const memoryOf = async () => (await loadLibgit2(invocation))['scratch'].instance.bytes.length;
    const libgit2 = await loadLibgit2(invocation);
    const size = await memoryOf();
    const page = { before: new Uint8Array(20_000).fill(97), after: pair.after };
    for (let i = 0; i < 2000; i++) libgit2.edits(page);
    expect(await memoryOf()).toBe(size);
    expect(libgit2.edits({ ...pair, before: new Uint8Array(60_000_000).fill(97) })).toEqual([edit]);
    expect(await memoryOf()).toBeLessThanOrEqual(size);
  });
});

describe('packs', () => {
  const directory = temporaryDirectory();
  sh(
    directory,
    `git init -q; head -c 2500000 /dev/urandom >big; seq 5000 >text; save one
    for i in 1 2 3; do echo $i >>big; echo $i >>text; save $i; done; git tag -am tag tag; git repack -adq`,
  );
  const stem = `${directory}/${sh(directory, 'ls .git/objects/pack/*.pack').trim().slice(0, -5)}`;
  const pack = fs.readFileSync(`${stem}.pack`);

  test("the index is git's, however the pack is cut into parts", async () => {
    const phases = new Set<string>();
    const download = async (write) => {
      for (let at = 0; at < pack.length; at += 65_515) await write(pack.subarray(at, at + 65_515));
    };
    const { data, index } = await receivePack(download, { progress: ({ phase }) => phases.add(phase) });
    expect(pack.equals(data.read(0, data.size))).toBe(true);
    expect(fs.readFileSync(`${stem}.idx`).equals(index)).toBe(true);
    expect([...phases]).toEqual(['Receiving objects', 'Resolving deltas']);
  });

  test("a pack is read to its end, wherever in an object one of the indexer's windows ends", async () => {
    const text = { kind: BLOB, content: fs.readFileSync(import.meta.filename) };
    const noise = fs.readFileSync(`${directory}/big`);
    // The noise does not compress, so this moves the start of the text across the first window's end.
    for (let size = 1024 * 1024 - 600; size < 1024 * 1024 - 250; size += 10) {
      const { data } = handMadePack([{ kind: BLOB, content: noise.subarray(0, size) }, text]);
      expect((await indexPack(data)).objects, `after ${size} bytes`).toBe(2);
    }
  });

  test.each([
    ['cut short', pack.subarray(0, -100)],
    ['cut in its header', pack.subarray(0, 5)],
    ['with a flipped byte', pack.with(2000, pack[2000] ^ 1)],
    ['with a wrong checksum', pack.with(-1, pack.at(-1) ^ 1)],
    ['with bytes after its end', Buffer.concat([pack, pack.subarray(0, 30)])],
  ])('a pack %s is refused', async (_name, bytes) => {
    await expect(indexPack(bytes)).rejects.toMatchObject({ code: 'corrupt-pack' });
  });

  test('a pack that announces billions of objects is refused', async () => {
    await expect(indexPack(pack.with(8, 0x7f))).rejects.toMatchObject({ code: 'limit-exceeded' });
  });

  test('a built pack has deltas, and git accepts it', async () => {
    const members = sh(directory, 'git rev-list --objects --all')
      .trim()
      .split('\n')
      .map((line) => ({ oid: line.slice(0, 40), path: line.slice(41) }));
    const built = (await loadLibgit2(invocation)).buildPack(repositoryIn(directory).objects, members);
    expect(built.length).toBeLessThan(pack.length * 1.1);
    const listed = sh(
      temporaryDirectory(),
      'git init -q; git index-pack --strict --stdin >&2; git cat-file --batch-all-objects --batch-check="%(objectname)"',
      { stdin: built },
    );
    expect(listed.trim().split('\n')).toEqual(members.map(({ oid }) => oid).sort());
  });
});
