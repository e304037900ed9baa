import { expect, test, vi } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { runGit, sh, temporaryDirectory } from '../../../e2e/oracle/native.ts';
import { FoundCommits } from './found-commits.ts';
import { GraphPages } from './graph-pages.ts';
import { searchLookups } from './lookups.ts';
import { layOutRows } from './row-layout.ts';
import { columnsIn } from './row-tracks.ts';

const COUNT = 700;

/** A commit a week. Each tenth merges a siding that left the main line 300 commits before, so many lanes run at once. */
const top = temporaryDirectory();
const stream = Array.from({ length: COUNT }, (_, n) => {
  const isSiding = n % 10 === 8;
  const parents = { 8: [Math.floor(Math.max(n - 300, 0) / 10) * 10], 9: [n - 2, n - 1] }[n % 10] ?? [n - 1];
  const links = parents.filter((it) => it >= 0).map((it, at) => `${at ? 'merge' : 'from'} :${it + 1}\n`);
  const who = `${n % 3 === 0 ? 'Signal Man' : 'Driver'} <x@example.com> ${1.2e9 + n * 604800} +0000`;
  const path = n % 50 === 0 ? 'box/Signal' : 'signals.txt';
  const change = isSiding || n % 10 === 9 ? '' : `M 644 inline ${path}\ndata <<END\n${n}\nEND\n`;
  const message = `c${n}\n\n${n % 4 === 0 ? 'Mend the SIGNAL' : 'Drive'}`;
  return `commit refs/heads/main\nmark :${n + 1}\ncommitter ${who}\ndata <<END\n${message}\nEND\n${links.join('')}${change}`;
});
sh(top, 'git init -q; git fast-import --quiet; git reset -q --hard', { stdin: stream.join('') });
const native = (...argv) => runGit(top, argv).stdout.split('\n').filter(Boolean);
const range = {
  top: '/app',
  tips: native('rev-parse', 'HEAD'),
  trunk: undefined,
  firstParent: false,
  shallow: [],
};
const oidsOf = (source) => Array.from({ length: source.count }, (_, row) => source.at(row)?.oid);

async function readAll(source) {
  await source.open();
  for (let row = 0; row < source.count; row++) {
    source.want(row, row);
    if (source.isBusy) await vi.waitUntil(() => !source.isBusy, { interval: 2, timeout: 20_000 });
  }
  return oidsOf(source);
}

test('a graph has git’s rows, and opens at a commit far down without the pages between', async () => {
  const { git } = await imported(top);
  const order = native('rev-list', '--topo-order', 'HEAD');
  const pages = new GraphPages(git, range, () => undefined);
  await pages.open(order[680]);
  expect([pages.count, pages.rowOf(order[300]), pages.at(300), pages.at(680)?.oid]).toEqual([
    COUNT,
    300,
    undefined,
    order[680],
  ]);
  expect(await readAll(pages)).toEqual(order);

  const mainline = new GraphPages(git, { ...range, firstParent: true }, () => undefined);
  expect(await readAll(mainline)).toEqual(native('rev-list', '--first-parent', 'HEAD'));
});

test('a wide graph is drawn narrow, its rows meet, and scrolling moves no line', async () => {
  const { repo } = await imported(top);
  const rows = (await repo.log({ graph: true })).commits.map(({ graph }) => graph);
  expect(Math.max(...rows.map(({ passing }) => passing.length))).toBeGreaterThan(25);
  let earlier = new Map();
  for (let first = 0; first < COUNT - 30; first += 7) {
    const inSight = Array.from({ length: 30 }, (_, at) => first + at);
    const layouts = layOutRows((row) => rows[row], inSight, earlier);
    for (const [at, layout] of layouts) {
      const { row, above, below, columns } = layout;
      const next = layouts.get(at + 1);
      const crossings = (lanes, it) => new Map(lanes.map((lane) => [lane, it.columns.get(lane)]));
      if (next) expect(crossings(below, layout)).toEqual(crossings(next.above, next));
      if (earlier.has(at)) expect(columns).toEqual(earlier.get(at).columns);
      expect(new Set(columns.values()).size).toBe(columns.size);
      expect(columnsIn(layout)).toBeLessThanOrEqual(8);
      expect(above).toEqual(expect.arrayContaining([...row.arriving]));
      expect(below).toEqual(expect.arrayContaining(row.leaving.map(({ lane }) => lane)));
    }
    earlier = layouts;
  }
});

test('a search finds what git does, by message, author, path and id, the newest first', async () => {
  const { repo } = await imported(top);
  const newest = 1.2e9 + COUNT * 604800;
  const sizes = [];
  const search = (text, field = 'anything') => {
    const found = new FoundCommits(searchLookups(repo, range, text, field), { newest, atLeast: 0 }, () =>
      sizes.push(found.count),
    );
    return found;
  };
  const ways = [
    ['-i', '--grep=signal'],
    ['-i', '--author=signal'],
    ['--', 'box/Signal'],
  ];
  const matches = new Set(ways.flatMap((way) => native('rev-list', 'HEAD', ...way)));
  const expected = native('rev-list', 'HEAD').filter((oid) => matches.has(oid));
  expect(await readAll(search('signal'))).toEqual(expected);
  expect(sizes.find((size) => size > 0)).toBeLessThan(10);

  const firstRound = search('signal');
  await firstRound.open();
  expect(firstRound.isCounted).toBe(false);
  expect(oidsOf(firstRound)).toEqual(expected.slice(0, firstRound.count));

  expect(await readAll(search('ox/sig', 'path'))).toEqual(native('rev-list', 'HEAD', '--', 'box'));
  expect(await readAll(search(expected[5].slice(0, 7).toUpperCase()))).toEqual([expected[5]]);
  for (const text of [
    '../x',
    '/',
    '*',
    ':(bad',
    '[',
    '\\',
    '--all',
    'beef',
    native('rev-parse', 'HEAD^{tree}')[0],
  ]) {
    const found = search(text);
    expect([text, await readAll(found), found.problem]).toEqual([text, [], undefined]);
  }

  const aborted = search('signal');
  const opening = aborted.open();
  aborted.close();
  await opening;
  expect([aborted.count, aborted.problem]).toEqual([0, undefined]);
});
