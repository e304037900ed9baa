import type { Edit, TextPair } from '../libgit2/diff.ts';
import {
  defaultHeading,
  headingFinder,
  linesOf,
  toHunks,
  type Hunk,
  type HunkOptions,
} from '../libgit2/hunks.ts';
import { defined } from '../primitives/errors.ts';

/** Lines of the old text, counted from 0 and without the end, with the edits that lie in them. */
interface Span {
  readonly start: number;
  end: number;
  readonly edits: Edit[];
}

/** Hunks that hold the whole function around each change, from its comment to its last line that is not blank. */
export function wholeFunctions(texts: TextPair, edits: readonly Edit[], options: HunkOptions): Hunk[] {
  const { context = 3, interHunkContext = 0, heading = defaultHeading } = options;
  const olds = linesOf(texts.before);
  const news = linesOf(texts.after);
  const isHeading = (line: string | undefined): boolean => line !== undefined && heading(line) !== undefined;
  const isBlank = (at: number): boolean => (olds[at] ?? '').trim() === '';

  const startOf = ({ oldStart, newStart }: Edit): number => {
    const usual = Math.max(oldStart - context, 0);
    // A function that is added at the end needs none of the one before it.
    if (oldStart >= olds.length && news.slice(newStart).some(isHeading)) return usual;
    let at = Math.min(oldStart, olds.length - 1);
    while (at > 0 && !isHeading(olds[at])) at--;
    while (at > 0 && !isBlank(at - 1) && !isHeading(olds[at - 1])) at--;
    return Math.max(Math.min(at, usual), 0);
  };
  const endOf = ({ oldStart, oldCount }: Edit): number => {
    let at = oldStart + oldCount;
    while (at < olds.length && !isHeading(olds[at])) at++;
    if (at < olds.length) while (at > 0 && isBlank(at - 1)) at--;
    return Math.min(Math.max(at, oldStart + oldCount + context), olds.length);
  };

  const spans: Span[] = [];
  for (const edit of edits) {
    const last = spans.at(-1);
    const at = Math.min(edit.oldStart, olds.length - 1);
    // A function's comment does not count here, so git's hunks may overlap in it.
    const joins =
      last &&
      (at - context - interHunkContext <= last.end || !olds.slice(last.end + 1, at + 1).some(isHeading));
    if (!joins) spans.push({ start: startOf(edit), end: 0, edits: [] });
    const span = defined(spans.at(-1));
    span.edits.push(edit);
    span.end = endOf(edit);
  }
  const headingAbove = headingFinder(olds, heading);
  return spans.map(({ start, end, edits }) => {
    const first = defined(edits[0]);
    const last = defined(edits.at(-1));
    const core = defined(toHunks(texts, edits, { context: 0, interHunkContext: Infinity })[0]);
    const unchanged = (from: number, to: number): Hunk['lines'] =>
      olds.slice(from, to).map((text) => ({ kind: ' ', text }));
    const above = unchanged(start, first.oldStart);
    const below = unchanged(last.oldStart + last.oldCount, end);
    const oldCount = end - start;
    const newCount = core.newCount + above.length + below.length;
    return {
      oldStart: start + Math.sign(oldCount),
      oldCount,
      newStart: first.newStart - above.length + Math.sign(newCount),
      newCount,
      heading: headingAbove(start),
      lines: [...above, ...core.lines, ...below],
    };
  });
}
