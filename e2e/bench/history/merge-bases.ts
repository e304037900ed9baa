import { git } from '../repositories.ts';

const Mark = { first: 1, second: 2, both: 3, belowBase: 4 };

export interface Merge {
  readonly parents: readonly string[];
  readonly bases: number;
}

/** The merges of two parents on `main`, newest first. Asking git for the bases of each would take minutes. */
export function* mergesIn(directory: string): Generator<Merge> {
  const rows = String(git(directory, 'rev-list', '--date-order', '--parents', 'main'))
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  const places = new Map(rows.map(([oid], at) => [oid, at]));
  const graph = rows.map(([, ...parents]) => parents.map((oid) => places.get(oid) ?? 0));
  for (const [at, [, ...parents]] of rows.entries()) {
    if (parents.length === 2) yield { parents, bases: countBases(graph, graph[at] ?? []) };
  }
}

/** `graph` has the parents of each commit, and they come after it. 0 if one of the two contains the other. */
function countBases(graph: readonly number[][], [first = 0, second = 0]: readonly number[]) {
  const marks = new Uint8Array(graph.length);
  marks[first] = Mark.first;
  marks[second] = Mark.second;
  const isOpen = (mark: number) => mark !== 0 && mark < Mark.belowBase;
  let bases = 0;
  for (let at = Math.min(first, second), open = 2; open > 0 && at < graph.length; at++) {
    let mark = marks[at] ?? 0;
    if (mark === 0) continue;
    if (isOpen(mark)) open--;
    if (mark === Mark.both) {
      if (at === first || at === second) return 0;
      bases++;
      mark |= Mark.belowBase;
    }
    for (const parent of graph[at] ?? []) {
      const before = marks[parent] ?? 0;
      marks[parent] = before | mark;
      open += Number(isOpen(before | mark)) - Number(isOpen(before));
    }
  }
  return bases;
}
