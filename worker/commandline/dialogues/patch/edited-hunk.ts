import { withLines, type PatchHunk } from '../../../checkout/hunks/patch.ts';
import type { HunkLine } from '../../../libgit2/hunks.ts';
import { refusal } from '../../../primitives/errors.ts';
import { splitLines } from '../../../primitives/text.ts';

const HEADER = /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@ ?(.*)/s;

/**
 * Reads a hunk that a person has edited. Its header may be missing or miscount. Undefined if they deleted
 * everything.
 */
export function parseEditedHunk(
  text: string,
  original: PatchHunk,
  commentChar: string,
): PatchHunk | undefined {
  const rows = splitLines(text).filter((row) => !row.startsWith(commentChar));
  if (rows.length === 0) return undefined;
  const placed = rows[0]?.startsWith('@') ? withHeader(original, rows.shift() ?? '') : original;

  const lines: HunkLine[] = [];
  for (const row of rows) {
    const [kind = ' '] = row;
    const previous = lines.at(-1);
    if (kind === ' ' || kind === '-' || kind === '+') lines.push({ kind, text: `${row.slice(1)}\n` });
    else if (kind === '\\' && previous)
      lines.splice(-1, 1, { ...previous, text: previous.text.slice(0, -1) });
    else throw refusal('patch-does-not-apply', `a line of a hunk must start with ' ', '-' or '+': ${row}`);
  }
  return withLines(placed, lines);
}

function withHeader(hunk: PatchHunk, row: string): PatchHunk {
  const [, oldStart, newStart, heading] = HEADER.exec(row) ?? [];
  if (heading === undefined) {
    const message = `could not parse hunk header '${row}'`;
    throw refusal('patch-does-not-apply', message, {
      stderr: `error: ${message}\nerror: could not parse hunk header\n`,
    });
  }
  return { ...hunk, oldStart: Number(oldStart), newStart: Number(newStart), heading };
}
