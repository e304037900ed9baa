import type { Edit } from '../../libgit2/diff.ts';

/** Which changed lines take effect, by their numbers from 1. */
export interface TakenLines {
  /** Whether a line that only the old text has is removed. */
  removes(oldLine: number): boolean;
  /** Whether a line that only the new text has is added. */
  adds(newLine: number): boolean;
}

/**
 * The old text with some of the changes that lead to the new one.
 *
 * Where lines replace lines, the first added one stands by the first removed one, and so on. So a line that is
 * changed by itself keeps its place among the neighbours that are not.
 */
export function mixLines(
  olds: readonly string[],
  news: readonly string[],
  edits: readonly Edit[],
  taken: TakenLines,
): string {
  const parts: (readonly string[])[] = [];
  let copied = 0;
  for (const { oldStart, oldCount, newStart, newCount } of edits) {
    parts.push(olds.slice(copied, oldStart));
    for (let offset = 0; offset < Math.max(oldCount, newCount); offset++) {
      const oldAt = oldStart + offset;
      const newAt = newStart + offset;
      if (offset < oldCount && !taken.removes(oldAt + 1)) parts.push(olds.slice(oldAt, oldAt + 1));
      if (offset < newCount && taken.adds(newAt + 1)) parts.push(news.slice(newAt, newAt + 1));
    }
    copied = oldStart + oldCount;
  }
  return joined([...parts, olds.slice(copied)].flat());
}

/** A line that ended its text without a newline gets one if it is followed, or two lines would run together. */
function joined(lines: readonly string[]): string {
  const ending = lines.find((line) => line.endsWith('\n'))?.endsWith('\r\n') ? '\r\n' : '\n';
  const last = lines.length - 1;
  return lines.map((line, at) => (at === last || line.endsWith('\n') ? line : line + ending)).join('');
}
