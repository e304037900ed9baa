import { splitLines } from '../../primitives/text.ts';
import type { Pacer } from '../../repository/long-read.ts';
import { Functions } from './functions.ts';
import type { GrepLine, MatchRange, SearchOptions } from './options.ts';
import type { Query } from './query.ts';

/** Reading the clock costs more than testing a short line, so it is read once in this many characters. */
const CHARACTERS_A_CHECK = 4096;

/** The positions of the lines that a search selects, up to `most` of them. Undefined if `allMatch` rules the file out. */
export async function selectLines(
  text: string,
  query: Query,
  { invert = false, allMatch }: SearchOptions,
  most: number,
  pacer: Pacer,
): Promise<number[] | undefined> {
  const { alternatives } = query;
  const selected: number[] = [];
  let unmet = allMatch ? alternatives : [];
  let unchecked = 0;
  for (const [at, line] of invert ? splitLines(text).entries() : query.candidatesIn(text)) {
    if (selected.length >= most && unmet.length === 0) break;
    const matches = alternatives.some((test) => test.isIn(line));
    if (matches !== invert && selected.length < most) selected.push(at);
    if (matches && unmet.length > 0) unmet = unmet.filter((test) => !test.isIn(line));
    unchecked += line.length + 1;
    if (unchecked < CHARACTERS_A_CHECK) continue;
    unchecked = 0;
    if (pacer.isDue) await pacer.pause();
  }
  return unmet.length === 0 ? selected : undefined;
}

/** The selected lines with their context, each once. */
export async function describeLines(
  lines: readonly string[],
  selected: readonly number[],
  query: Query,
  { before = 0, after = 0, functionContext, showFunction }: SearchOptions,
  pacer: Pacer,
  startsFunction: ((line: string) => boolean) | undefined,
): Promise<GrepLine[]> {
  const isSelected = new Set(selected);
  const described: GrepLine[] = [];
  const functions = startsFunction && new Functions(lines, startsFunction);
  let at = 0;
  for (const position of selected) {
    const whole = functionContext ? functions?.around(position, at) : undefined;
    const last = Math.min(Math.max(position + after, whole?.last ?? position), lines.length - 1);
    const first = Math.max(at, Math.min(position - before, whole?.first ?? position));
    const looksAbove = showFunction || !functions?.isStart(position);
    const functionAt = looksAbove ? functions?.startAbove(position, at) : undefined;
    if (functionAt !== undefined && functionAt < first) {
      const text = lines[functionAt] ?? '';
      described.push({ number: functionAt + 1, text, isContext: true, isFunction: true, ranges: [] });
    }
    for (at = first; at <= last; at++) {
      const text = lines[at] ?? '';
      const ranges: MatchRange[] = [];
      for (const range of query.rangesIn(text)) {
        ranges.push(range);
        if (pacer.isDue) await pacer.pause();
      }
      const line = { number: at + 1, text, isContext: !isSelected.has(at), ranges };
      described.push(at === functionAt ? { ...line, isFunction: true } : line);
    }
  }
  return described;
}
