import type { Hunk, HunkLine } from '../../libgit2/hunks.ts';
import type { Version } from '../../repository/objects/tree.ts';

/** One thing that can be chosen. A change of mode has no lines, and nor has an empty file. */
export interface PatchHunk extends Hunk {
  readonly kind: 'text' | 'mode' | 'addition' | 'deletion';
}

/** The changes to one file. A file that became a symlink, or the reverse, has two: a deletion and an addition. */
export interface FilePatch<H extends PatchHunk = PatchHunk> {
  readonly path: string;
  /** The version that the `-` lines come from. */
  readonly before: Version | undefined;
  /** The version that the `+` lines come from. */
  readonly after: Version | undefined;
  readonly hunks: readonly H[];
}

export const NO_LINES: Hunk = { oldStart: 0, oldCount: 0, newStart: 0, newCount: 0, heading: '', lines: [] };

/** A hunk with other lines, counted afresh. */
export function withLines(hunk: PatchHunk, lines: readonly HunkLine[]): PatchHunk {
  return { ...hunk, lines, oldCount: countSide(lines, '-'), newCount: countSide(lines, '+') };
}

/** One hunk for each run of changed lines. The context between two runs belongs to both. */
export function splitHunk(hunk: PatchHunk): PatchHunk[] {
  const { lines } = hunk;
  const runs: { start: number; end: number }[] = [];
  lines.forEach(({ kind }, at) => {
    const last = runs.at(-1);
    if (kind === ' ') return;
    if (last?.end === at) last.end++;
    else runs.push({ start: at, end: at + 1 });
  });
  if (runs.length < 2) return [hunk];
  return runs.map((_run, i) => {
    const start = runs[i - 1]?.end ?? 0;
    const earlier = lines.slice(0, start);
    return {
      ...withLines(hunk, lines.slice(start, runs[i + 1]?.start)),
      oldStart: hunk.oldStart + countSide(earlier, '-'),
      newStart: hunk.newStart + countSide(earlier, '+'),
      heading: i === 0 ? hunk.heading : '',
    };
  });
}

/** The same patch, undone. */
export function reversePatch({ path, before, after, hunks }: FilePatch): FilePatch {
  return { path, before: after, after: before, hunks: hunks.map(reverseHunk) };
}

const OPPOSITE_LINES = { ' ': ' ', '+': '-', '-': '+' } as const;
const OPPOSITE_KINDS = { text: 'text', mode: 'mode', addition: 'deletion', deletion: 'addition' } as const;

function reverseHunk(hunk: PatchHunk): PatchHunk {
  const lines = hunk.lines.map(({ kind, text }) => ({ kind: OPPOSITE_LINES[kind], text }));
  const kind = OPPOSITE_KINDS[hunk.kind];
  return { ...withLines(hunk, lines), kind, oldStart: hunk.newStart, newStart: hunk.oldStart };
}

function countSide(lines: readonly HunkLine[], side: '-' | '+'): number {
  return lines.filter(({ kind }) => kind === ' ' || kind === side).length;
}
