import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine, storeFrom, storeToDisk } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { snapshot } from '../../e2e/oracle/snapshot.ts';
import { writeObject } from '../repository/objects/write.ts';

/** A tree as no git would write it: names and modes as they are given, in the order given. */
type Entry = [mode: string, name: string, content: string | Entry[]];

function store(repo: string, content: Entry[2]): string {
  const { objects } = repositoryIn(repo);
  if (typeof content === 'string') return writeObject(objects, 'blob', Buffer.from(content));
  const rows = content.flatMap(([mode, name, inner]) => [
    Buffer.from(`${mode} ${name}\0`),
    Buffer.from(store(repo, inner), 'hex'),
  ]);
  return writeObject(objects, 'tree', Buffer.concat(rows));
}

const PAYLOAD: Entry[] = [['100644', 'config', 'planted']];
const directory = (name: string): Entry[] => [['40000', name, PAYLOAD]];
const HOSTILE: Record<string, Entry[]> = {
  ...Object.fromEntries(
    [
      '..',
      '.',
      '.git',
      '.GiT',
      '.git ',
      '.git.',
      'git~1',
      '.git::$INDEX_ALLOCATION',
      '.g\u200cit',
      'a\\.git',
    ].map((name) => [JSON.stringify(name), directory(name)]),
  ),
  '.git below a directory': [['40000', 'a', directory('.git')]],
  '.git as a file': [['100644', '.git', 'gitdir: ../outside']],
  'a slash in a name': [['100644', '../outside/config', 'planted']],
  'an absolute name': [['100644', '/config', 'planted']],
  'an empty name': directory(''),
  'a symlink and a directory of one name': [['120000', 'a', '../outside'], ...directory('a')],
  'a directory and a symlink of one name': [...directory('a'), ['120000', 'a', '.git']],
  'one file twice': [
    ['100644', 'a', 'one'],
    ['100644', 'a', 'two'],
  ],
  '.gitmodules as a symlink': [['120000', '.gitmodules', '../outside/secret']],
};

const base = situation('mkdir ../outside; commit one');

describe.each([false, true])('in a store: %s', (inStore) => {
  test.each(Object.entries(HOSTILE))('a tree with %s is refused, and nothing is written', async (_, tree) => {
    const repo = base.fresh();
    const commit = sh(repo, `git commit-tree -m hostile ${store(repo, tree)}`).trim();
    const before = snapshot(dirname(repo));
    const memory = inStore ? await storeFrom(dirname(repo)) : undefined;
    for (const line of [
      ['checkout', commit],
      ['checkout', '-f', commit],
      ['restore', '-SW', '-s', commit, ':/'],
      ['reset', '--hard', commit],
    ]) {
      const { exitCode, stderr } = await runEngine(repo, line, { store: memory });
      expect({ line, refused: exitCode !== 0 }).toEqual({ line, refused: true });
      expect(stderr).toMatch(/invalid path|unable to parse tree|slash in the name/);
    }
    if (memory) await storeToDisk(memory, dirname(repo));
    expect(snapshot(dirname(repo))).toEqual(before);
  });
});

test('a symlink that one commit plants is not written through by the next', async () => {
  const repo = base
    .and('ln -s ../outside a; save link; rm a; commit planted a/config; git switch -qd HEAD~')
    .fresh();
  expect(await runEngine(repo, ['checkout', 'main', '--', 'a/config'])).toMatchObject({ exitCode: 0 });
  expect(fs.readdirSync(`${repo}/../outside`)).toEqual([]);
  expect(fs.lstatSync(`${repo}/a`).isDirectory()).toBe(true);
});

test('a missing blob is named before any file is written', async () => {
  const repo = base
    .and('commit two a z; rm .git/objects/$(git rev-parse :z | sed "s,..,&/,"); git checkout -q HEAD~')
    .fresh();
  const before = snapshot(repo);
  expect((await runEngine(repo, ['switch', 'main'])).stderr).toContain('unable to read sha1 file of z');
  expect(snapshot(repo)).toEqual(before);
});
