import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from './layout.ts';

const history = (...parents: number[][]) => parents.map((it) => ({ parents: it }));

test('the main line runs straight, even below a newer branch', () => {
  expect([...layOut(history([2], [2], [3], []), [1, 0]).lanes]).toEqual([1, 0, 0, 0]);
});

test('a lane is used again once its siding has joined', () => {
  expect([...layOut(history([2, 1], [2], [4, 3], [4], []), [0]).lanes]).toEqual([0, 1, 0, 1, 0]);
});

test('every parent has its track, and no track runs through another commit', () => {
  const steps = fc.array(fc.uniqueArray(fc.integer({ min: 1, max: 6 }), { maxLength: 3 }), {
    minLength: 1,
    maxLength: 25,
  });
  const property = fc.property(steps, fc.array(fc.nat(), { maxLength: 4 }), (rows, tips) => {
    const nodes = history(
      ...rows.map((it, row) => it.map((step) => row + step).filter((to) => to < rows.length)),
    );
    const { lanes, tracks } = layOut(
      nodes,
      tips.map((tip) => tip % rows.length),
    );
    const edges = nodes.flatMap(({ parents }, child) => parents.map((parent) => `${child} ${parent}`));
    expect(tracks.map(({ child, parent }) => `${child} ${parent}`).sort()).toEqual(edges.sort());
    for (const { child, parent, lane } of tracks) expect(lanes.slice(child + 1, parent)).not.toContain(lane);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
