import { linesOf } from '../libgit2/hunks.ts';
import { defined } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import type { Differ } from './differ.ts';
import type { FilePair, Side } from './pairs.ts';

/** A file of a merge that differs from every parent, with its pair for each. */
export interface CombinedFile {
  readonly path: string;
  readonly result: Side | undefined;
  readonly pairs: readonly FilePair[];
}

/** A line of a combined diff. It has lost its newline. */
export interface CombinedLine {
  readonly text: string;
  /** Whether the result lacks it. */
  readonly lost: boolean;
  /** A bit for each parent: for a lost line those that had it, and for another those that did not. */
  parents: bigint;
}

export interface CombinedHunk {
  /** The first line, from 1, and the count: for each parent, and then for the result. */
  readonly ranges: readonly (readonly [start: number, count: number])[];
  readonly heading: string;
  readonly lines: readonly CombinedLine[];
}

/** A line of the result, with the lines that were lost just above it. One more row stands for the end. */
interface Row {
  readonly line: CombinedLine;
  lost: CombinedLine[];
}

/** The paths that are in each parent's comparison with the result. */
export function combinePairs(byParent: readonly (readonly FilePair[])[]): CombinedFile[] {
  const lookups = byParent.map((pairs) => new Map(pairs.map((pair) => [pair.path, pair])));
  return (byParent[0] ?? []).flatMap(({ path, after }) => {
    const pairs = lookups.flatMap((lookup) => lookup.get(path) ?? []);
    return pairs.length === byParent.length ? { path, result: after, pairs } : [];
  });
}

/** With `dense`, a hunk is left out if the result merely takes one of two versions. */
export function combinedHunks(
  differ: Differ,
  parents: readonly Uint8Array[],
  result: Uint8Array,
  dense: boolean,
): CombinedHunk[] {
  const { context = 3 } = differ.options;
  const rows = [...bareLines(result), ''].map((text): Row => ({
    line: { text, lost: false, parents: 0n },
    lost: [],
  }));
  parents.forEach((parent, index) => recordParent(differ, rows, parent, result, 1n << BigInt(index)));

  const everyParent = (1n << BigInt(parents.length)) - 1n;
  const runs = changedRuns(rows, context).filter(({ start, end }) => {
    const changes = rows.slice(start, end).flatMap(({ line, lost }) => [line, ...lost]);
    const kinds = new Set(changes.map((line) => line.parents).filter(Boolean));
    return !dense || kinds.size > 1 || kinds.has(everyParent);
  });

  const spans: Span[] = [];
  for (const run of runs) {
    const start = Math.max(run.start - context, 0);
    const end = Math.min(Math.max(reach(rows, run.end) + context, run.end), rows.length);
    const last = spans.at(-1);
    if (last && start <= last.end) last.end = end;
    else spans.push({ start, end });
  }
  const isLeadIn = (at: number): boolean =>
    runs.some(({ start }) => at < start && at >= start - context) &&
    !runs.some(({ start, end }) => at >= start && at < end);
  return spans.map((span, index) => hunkOf(rows, span, spans[index - 1]?.end ?? 0, parents.length, isLeadIn));
}

interface Span {
  readonly start: number;
  end: number;
}

function bareLines(bytes: Uint8Array): string[] {
  return linesOf(bytes).map((line) => line.replace(/\n$/, ''));
}

function recordParent(
  differ: Differ,
  rows: Row[],
  parent: Uint8Array,
  result: Uint8Array,
  bit: bigint,
): void {
  const olds = bareLines(parent);
  for (const { oldStart, oldCount, newStart, newCount } of differ.edits({ before: parent, after: result })) {
    for (const { line } of rows.slice(newStart, newStart + newCount)) line.parents |= bit;
    const row = defined(rows[newStart]);
    const lost = olds
      .slice(oldStart, oldStart + oldCount)
      .map((text) => ({ text, lost: true, parents: bit }));
    row.lost = mergeLost(differ, row.lost, lost, bit);
  }
}

/** A line that several parents lost at one place is shown once. Git pairs such lines from the last one up. */
function mergeLost(
  differ: Differ,
  earlier: CombinedLine[],
  later: CombinedLine[],
  bit: bigint,
): CombinedLine[] {
  const [known, lost] = [earlier.toReversed(), later.toReversed()];
  const bytesOf = (lines: CombinedLine[]): Uint8Array => encodeText(joinLines(lines.map(({ text }) => text)));
  const options = { ...differ.options, algorithm: 'minimal', indentHeuristic: false } as const;
  const merged: CombinedLine[][] = [];
  let reached = 0;
  const share = (end: number): void => {
    merged.push(known.slice(reached, end).map((line) => ({ ...line, parents: line.parents | bit })));
  };
  for (const edit of differ.edits({ before: bytesOf(known), after: bytesOf(lost) }, options)) {
    share(edit.oldStart);
    reached = edit.oldStart + edit.oldCount;
    merged.push(
      lost.slice(edit.newStart, edit.newStart + edit.newCount),
      known.slice(edit.oldStart, reached),
    );
  }
  share(known.length);
  return merged.flat().reverse();
}

/** Where a run's changes end. A last row that only has lost lines above it is context already. */
function reach(rows: readonly Row[], end: number): number {
  return rows[end - 1]?.line.parents ? end : end - 1;
}

/** Changed rows, taken together where they lie within each other's context. */
function changedRuns(rows: readonly Row[], context: number): Span[] {
  const runs: Span[] = [];
  rows.forEach(({ line, lost }, at) => {
    if (line.parents === 0n && lost.length === 0) return;
    const last = runs.at(-1);
    if (last && (at === last.end || at < reach(rows, last.end) + context)) last.end = at + 1;
    else runs.push({ start: at, end: at + 1 });
  });
  return runs;
}

function hunkOf(
  rows: readonly Row[],
  { start, end }: Span,
  previousEnd: number,
  parentCount: number,
  isLeadIn: (row: number) => boolean,
): CombinedHunk {
  const linesIn = (
    from: number,
    to: number,
    hidesLost: (row: number) => boolean = () => false,
  ): CombinedLine[] =>
    rows
      .slice(from, to)
      .flatMap(({ line, lost }, offset) => [
        ...(hidesLost(from + offset) ? [] : lost),
        ...(from + offset < rows.length - 1 ? [line] : []),
      ]);
  const [above, inside] = [linesIn(0, start), linesIn(start, end)];
  const rangeOf = (has: (line: CombinedLine) => boolean): [number, number] => [
    above.filter(has).length + 1,
    inside.filter(has).length,
  ];
  const ranges = Array.from({ length: parentCount }, (_, index) =>
    rangeOf(({ lost, parents }) => lost === Boolean((parents >> BigInt(index)) & 1n)),
  );
  const heading =
    rows.slice(previousEnd, start).findLast(({ line }) => /^[A-Za-z_$]/.test(line.text))?.line.text ?? '';
  return {
    ranges: [...ranges, rangeOf(({ lost }) => !lost)],
    // Git drops the heading's last letter.
    heading: heading.slice(0, 40).trimEnd().slice(0, -1),
    lines: linesIn(start, end, isLeadIn),
  };
}
