import type { TextPair } from '../libgit2/diff.ts';
import { viewOf } from '../primitives/bytes.ts';

const KIB = 1024;
const NEWLINE = 0x0a;

/**
 * What git compares when it wants no context, as for `-U0` and blame. Of the end that both texts share, it passes
 * over the whole lines within the last whole KiBs. That changes how often a line seems to occur, and with it which
 * lines are paired, so the same results need the same cut.
 */
export function withoutCommonEnd(texts: TextPair): TextPair {
  const { before, after } = texts;
  const passed = Math.floor(commonEndOf(before, after) / KIB) * KIB;
  const newline = before.indexOf(NEWLINE, before.length - passed);
  if (newline < 0) return texts;
  const cut = before.length - newline - 1;
  return { before: before.subarray(0, before.length - cut), after: after.subarray(0, after.length - cut) };
}

/** How many bytes two texts share at their ends, rounded down to a multiple of four. */
function commonEndOf(a: Uint8Array, b: Uint8Array): number {
  const first = viewOf(a);
  const second = viewOf(b);
  const most = Math.min(a.length, b.length);
  let next = 4;
  while (next <= most && first.getInt32(a.length - next) === second.getInt32(b.length - next)) next += 4;
  return next - 4;
}
