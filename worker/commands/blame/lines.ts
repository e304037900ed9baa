import type { Differ } from '../../diff/differ.ts';
import type { Edit } from '../../libgit2/diff.ts';
import { encodeText } from '../../primitives/text.ts';

/** A line of the file that is blamed, on its way back through history. Lines count from 0. */
export interface TracedLine {
  readonly line: number;
  /** Where it is in the version that it has been traced to. */
  readonly at: number;
  /** Whether it was passed through a commit that is ignored, or could not be. */
  readonly mark?: 'ignored' | 'unblamable' | undefined;
}

/** Where each line of a text was before some edits. Undefined for a line that they added. */
export function earlierPlaces(edits: readonly Edit[], count: number): (number | undefined)[] {
  const places: (number | undefined)[] = [];
  let shift = 0;
  for (const { oldStart, oldCount, newStart, newCount } of edits) {
    while (places.length < newStart) places.push(places.length + shift);
    places.length = newStart + newCount;
    shift = oldStart + oldCount - places.length;
  }
  while (places.length < count) places.push(places.length + shift);
  return places;
}

/** Lines that follow each other, both in the blamed file and where they have been traced to. */
export function runsOf<T extends TracedLine>(
  lines: readonly T[],
  belongTogether: (a: T, b: T) => boolean = () => true,
): T[][] {
  const runs: T[][] = [];
  for (const traced of lines.toSorted((a, b) => a.line - b.line)) {
    const last = runs.at(-1)?.at(-1);
    const goesOn =
      last && last.line + 1 === traced.line && last.at + 1 === traced.at && belongTogether(last, traced);
    if (goesOn) runs.at(-1)?.push(traced);
    else runs.push([traced]);
  }
  return runs;
}

/** A stretch of a run that another text has too, from its line `at`. The score counts letters and digits. */
export interface Copy {
  readonly lines: readonly TracedLine[];
  readonly at: number;
  readonly score: number;
}

/** The weightiest stretch of a run that is in `source`. `finals` is the blamed file. */
export function bestCopy(
  differ: Differ,
  run: readonly TracedLine[],
  finals: readonly string[],
  source: Uint8Array,
): Copy | undefined {
  const text = run.map(({ line }) => finals[line]).join('');
  const places = earlierPlaces(differ.edits({ before: source, after: encodeText(text) }), run.length);
  const found = run.flatMap((traced, offset) =>
    places[offset] === undefined ? [] : { line: traced.line, at: places[offset], traced },
  );
  const copies = runsOf(found).map((stretch) => ({
    lines: stretch.map(({ traced }) => traced),
    at: stretch[0]?.at ?? 0,
    score: stretch
      .map(({ line }) => finals[line])
      .join('')
      .replace(/[^a-z0-9]/gi, '').length,
  }));
  return copies.reduce<Copy | undefined>(
    (best, copy) => (best && best.score > copy.score ? best : copy),
    undefined,
  );
}

/** A line elsewhere in the file must share this many pairs of letters to be taken for the same. */
const DISTANT_LIKENESS = 10;

/** For each line that an ignored commit changed, the old line that is most like it, if any is. */
export function likelyPlaces(
  edits: readonly Edit[],
  olds: readonly string[],
  news: readonly string[],
): (number | undefined)[] {
  const oldPairs = olds.map(letterPairs);
  const places: (number | undefined)[] = [];
  for (const { oldStart, oldCount, newStart, newCount } of edits) {
    let earliest = oldStart;
    for (let at = newStart; at < newStart + newCount; at++) {
      const pairs = letterPairs(news[at] ?? '');
      const expected = oldStart + Math.floor(((at - newStart + 0.5) * oldCount) / newCount);
      const likest = (from: number, to: number, least: number): number | undefined => {
        const scored = oldPairs
          .slice(from, to)
          .map((other, offset) => ({ place: from + offset, shared: sharedCount(pairs, other) }));
        const distanceOf = ({ place }: { place: number }): number => Math.abs(place - expected);
        return scored
          .filter(({ shared }) => shared >= least)
          .sort((a, b) => b.shared - a.shared || distanceOf(a) - distanceOf(b))[0]?.place;
      };
      const near = likest(earliest, oldStart + oldCount, 1);
      earliest = near ?? earliest;
      places[at] = near ?? likest(0, olds.length, DISTANT_LIKENESS);
    }
  }
  return places;
}

function letterPairs(line: string): Map<string, number> {
  const text = ` ${line.toLowerCase().replace(/\s+/g, ' ').trim()} `;
  const pairs = new Map<string, number>();
  for (let at = 0; at + 1 < text.length && text.length > 2; at++)
    pairs.set(text.slice(at, at + 2), (pairs.get(text.slice(at, at + 2)) ?? 0) + 1);
  return pairs;
}

function sharedCount(a: ReadonlyMap<string, number>, b: ReadonlyMap<string, number>): number {
  return [...a].reduce((sum, [pair, count]) => sum + Math.min(count, b.get(pair) ?? 0), 0);
}
