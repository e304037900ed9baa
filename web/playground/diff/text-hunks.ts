import { structuredPatch } from 'diff';
import type { Hunk, HunkLine } from '../../client/index.ts';

/** The comparison runs on the page's own thread. */
const MOST_MS = 80;

/** Compares two texts that git cannot be asked about. Undefined if that would hold up the page. */
export function hunksBetween(
  before: string,
  after: string,
  context = 3,
  ignoreWhitespace = false,
): Hunk[] | undefined {
  const patch = structuredPatch('', '', before, after, '', '', {
    context,
    ignoreWhitespace,
    timeout: MOST_MS,
  });
  return patch?.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => ({
    oldStart,
    oldCount: oldLines,
    newStart,
    newCount: newLines,
    heading: '',
    lines: lines.flatMap((line, at) => {
      // A line that begins with a backslash says that the one above it has no newline.
      if (line.startsWith('\\')) return [];
      const ending = lines[at + 1]?.startsWith('\\') ? '' : '\n';
      return { kind: line[0] as HunkLine['kind'], text: line.slice(1) + ending };
    }),
  }));
}
