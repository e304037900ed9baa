import { linesOf } from '../libgit2/hunks.ts';
import { defined } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import type { Differ } from './differ.ts';
import type { FilePair, Side } from './pairs.ts';

// A combined diff is one listing: the result's lines, with the lines that it dropped from any parent woven in.
// Its hunks are stretches of that listing.

/** A file of a merge that differs from every parent, with its pair for each. */
export interface CombinedFile {
  readonly path: string;
  readonly result: Side | undefined;
  readonly pairs: readonly FilePair[];
}

export interface CombinedLine {
  /** Without its newline. */
  readonly text: string;
  /** A column for each parent: `+` if only the result has the line, `-` if only that parent has, or a space. */
  readonly signs: string;
  /** How many of the result's lines stand above it. */
  readonly position: number;
}

export interface CombinedHunk {
  /** The first line, from 1, and the count: for each parent, and then for the result. */
  readonly ranges: readonly (readonly [start: number, count: number])[];
  readonly heading: string;
  readonly lines: readonly CombinedLine[];
}

/** Positions from `start` up to, but without, `end`. */
interface Stretch {
  readonly start: number;
  end: number;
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
  const listing = weave(differ, parents, result);
  const clusters = clusterChanges(listing, context).filter((changes) => !dense || !takesOneSide(changes));

  const stretches: Stretch[] = [];
  for (const changes of clusters) {
    const last = defined(changes.at(-1));
    const start = defined(changes[0]).position - context;
    const end = Math.max(positionBelow(last) + context, last.position + 1);
    const previous = stretches.at(-1);
    if (previous && start <= previous.end) previous.end = end;
    else stretches.push({ start, end });
  }

  // Git shows no dropped line in the context above a change, although the `@@` line counts it.
  const wanted = new Set(clusters.flat());
  const isJustAboveChange = ({ position }: CombinedLine): boolean =>
    clusters.some(([first]) => first && position < first.position && position >= first.position - context);
  const isShown = (line: CombinedLine): boolean =>
    !isDropped(line) || wanted.has(line) || !isJustAboveChange(line);

  return stretches.map(({ start, end }, at) => {
    const above = listing.filter(({ position }) => position < start);
    const inside = listing.filter(({ position }) => position >= start && position < end);
    const previousEnd = stretches[at - 1]?.end ?? 0;
    const rangeOf = (has: (line: CombinedLine) => boolean): [number, number] => [
      above.filter(has).length + 1,
      inside.filter(has).length,
    ];
    const parentRanges = parents.map((_, parent) => rangeOf((line) => isInParent(line, parent)));
    return {
      ranges: [...parentRanges, rangeOf((line) => !isDropped(line))],
      heading: headingAmong(above.filter(({ position }) => position >= previousEnd)),
      lines: inside.filter(isShown),
    };
  });
}

/** Whether the result lacks a line. */
export function isDropped({ signs }: CombinedLine): boolean {
  return signs.includes('-');
}

function isInParent(line: CombinedLine, parent: number): boolean {
  return line.signs[parent] === (isDropped(line) ? '-' : ' ');
}

/** The position of the first of the result's lines that comes after a line. */
function positionBelow(line: CombinedLine): number {
  return isDropped(line) ? line.position : line.position + 1;
}

/** The whole listing, in order. */
function weave(differ: Differ, parents: readonly Uint8Array[], result: Uint8Array): CombinedLine[] {
  const bareLines = (bytes: Uint8Array): string[] => linesOf(bytes).map((line) => line.replace(/\n$/, ''));
  const blank = ' '.repeat(parents.length);
  const kept = bareLines(result).map((text, position): CombinedLine => ({ text, signs: blank, position }));
  const dropped = new Map<number, CombinedLine[]>();
  const options = { ...differ.options, skipsCommonEnd: true };
  parents.forEach((before, parent) => {
    const texts = bareLines(before);
    for (const { oldStart, oldCount, newStart, newCount } of differ.edits(
      { before, after: result },
      options,
    )) {
      for (const line of kept.slice(newStart, newStart + newCount))
        kept[line.position] = withSign(line, parent, '+');
      const lines = texts
        .slice(oldStart, oldStart + oldCount)
        .map((text) => withSign({ text, signs: blank, position: newStart }, parent, '-'));
      dropped.set(newStart, interleave(differ, dropped.get(newStart) ?? [], lines, parent));
    }
  });
  // The sort is stable, so dropped lines stay above the kept line of their position.
  return [...[...dropped.values()].flat(), ...kept].sort((a, b) => a.position - b.position);
}

function withSign(line: CombinedLine, parent: number, sign: '+' | '-'): CombinedLine {
  return { ...line, signs: line.signs.slice(0, parent) + sign + line.signs.slice(parent + 1) };
}

/**
 * Joins the lines dropped from `parent` to those dropped from earlier parents at the same position. A line that
 * both have is listed once. Git pairs such lines from the last one up, so the lists are compared upside down.
 */
function interleave(
  differ: Differ,
  ofEarlierParents: readonly CombinedLine[],
  ofParent: readonly CombinedLine[],
  parent: number,
): CombinedLine[] {
  const olds = ofEarlierParents.toReversed();
  const news = ofParent.toReversed();
  const bytesOf = (lines: CombinedLine[]): Uint8Array => encodeText(joinLines(lines.map(({ text }) => text)));
  const shared = (start: number, end?: number): CombinedLine[] =>
    olds.slice(start, end).map((line) => withSign(line, parent, '-'));
  const options = {
    ...differ.options,
    algorithm: 'minimal',
    indentHeuristic: false,
    skipsCommonEnd: false,
  } as const;
  const parts: CombinedLine[][] = [];
  let reached = 0;
  for (const edit of differ.edits({ before: bytesOf(olds), after: bytesOf(news) }, options)) {
    parts.push(shared(reached, edit.oldStart));
    reached = edit.oldStart + edit.oldCount;
    parts.push(news.slice(edit.newStart, edit.newStart + edit.newCount), olds.slice(edit.oldStart, reached));
  }
  return [...parts.flat(), ...shared(reached)].reverse();
}

/** The changed lines, taken together where they touch or lie within each other's context. */
function clusterChanges(listing: readonly CombinedLine[], context: number): CombinedLine[][] {
  const areClose = (a: CombinedLine, b: CombinedLine): boolean =>
    b.position <= a.position + 1 || b.position < positionBelow(a) + context;
  const clusters: CombinedLine[][] = [];
  for (const change of listing.filter(({ signs }) => signs.trim() !== '')) {
    const cluster = clusters.at(-1);
    if (cluster && areClose(defined(cluster.at(-1)), change)) cluster.push(change);
    else clusters.push([change]);
  }
  return clusters;
}

/** Whether every change is against the same parents, and another parent has just what the result has. */
function takesOneSide(changes: readonly CombinedLine[]): boolean {
  const [columns = '', ...others] = new Set(changes.map(({ signs }) => signs.replaceAll('-', '+')));
  return others.length === 0 && columns.includes(' ');
}

/** The last line that looks like the start of a function. Git cuts it to 40 letters, and then drops one more. */
function headingAmong(lines: readonly CombinedLine[]): string {
  const found = lines.findLast((line) => !isDropped(line) && /^[A-Za-z_$]/.test(line.text));
  return found?.text.slice(0, 40).trimEnd().slice(0, -1) ?? '';
}
