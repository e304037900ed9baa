import * as fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { BLOB, handMadePack, OFFSET_DELTA, sizeBytes, TAG } from '../../e2e/random/packs.ts';
import { indexPack } from '../libgit2/index-pack.ts';
import { readLoose } from '../repository/objects/loose.ts';
import { ZERO_OID } from '../repository/objects/oid.ts';
import { encodeTree, Mode } from '../repository/objects/tree.ts';
import { contentOf } from '../storage/files.ts';
import { LIMITS } from './limits.ts';
import { encodeText } from './text.ts';
import { writeObject } from '../repository/objects/write.ts';

const project = situation('commit one a');
const limitError = (what: string) =>
  expect.objectContaining({ code: 'limit-exceeded', message: expect.stringContaining(what) });

async function expectRefusal(repo: string, line: string, reason: string) {
  expect(await runEngine(repo, line.split(' ')), line).toMatchObject({
    exitCode: 128,
    stderr: expect.stringContaining(reason),
  });
}

describe('objects', () => {
  const base = { kind: BLOB, content: encodeText('a') };

  test('one that claims to be too large is refused before any room is made for it', () => {
    const size = LIMITS.objectBytes + 1;
    const delta = { kind: OFFSET_DELTA, content: Uint8Array.of(1, ...sizeBytes(size)) };
    expect(() => readLoose(contentOf(deflateSync(`blob ${size}\0`)), ZERO_OID)).toThrow(
      limitError('an object of'),
    );
    expect(handMadePack([{ ...base, size }]).readLast).toThrow(limitError('an object of'));
    expect(handMadePack([base, delta]).readLast).toThrow(limitError('an object of'));
    expect(() => writeObject(repositoryIn(project.fresh()).objects, 'blob', new Uint8Array(size))).toThrow(
      limitError('an object of'),
    );
  });

  test('the best that deflate can do is read, and a claim to more is corrupt', () => {
    const zeros = new Uint8Array(16 * 1024 * 1024);
    expect(handMadePack([{ kind: BLOB, content: zeros }]).readLast().bytes.length).toBe(zeros.length);
    expect(handMadePack([{ ...base, size: LIMITS.objectBytes }]).readLast).toThrow(
      expect.objectContaining({ code: 'corrupt-pack' }),
    );
  });

  test('a chain of deltas may be as long as the limit, and no longer', () => {
    const copy = { kind: OFFSET_DELTA, content: Uint8Array.of(1, 1, 0x90, 1) };
    const chain = (depth: number) => handMadePack([base, ...new Array<typeof copy>(depth).fill(copy)]);
    expect(chain(LIMITS.deltaDepth).readLast().bytes).toEqual(base.content);
    expect(chain(LIMITS.deltaDepth + 1).readLast).toThrow(limitError('a chain of deltas'));
  });

  test('a pack that is too large is refused as it comes', async () => {
    await expect(indexPack(new Uint8Array(LIMITS.packBytes + 1))).rejects.toEqual(
      limitError("a pack's size"),
    );
  });

  test('a forged tag that names itself is not followed for ever', async () => {
    const repo = project.fresh();
    const oid = '1'.padStart(40, '0');
    const { data, index } = handMadePack([
      { kind: TAG, content: encodeText(`object ${oid}\ntype tag\ntag loop\n\n`) },
    ]);
    repositoryIn(repo).objects.writePack(contentOf(data), index);
    await expectRefusal(repo, `switch --detach ${oid}`, 'a chain of tags exceeds the limit');
  });
});

describe('trees', () => {
  /** Each level holds the one below it under `width` names. */
  function nested(repo: string, depth: number, width: number, leaves = 1) {
    const { objects } = repositoryIn(repo);
    const level = (count: number, mode: Mode, oid: string) =>
      writeObject(
        objects,
        'tree',
        encodeTree(Array.from({ length: count }, (_, at) => ({ name: `${1000 + at}`, mode, oid }))),
      );
    let tree = level(leaves, Mode.file, writeObject(objects, 'blob', new Uint8Array()));
    for (let at = 0; at < depth; at++) tree = level(width, Mode.tree, tree);
    return tree;
  }

  test('one may be as deep as the limit, and no deeper', async () => {
    const repo = project.fresh();
    const tree = nested(repo, LIMITS.treeDepth + 1, 1);
    expect((await runEngine(repo, ['ls-tree', '-r', `${tree}:1000`])).exitCode).toBe(0);
    for (const line of [
      `ls-tree -r ${tree}`,
      `read-tree ${tree}`,
      `restore --source=${tree} .`,
      `diff HEAD ${tree}`,
    ]) {
      await expectRefusal(repo, line, "a tree's depth exceeds the limit");
    }
    await expectRefusal(
      repo,
      `check-ignore ${'a/'.repeat(LIMITS.treeDepth + 1)}b`,
      "a path's depth exceeds the limit",
    );
  });

  test('a few objects that unfold to a billion paths are refused, and nothing is written', async () => {
    const repo = project.fresh();
    const tree = nested(repo, 2, 1000, 1000);
    for (const line of [`ls-tree -r ${tree}`, `restore --source=${tree} .`])
      await expectRefusal(repo, line, 'the number of paths in a tree exceeds');
    expect(fs.readdirSync(repo)).toEqual(['.git', 'a']);
  });
});

describe('the index', () => {
  function withIndex(version: number, count: number, ...entries: Buffer[]) {
    const repo = project.fresh();
    const header = Buffer.from('DIRC\0\0\0\0\0\0\0\0');
    header.writeUInt32BE(version, 4);
    header.writeUInt32BE(count, 8);
    fs.writeFileSync(`${repo}/.git/index`, Buffer.concat([header, ...entries, Buffer.alloc(20)]));
    return repo;
  }
  /** In version 4, a name is added to the one before it. */
  const appending = (name: string) => Buffer.concat([Buffer.alloc(63), Buffer.from(`${name}\0`)]);

  test('with too many entries is refused', () =>
    expectRefusal(withIndex(2, LIMITS.entries + 1), 'status', 'the number of paths in the index exceeds'));

  test('whose names unfold to gigabytes is refused', () => {
    const entries = [appending('a'.repeat(1e6)), ...new Array<Buffer>(9999).fill(appending('a'))];
    return expectRefusal(
      withIndex(4, entries.length, ...entries),
      'status',
      'the paths in the index exceeds',
    );
  });

  test('with a path that is too deep is refused', () =>
    expectRefusal(
      withIndex(4, 1, appending(`${'a/'.repeat(LIMITS.treeDepth + 1)}b`)),
      'status',
      "a path's depth exceeds",
    ));
});

describe('config includes', () => {
  function including(depth: number, times: number) {
    const repo = project.fresh();
    fs.appendFileSync(`${repo}/.git/config`, '[include]\npath = 1\n');
    for (let at = 1; at < depth; at++)
      fs.writeFileSync(`${repo}/.git/${at}`, `[include]\n${`path = ${at + 1}\n`.repeat(times)}`);
    fs.writeFileSync(`${repo}/.git/${depth}`, '[a]\nb = found\n');
    return repo;
  }

  test('may be as deep as the limit, and no deeper', async () => {
    expect((await runEngine(including(LIMITS.includeDepth, 1), ['config', 'a.b'])).stdout).toBe('found\n');
    await expectRefusal(
      including(LIMITS.includeDepth + 1, 1),
      'config a.b',
      'exceeded maximum include depth',
    );
  });

  test('that multiply at each level are refused', () =>
    expectRefusal(including(LIMITS.includeDepth, 10), 'config a.b', 'the number of includes exceeds'));
});
