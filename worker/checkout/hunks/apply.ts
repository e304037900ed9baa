import { linesOf, type HunkLine } from '../../libgit2/hunks.ts';
import { defined, refusal, type GitError } from '../../primitives/errors.ts';
import { encodeText, joinLines } from '../../primitives/text.ts';
import { sameKind } from '../../repository/objects/tree.ts';
import type { Unstored } from '../plan.ts';
import type { Place } from './mode.ts';
import type { FilePatch, PatchHunk } from './patch.ts';

const MISSING = { index: 'does not exist in index', worktree: 'No such file or directory' };
const PRESENT = { index: 'already exists in index', worktree: 'already exists in working directory' };

/** What a patch makes of a file, by the rules of git-apply(1). Undefined stands for no file. */
export function patchContent(
  target: Unstored | undefined,
  patch: FilePatch,
  place: Place,
): Unstored | undefined {
  const { path, before, after, hunks } = patch;
  const fail = (reason: string): GitError => doesNotApply(path, [`${path}: ${reason}`]);
  if (before === undefined && target !== undefined) throw fail(PRESENT[place]);
  if (before !== undefined && target === undefined) throw fail(MISSING[place]);
  if (before && target && !sameKind(before.mode, target.mode)) throw fail('wrong type');

  const bytes = encodeText(patchLines(path, linesOf(target?.bytes ?? new Uint8Array()), hunks).join(''));
  if (after === undefined) {
    if (bytes.length === 0) return undefined;
    throw doesNotApply(path, ['removal patch leaves file contents', `${path}: patch does not apply`]);
  }
  return { mode: target && !hunks.some(({ kind }) => kind === 'mode') ? target.mode : after.mode, bytes };
}

/**
 * Applies hunks to lines. Each hunk is looked for in the text as it was, so that hunks may share their context.
 */
function patchLines(path: string, oldLines: readonly string[], hunks: readonly PatchHunk[]): string[] {
  const parts: (readonly string[])[] = [];
  let copied = 0;
  for (const hunk of hunks.toSorted((a, b) => a.oldStart - b.oldStart)) {
    const first = hunk.lines.findIndex(isChange);
    if (first < 0) continue;
    const changed = hunk.lines.slice(first, hunk.lines.findLastIndex(isChange) + 1);
    const start = locate(oldLines, hunk, copied - first);
    if (start === undefined) {
      throw doesNotApply(path, [`patch failed: ${path}:${hunk.oldStart}`, `${path}: patch does not apply`]);
    }
    parts.push(oldLines.slice(copied, start + first), textsWithout(changed, '-'));
    copied = start + first + textsWithout(changed, '+').length;
  }
  return [...parts, oldLines.slice(copied)].flat();
}

/**
 * Where a hunk's old lines stand, as near as can be to where it says. One that starts at the first line must
 * match there, and one that no context follows must match at the end.
 */
function locate(oldLines: readonly string[], hunk: PatchHunk, earliest: number): number | undefined {
  const wanted = textsWithout(hunk.lines, '+');
  const last = oldLines.length - wanted.length;
  const atStart = hunk.oldStart <= 1;
  const atEnd = isChange(defined(hunk.lines.at(-1)));
  const fits = (at: number): boolean =>
    at >= Math.max(earliest, 0) &&
    (!atStart || at === 0) &&
    (!atEnd || at === last) &&
    wanted.every((text, i) => oldLines[at + i] === text);
  const expected = Math.min(Math.max(hunk.oldStart - 1, 0), oldLines.length);
  for (let distance = 0; distance <= oldLines.length; distance++) {
    const found = [expected + distance, expected - distance].find(fits);
    if (found !== undefined) return found;
  }
  return undefined;
}

function isChange({ kind }: HunkLine): boolean {
  return kind !== ' ';
}

function textsWithout(lines: readonly HunkLine[], kind: '+' | '-'): string[] {
  return lines.filter((line) => line.kind !== kind).map(({ text }) => text);
}

export function doesNotApply(path: string, messages: readonly string[]): GitError {
  return refusal('patch-does-not-apply', messages.join('\n'), {
    paths: [path],
    stderr: joinLines(messages.map((message) => `error: ${message}`)),
  });
}
