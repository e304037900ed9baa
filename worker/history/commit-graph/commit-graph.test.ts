import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { repositoryIn, runEngine } from '../../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../../e2e/oracle/native.ts';
import { shapedHistory } from '../../../e2e/oracle/shaped-history.ts';
import { randomHistory } from '../../../e2e/random/histories.ts';
import { historyLines } from '../../../e2e/random/history-lines.ts';
import { Random } from '../../../e2e/random/random.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { nodesOf } from '../indexed-nodes.ts';
import { Walk } from '../walk.ts';

const SEEDS = Number(process.env.GRAPH_SEEDS ?? 3);
const SIZE = 36;
const FILE = 'objects/info/commit-graph';

const ours = (top: string, line: string) => runEngine(top, line.split(' '));
const graphOf = (top: string) => nodesOf(repositoryIn(top)).openGraph();
const removeGraph = (top: string) => fs.rmSync(`${top}/objects/info`, { recursive: true, force: true });

function replaceGraph(top: string, bytes: Uint8Array) {
  fs.rmSync(`${top}/${FILE}`);
  fs.writeFileSync(`${top}/${FILE}`, bytes);
}

function withChecksum(bytes: Buffer) {
  const body = bytes.subarray(0, -20);
  return Buffer.concat([body, createHash('sha1').update(body).digest()]);
}

function skewedHistory(random: Random) {
  const skew = () =>
    random.weighted([5, () => 0], [4, () => random.between(-600, 600)], [1, () => random.between(-9e5, 9e5)]);
  return randomHistory(random, SIZE, false, skew);
}

/** A line of commits with these committers, the oldest first. Each has a branch. */
function handWritten(committers: string[]) {
  const top = shapedHistory([[]]);
  const tree = sh(top, 'git rev-parse c0:').trim();
  let parent = sh(top, 'git rev-parse c0').trim();
  for (const [at, committer] of committers.entries()) {
    const stdin = `tree ${tree}\nparent ${parent}\nauthor A <a> 1 +0000\ncommitter ${committer}\n\nx\n`;
    parent = sh(top, 'git hash-object -t commit --literally -w --stdin', { stdin }).trim();
    fs.writeFileSync(`${top}/refs/heads/odd${at}`, `${parent}\n`);
  }
  return top;
}

const layer = (tip: string, more = '') =>
  `git rev-parse ${tip} | git ${more} commit-graph write --stdin-commits --split=no-merge`;
const GRAPHS = {
  ours: (top: string) => ours(top, 'commit-graph write --reachable --changed-paths'),
  "git's, of some commits": (top: string) =>
    sh(top, 'git rev-parse c20 | git commit-graph write --stdin-commits --changed-paths'),
  "git's chain": (top: string) =>
    sh(
      top,
      `${layer('c9')} --changed-paths; ${layer('c20 c21')} --no-changed-paths; ${layer('c30')} --changed-paths`,
    ),
  "git's, with levels": (top: string) =>
    sh(top, `${layer('c12')}; ${layer('c33', '-c commitGraph.generationVersion=1')}`),
};

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'history %i reads the same with any graph, and with none',
  async (seed) => {
    const random = new Random(seed);
    const top = skewedHistory(random);
    const { walk, simplification } = historyLines(random, SIZE);
    const commit = () => `c${random.between(0, SIZE - 1)}`;
    const order = () => random.pick(['--topo-order', '--date-order', '--author-date-order']);
    const paths = () =>
      random.pick([
        '',
        '-- a',
        '-- dir',
        '-- dir/*c b',
        '-- dir :!dir/c',
        '-- *a',
        '--full-history -- dir/sub/',
      ]);
    // Nothing is excluded from these, so git's answer does not rest on its margin for wrong clocks.
    const ordered = random.times(8, 8, () =>
      `log --format=%s/%p/%S ${order()} ${random.pick(['', '--parents', '--first-parent'])} ${random.pick(['--all', `${commit()} ${commit()} ${commit()}`])} ${paths()}`
        .split(' ')
        .filter(Boolean),
    );
    const others = random.times(3, 3, () => [
      walk(),
      simplification(),
      ['merge-base', '--all', commit(), commit(), ...random.maybe(0.3, commit())],
      ['merge-base', '--independent', commit(), commit(), commit()],
      ['rev-list', '--left-right', '--count', `${commit()}...${commit()}`],
      ['branch', random.pick(['--contains', '--merged']), commit()],
    ]);
    const lines = [...ordered, ...others.flat()];
    const plain = [];
    for (const line of lines) plain.push({ line, ...(await runEngine(top, line)) });
    for (const [at, line] of ordered.entries())
      expect(plain[at]).toMatchObject({ line, ...runGit(top, line) });

    for (const [kind, write] of Object.entries(GRAPHS)) {
      removeGraph(top);
      await write(top);
      expect(graphOf(top)?.count, kind).toBeGreaterThan(0);
      for (const [at, line] of lines.entries())
        expect({ line, ...(await runEngine(top, line)) }, kind).toEqual(plain[at]);
    }
  },
);

describe("the file is git's, byte for byte,", () => {
  const times = [-1700000000, 2 ** 33, 5, -1700000000, 2 ** 32, 7];
  const histories = {
    'with malformed committers': () =>
      handWritten([
        'A <a> <b> 9 +0000',
        'A <a>> 8 +0000',
        'A a> 7 +0000',
        'A <a>6',
        'A 5 +0000',
        'A <a> 4 --700',
      ]),
    'with skewed clocks and octopuses': () => skewedHistory(new Random(9)),
    'with dates of 0 and beyond 32 bits': () =>
      shapedHistory([[], [0], [1], [0, 1, 2], [], [3, 4]], (n) => times[n] ?? 0),
  };
  test.each(Object.entries(histories))('%s', async (_, make) => {
    const top = make();
    for (const line of ['commit-graph write --reachable', 'commit-graph write --reachable --changed-paths']) {
      removeGraph(top);
      sh(top, `git ${line}`);
      const expected = fs.readFileSync(`${top}/${FILE}`);
      removeGraph(top);
      await ours(top, line);
      expect(fs.readFileSync(`${top}/${FILE}`)).toEqual(expected);
      expect(await ours(top, 'commit-graph verify')).toMatchObject({ exitCode: 0, stderr: '' });
    }
  });
});

