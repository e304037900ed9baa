import { Fingerprint } from './similarity.ts';
import { Mode } from '../repository/objects/tree.ts';
import type { Contents } from './contents.ts';
import type { FilePair } from './pairs.ts';

/** The two numbers of `-B<n>/<m>`, in percent. */
export interface RewriteOptions {
  /** From this much change, a file may be the source of a rename. */
  readonly changed: number;
  /** From this much loss, it is shown as removed whole and written anew. */
  readonly removed: number;
}

/** Git calls no smaller file rewritten. */
const SMALLEST_BYTES = 400;

/** Gives a score to each file that changed beyond recognition. That is 0 if it is still shown as an edit. */
export function markRewrites(
  contents: Contents,
  pairs: readonly FilePair[],
  options: RewriteOptions,
): FilePair[] {
  return pairs.map((pair) => {
    const { status, before, after } = pair;
    if (!before || !after || before.mode === Mode.gitlink || after.mode === Mode.gitlink) return pair;
    if (status === 'T') return { ...pair, score: 100 };
    const from = new Fingerprint(contents.bytesOf(before));
    const to = new Fingerprint(contents.bytesOf(after));
    const larger = Math.max(from.size, to.size);
    if (before.oid === after.oid || larger < SMALLEST_BYTES || from.size === 0) return pair;
    const kept = from.sharedBytes(to);
    const loss = ((from.size - kept) * 100) / from.size;
    const change = ((from.size + to.size - 2 * kept) * 100) / larger;
    if (loss <= options.changed && change < options.changed) return pair;
    return { ...pair, score: loss < options.removed ? 0 : Math.floor(loss) };
  });
}
