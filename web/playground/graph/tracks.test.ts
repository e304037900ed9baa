import { expect, test } from 'vitest';
import type { Commits, History } from '../session/history.ts';
import { Diagram } from './tracks.ts';

function commitsOf(...parents: number[][]): Commits {
  const list = parents.map((rows, row) => ({ oid: `${row}`, subject: '', parents: rows }));
  return { list, rows: new Map(list.map(({ oid }, row) => [oid, row])), tips: '' };
}

function historyOf(commits: Commits, main: string): History {
  return {
    commits,
    labels: [{ kind: 'branch', name: 'main', oid: main }],
    keepers: new Uint8Array(3),
    moves: [],
  };
}

const fork = commitsOf([2], [2], []);
const placesIn = (diagram: Diagram) => [0, 1, 2].map((row) => diagram.xOf(row));

test.each([
  ['main moves to another commit', historyOf(fork, '1')],
  ['the commits change', historyOf(commitsOf([1], [2], []), '0')],
])('the graph is laid out anew when %s', (_, history) => {
  const earlier = new Diagram(historyOf(fork, '0'));
  const places = placesIn(new Diagram(history, earlier));
  expect(places).toEqual(placesIn(new Diagram(history)));
  expect(places).not.toEqual(placesIn(earlier));
});
