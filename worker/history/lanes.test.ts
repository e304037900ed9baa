import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { shapedHistory, shapes, type Shape } from '../../e2e/oracle/shaped-history.ts';
import { log } from '../commands/log.ts';
import { Lanes } from './lanes.ts';

/** By commit, oldest first. */
function rowsOf(shape: Shape, trunk?: number) {
  const lanes = new Lanes(trunk?.toString());
  const newestFirst = [...shape.entries()].reverse();
  return newestFirst.map(([n, parents]) => lanes.place(`${n}`, parents.map(String))).reverse();
}

test('the trunk runs straight down lane 0, even below a newer branch', () => {
  expect(rowsOf([[], [0], [1], [1]], 2).map(({ lane }) => lane)).toEqual([0, 0, 0, 1]);
});

test('a lane is used again once its line has arrived', () => {
  expect(rowsOf([[], [0], [0, 1], [2], [2, 3]]).map(({ lane }) => lane)).toEqual([0, 1, 0, 1, 0]);
});

test('branches from one commit share a lane', () => {
  expect(rowsOf([[], [0], [0], [0], [0]]).map(({ lane }) => lane)).toEqual([0, 1, 1, 1, 0]);
});

test('every parent has its line, which passes the commits between and arrives', () => {
  const property = fc.property(shapes, fc.nat(), (shape, pick) => {
    const trunk = pick % shape.length;
    const rows = rowsOf(shape, trunk);
    rows.forEach(({ lane, passing, leaving }, child) => {
      expect(passing).not.toContain(lane);
      expect(leaving.map(({ parent }) => Number(parent))).toEqual(shape[child]);
      for (const line of leaving) {
        const between = rows.slice(Number(line.parent) + 1, child);
        expect(between.every((row) => row.passing.includes(line.lane))).toBe(true);
        expect(rows[Number(line.parent)]?.arriving).toContain(line.lane);
      }
    });
    for (let n: number | undefined = trunk; n !== undefined; n = shape[n]?.[0]) expect(rows[n]?.lane).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

const tangle = [[], [0], [0], [1, 2], [2, 1], [], [3, 4, 5], [2], [6]];

test('the pages of the typed log add up to one graph', async () => {
  const repo = repositoryIn(shapedHistory(tangle));
  const options = { all: true, graph: true, trunk: 'c6' };
  const whole = (await log(repo, options)).commits;
  const pages = await Promise.all(
    [0, 2, 4, 6, 8].map((skip) => log(repo, { ...options, skip, maxCount: 2 })),
  );
  expect(pages.flatMap(({ commits }) => commits)).toEqual(whole);
  expect(whole.map(({ graph }) => graph?.leaving.map(({ parent }) => parent))).toEqual(
    whole.map(({ parents }) => parents),
  );
  expect(whole.find(({ subject }) => subject === 'c6')?.graph?.lane).toBe(0);
});

test('no line leaves a range', async () => {
  const { commits } = await log(repositoryIn(shapedHistory(tangle)), { revisions: ['c2..c7'], graph: true });
  expect(commits.map(({ graph }) => graph)).toEqual([{ lane: 0, arriving: [], passing: [], leaving: [] }]);
});

test('an unknown trunk is refused, and so is following a file', async () => {
  const repo = repositoryIn(shapedHistory(tangle));
  await expect(log(repo, { graph: true, trunk: 'nope' })).rejects.toThrow("bad revision 'nope'");
  await expect(log(repo, { graph: true, follow: true, paths: ['a'] })).rejects.toThrow('graph and follow');
});
