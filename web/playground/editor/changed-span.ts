/** The stretch in which two texts differ: `from` to `to` in the first, and `from` to `end` in the second. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

export function changedSpan(before: string, after: string): Span {
  let from = 0;
  while (from < before.length && before[from] === after[from]) from++;
  let to = before.length;
  let end = after.length;
  while (to > from && end > from && before[to - 1] === after[end - 1]) {
    to--;
    end--;
  }
  return { from, to, end };
}

/** Makes both changes to `base`, even in one line. Undefined if they touch the same characters. */
export function mergeSpans(base: string, one: string, other: string): string | undefined {
  const first = changedSpan(base, one);
  const second = changedSpan(base, other);
  if (first.from > second.from) return mergeSpans(base, other, one);
  const areInsertions = first.from === first.to && second.from === second.to;
  if (first.to >= second.from && !areInsertions) return undefined;
  return one.slice(0, first.end) + base.slice(first.to, second.from) + other.slice(second.from);
}
