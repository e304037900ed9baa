import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runEngine } from '../../../../e2e/oracle/engine.ts';
import { readGraph } from '../../../../e2e/oracle/graph-text.ts';
import { shapedHistory, shapes, type Shape } from '../../../../e2e/oracle/shaped-history.ts';
import { GraphMargin } from './margin.ts';

const nameOf = (n: number) => `c${n}`;

/** The newest first. Each commit has as many more lines of text as `extraLines` says. */
function draw(shape: Shape, extraLines: readonly number[] = [], isHidden = (_n: number) => false) {
  const margin = new GraphMargin([]);
  const lines: string[] = [];
  for (const [n, parents] of [...shape.entries()].reverse()) {
    margin.announce(nameOf(n), parents.map(nameOf), '*');
    if (isHidden(n)) continue;
    lines.push(margin.open() + nameOf(n));
    for (let count = extraLines[n] ?? 0; count > 0 || margin.hasRowsDue; count--)
      lines.push(margin.nextRow());
  }
  return lines.map((line) => `${line}\n`).join('');
}

function expectParents(drawing: string, shape: Shape) {
  const read = [...readGraph(drawing)].map(([name, parents]) => [name, parents.toSorted()]);
  const real = shape.map((parents, n) => [nameOf(n), parents.map(nameOf).sort()]);
  expect(Object.fromEntries(read), drawing).toEqual(Object.fromEntries(real));
}

test('the parents can be read back from the drawing', () => {
  const extraLines = fc.array(fc.nat(2), { maxLength: 40 });
  const property = fc.property(shapes, extraLines, (shape, extra) =>
    expectParents(draw(shape, extra), shape),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(['--format=%s', '--format=%s%n --date-order', '--format=format:%s%n%n --author-date-order'])(
  'and from what log --graph %s prints',
  async (words) => {
    for (const shape of fc.sample(shapes, { seed: words.length, numRuns: 4 })) {
      const directory = shapedHistory(shape, (n) => (n * 7) % 10);
      const { stdout } = await runEngine(directory, ['log', '--graph', '--all', ...words.split(' ')]);
      expectParents(stdout.replace(/\n?$/, '\n'), shape);
    }
  },
);

test.each<[string, Shape, string[]]>([
  ['a simple merge', [[], [0], [0], [2, 1]], ['*   c3', '|\\', '* | c2', '| * c1', '|/', '* c0']],
  [
    'an octopus merge',
    [[], [0], [0], [0], [1, 2, 3]],
    ['*-.-. c4', '| | * c3', '| * | c2', '* | | c1', "+-'-'", '* c0'],
  ],
  ['two roots, which must not seem to be one line', [[], []], ['* c1', '', '* c0']],
])('%s', (_, shape, lines) => {
  expect(draw(shape).replace(/ +$/gm, '')).toBe(`${lines.join('\n')}\n`);
});

test('a line runs on past a commit that is not printed', () => {
  expect(draw([[], [0], [1]], [], (n) => n === 1)).toBe('* c2\n* c0\n');
});
