import { defaultHeading, type HunkOptions } from '../../libgit2/hunks.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { counted } from '../../primitives/text.ts';
import { posixRegex } from '../../primitives/patterns/posix-regex.ts';

/** Lines counted from 0, without the end. */
export type LineRange = readonly [start: number, end: number];

const PLACE = String.raw`\^?/(?:\\.|[^/\\])*/|[+-]?\d+`;
const START_AND_END = new RegExp(`^(${PLACE})?(?:,(${PLACE})?)?$`, 's');

/** The lines that some values of `-L` choose, in order and without overlap. Each search goes on from the last range. */
export function resolveRanges(
  specs: readonly string[],
  lines: readonly string[],
  path: string,
  heading: HunkOptions['heading'] = defaultHeading,
): LineRange[] {
  const ranges: LineRange[] = [];
  for (const spec of specs) {
    const from = spec.startsWith('^') ? 0 : (ranges.at(-1)?.[1] ?? 0);
    const name = /^\^?:(.+)$/s.exec(spec)?.[1];
    const [start, end] =
      name === undefined ? plainRange(spec, lines, from) : functionRange(name, lines, from, heading);
    if (start >= lines.length)
      throw fatal('invalid-argument', `file ${path} has only ${counted(lines.length, 'line')}`);
    ranges.push([start, Math.min(end, lines.length)]);
  }
  return joinRanges(ranges);
}

export function joinRanges(ranges: readonly LineRange[]): LineRange[] {
  const joined: [number, number][] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) joined.push([start, end]);
  }
  return joined;
}

function plainRange(spec: string, lines: readonly string[], from: number): LineRange {
  const [whole, first = '1', last] = START_AND_END.exec(spec) ?? [];
  if (whole === undefined)
    throw usageError('invalid-argument', `-L ${spec} is not a range of lines`, { stderr: '' });
  const start = lineAt(first, lines, from);
  if (last === undefined) return [start, lines.length];
  if (!/^[+-]/.test(last)) {
    const end = lineAt(last, lines, start + 1);
    return [Math.min(start, end), Math.max(start, end) + 1];
  }
  const offset = Number(last);
  if (offset === 0) throw fatal('invalid-argument', '-L invalid empty range');
  return offset > 0 ? [start, start + offset] : [Math.max(start + offset + 1, 0), start + 1];
}

function lineAt(place: string, lines: readonly string[], from: number): number {
  if (place.endsWith('/'))
    return search(place.replace(/^\^?\/|\/$/g, ''), lines, from, () => true, 'No match');
  if (Number(place) <= 0) throw fatal('invalid-argument', `-L invalid line number: ${Number(place)}`);
  return Number(place) - 1;
}

function functionRange(
  name: string,
  lines: readonly string[],
  from: number,
  heading: NonNullable<HunkOptions['heading']>,
): LineRange {
  const isHeading = (line: string): boolean => heading(line) !== undefined;
  const start = search(name, lines, from, isHeading, 'no match');
  const end = lines.findIndex((line, at) => at > start && isHeading(line));
  return [start, end < 0 ? lines.length : end];
}

function search(
  source: string,
  lines: readonly string[],
  from: number,
  counts: (line: string) => boolean,
  failure: string,
): number {
  const regex = posixRegex(source, { basic: true });
  const found = lines.findIndex(
    (line, at) => at >= from && counts(line) && regex?.test(line.replace(/\n$/, '')),
  );
  if (found >= 0) return found;
  throw fatal(
    'not-found',
    `-L parameter '${source}' starting at line ${from + 1}: ${regex ? failure : 'Invalid regular expression'}`,
  );
}