test('a date that no graph can hold is refused by name, and spoils no order', async () => {
  const top = handWritten([`A <a> ${2 ** 60} +0000`, 'A <a> 5 +0000', 'A <a> 6 +0000', 'A <a> 7 +0000']);
  const line = 'rev-list --date-order --all';
  expect(await ours(top, line)).toMatchObject(runGit(top, line.split(' ')));
  expect((await ours(top, 'commit-graph write --reachable')).stderr).toContain('no room for the date');
});

test('without --reachable, the graph has the packed commits', async () => {
  const top = shapedHistory([[], [0], [1]]);
  sh(top, 'git repack -adq; git branch -qD c0; git branch loose $(git commit-tree -m x -p c1 c1:)');
  await ours(top, 'commit-graph write');
  expect(graphOf(top)?.count).toBe(3);
  expect(runGit(top, ['commit-graph', 'verify'])).toMatchObject({ exitCode: 0, stderr: '' });
});

test("git's filters spare the reading of trees", () => {
  const top = skewedHistory(new Random(1));
  const treesRead = () => {
    const repo = repositoryIn(top);
    const reads = vi.spyOn(repo.objects, 'read');
    const tips = [{ oid: repo.refs.resolve('HEAD') ?? '', name: 'HEAD', excluded: false }];
    const found = [...new Walk(repo, { tips, paths: parsePathspec(repo, ['nowhere']) })];
    expect(found).toEqual([]);
    return reads.mock.calls.length;
  };
  sh(top, 'git commit-graph write --reachable');
  const without = treesRead();
  sh(top, 'git commit-graph write --reachable --changed-paths');
  expect(treesRead()).toBeLessThan(without / 2);
});

describe('a graph is ignored', () => {
  const line = 'log --topo-order --all --format=%H/%P -- a dir';
  const rowsOf = (bytes: Buffer) => Number(bytes.readBigUInt64BE(bytes.indexOf('CDAT') + 4));
  const eachRow = (edit: (bytes: Buffer, row: number) => void) => (bytes: Buffer) => {
    for (let row = 0; row < SIZE; row++) edit(bytes, rowsOf(bytes) + row * 36);
    return bytes;
  };
  const HARMS: Record<string, (bytes: Buffer) => Buffer> = {
    'is empty': () => Buffer.of(),
    'is cut short': (bytes) => bytes.subarray(0, -100),
    'has other trees than its checksum says': eachRow((bytes, row) => bytes.fill(7, row, row + 20)),
    'is of a later version': (bytes) => withChecksum(bytes.fill(2, 4, 5)),
    'has parents beyond its end': (bytes) =>
      withChecksum(eachRow((it, row) => it.writeUInt32BE(SIZE, row + 20))(bytes)),
    'goes in a circle': (bytes) => withChecksum(eachRow((it, row) => it.writeUInt32BE(0, row + 20))(bytes)),
  };
  const top = skewedHistory(new Random(2));
  const expected = runGit(top, line.split(' '));

  test.each(Object.entries(HARMS))('if it %s, and verify says so', async (_, harm) => {
    await ours(top, 'commit-graph write --reachable');
    replaceGraph(top, harm(fs.readFileSync(`${top}/${FILE}`)));
    expect(graphOf(top)).toBeUndefined();
    expect(await ours(top, line)).toMatchObject(expected);
    expect(await ours(top, 'commit-graph verify')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('the commit graph'),
    });
  });

  test('if its chain lacks a layer, or has them in the wrong order', async () => {
    for (const harm of [
      'rm -f graph-$(head -n1 commit-graph-chain).graph',
      'tac commit-graph-chain >x; mv -f x commit-graph-chain',
    ]) {
      removeGraph(top);
      sh(top, `${layer('c9')}; ${layer('c30')}; cd objects/info/commit-graphs; ${harm}`);
      expect(graphOf(top)).toBeUndefined();
      expect(await ours(top, line)).toMatchObject(expected);
    }
  });

  test.each(['git config core.commitGraph false', 'git rev-parse c30 c31 >shallow'])(
    'after `%s`',
    async (script) => {
      const copy = skewedHistory(new Random(2));
      sh(copy, `git commit-graph write --reachable; ${script}`);
      expect(graphOf(copy)).toBeUndefined();
      expect(await ours(copy, line)).toMatchObject(runGit(copy, line.split(' ')));
    },
  );

  test('where it names commits that are gone', async () => {
    const stale = shapedHistory([[], [0], [1], [1]]);
    const gone = sh(stale, 'git rev-parse c2').trim();
    sh(
      stale,
      `git commit-graph write --reachable; mv ${FILE} kept; git branch -qD c2; git gc -q --prune=now; mv -f kept ${FILE}`,
    );
    expect((await ours(stale, 'log --topo-order --all --format=%s')).stdout).toBe('c3\nc1\nc0\n');
    expect(await ours(stale, `rev-list ${gone}`)).toMatchObject({ exitCode: 128, stdout: '' });
    expect(await ours(stale, `merge-base --is-ancestor c0 ${gone}`)).toMatchObject({ exitCode: 128 });
    expect(await ours(stale, 'commit-graph verify')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining(gone),
    });
  });
});
