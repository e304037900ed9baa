import { linesOf } from '../../libgit2/hunks.ts';
import { refusalFor, type GitError } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import { sameKind } from '../../repository/objects/tree.ts';
import type { Unstored } from '../plan.ts';
import type { Place } from './mode.ts';
import type { FilePatch, PatchHunk } from './patch.ts';
import { PatchedText } from './patched-text.ts';

export const MISSING = { index: 'does not exist in index', worktree: 'No such file or directory' };
export const PRESENT = { index: 'already exists in index', worktree: 'already exists in working directory' };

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

/** Applies chosen hunks, which may share their context. */
function patchLines(path: string, oldLines: readonly string[], hunks: readonly PatchHunk[]): string[] {
  const text = new PatchedText(oldLines, { sharesContext: true });
  for (const hunk of hunks.toSorted((a, b) => a.oldStart - b.oldStart)) {
    if (hunk.lines.every(({ kind }) => kind === ' ')) continue;
    const place = text.find(hunk, hunk.oldStart - 1);
    if (place === undefined)
      throw doesNotApply(path, [`patch failed: ${path}:${hunk.oldStart}`, `${path}: patch does not apply`]);
    text.apply(place);
  }
  return text.lines();
}

export function doesNotApply(path: string, messages: readonly string[]): GitError {
  return refusalFor('patch-does-not-apply', messages, {
    paths: [path],
  });
}
