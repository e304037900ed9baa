import type { Hunk, HunkLine } from '../../client/index.ts';
import { breathe } from '../session/place.ts';
import { LINES_AT_ONCE } from './diff-rows.ts';

const HEADER = /^@@ -(\d+),(\d+) \+(\d+),(\d+) @@ ?(.*)\n$/s;

/** Reads the `patch` of `repo.diff({ hunks: 'text' })`, a stretch at a time. */
export async function hunksIn(patch: string): Promise<Hunk[]> {
  const hunks: Hunk[] = [];
  let lines: HunkLine[] = [];
  for (let start = 0, count = 1; start < patch.length; count++) {
    const end = patch.indexOf('\n', start) + 1;
    const kind = patch[start];
    if (kind === '@') {
      const [, oldStart, oldCount, newStart, newCount, heading = ''] =
        HEADER.exec(patch.slice(start, end)) ?? [];
      lines = [];
      hunks.push({
        oldStart: Number(oldStart),
        oldCount: Number(oldCount),
        newStart: Number(newStart),
        newCount: Number(newCount),
        heading,
        lines,
      });
    } else if (kind === ' ' || kind === '-' || kind === '+') {
      // A line that begins with a backslash says that the one above it has no newline.
      lines.push({ kind, text: patch.slice(start + 1, patch[end] === '\\' ? end - 1 : end) });
    }
    start = end;
    if (count % LINES_AT_ONCE === 0) await breathe();
  }
  return hunks;
}
