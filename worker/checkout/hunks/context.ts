import { linesOf, type HunkLine } from '../../libgit2/hunks.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { doesNotApply } from './apply.ts';
import type { PatchMode } from './mode.ts';
import { reversePatch, withLines, type FilePatch, type PatchHunk } from './patch.ts';
import type { PatchTargets } from './plan.ts';

const CONTEXT_LINES = 3;

/**
 * A patch whose hunks have the context that they lacked, from the version that their line numbers count in.
 * To git-apply(1), a hunk that no context follows belongs at the end of the file.
 */
export function withContext(patch: FilePatch, targets: PatchTargets, mode: PatchMode): FilePatch {
  const orient = (it: FilePatch): FilePatch => (mode.action === 'discard' ? reversePatch(it) : it);
  const forward = orient(patch);
  const base = mode.places
    .map((place) => targets.get(place, patch.path))
    .find((content) => content && hashObject('blob', content.bytes) === forward.before?.oid);
  if (base === undefined) return patch;
  const oldLines = linesOf(base.bytes);
  return orient({ ...forward, hunks: forward.hunks.map((hunk) => widened(patch.path, hunk, oldLines)) });
}

function widened(path: string, hunk: PatchHunk, oldLines: readonly string[]): PatchHunk {
  const { lines } = hunk;
  if (hunk.kind !== 'text' || lines.length === 0) return hunk;
  const wanted = lines.filter(({ kind }) => kind !== '+');
  // A hunk that only inserts names the line before it.
  const start = hunk.oldCount === 0 ? hunk.oldStart : hunk.oldStart - 1;
  const end = start + wanted.length;
  if (start < 0 || end > oldLines.length || wanted.some(({ text }, at) => oldLines[start + at] !== text)) {
    // Context may still tell where it belongs.
    if (wanted.some(({ kind }) => kind === ' ')) return hunk;
    throw doesNotApply(path, [`patch failed: ${path}:${hunk.oldStart}`, `${path}: patch does not apply`]);
  }
  const context = (from: number, to: number): HunkLine[] =>
    oldLines.slice(Math.max(from, 0), to).map((text) => ({ kind: ' ', text }));
  const above = lines[0]?.kind === ' ' ? [] : context(start - CONTEXT_LINES, start);
  const below = lines.at(-1)?.kind === ' ' ? [] : context(end, end + CONTEXT_LINES);
  return { ...withLines(hunk, [...above, ...lines, ...below]), oldStart: start - above.length + 1 };
}
