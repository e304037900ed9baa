import { equalBytes, looksBinary } from '../primitives/bytes.ts';
import { Mode } from '../repository/objects/tree.ts';
import { MERGE_XDIFF_SHIFT } from './wasm-layout.ts';
import { xdiffFlags, type LineMatching } from './diff.ts';
import { putIndexEntry } from './index-entry.ts';
import type { Scratch } from './scratch.ts';

export type ConflictStyle = 'merge' | 'diff3' | 'zdiff3';

export interface ThreeSides<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

/** `git merge` and its kin match lines by `histogram`. `checkout -m` and `merge-file` do so by `myers`. */
export interface TextMerge extends ThreeSides<Uint8Array>, LineMatching {
  /** What follows each marker. */
  readonly labels: ThreeSides<string>;
  /** `merge` by default. */
  readonly style?: ConflictStyle;
  /** 7 by default. */
  readonly markerSize?: number;
  /** Settles each conflict, with one side's lines or with both. */
  readonly favor?: 'ours' | 'theirs' | 'union';
  /** Makes one conflict of two that have no letter or digit between them, as `merge-file` does. */
  readonly joinsAcrossPunctuation?: boolean;
}

export interface MergedText {
  readonly bytes: Uint8Array;
  readonly conflicted: boolean;
  /** Whether merging was needed and a side is not text. The result is then ours, or theirs if favoured. */
  readonly binary: boolean;
}

const STYLES: Record<ConflictStyle, number> = { merge: 1, diff3: 2, zdiff3: 256 };
const FAVORS = { ours: 1, theirs: 2, union: 3 } as const;
const SIMPLIFY_ALNUM = 4;
const LONGEST_MARKER = 0xffff;
/** `git_merge_file_result`. */
const Result = { automergeable: 0, data: 12, size: 16, bytes: 20 } as const;

export function mergeText(scratch: Scratch, merge: TextMerge): MergedText {
  const { base, ours, theirs, labels, favor, style = 'merge', markerSize = 7 } = merge;
  if (equalBytes(base, theirs) || equalBytes(ours, theirs))
    return { bytes: ours, conflicted: false, binary: false };
  if (equalBytes(base, ours)) return { bytes: theirs, conflicted: false, binary: false };
  if ([base, ours, theirs].some(looksBinary)) {
    const settled = favor === 'ours' || favor === 'theirs';
    return { bytes: favor === 'theirs' ? theirs : ours, conflicted: !settled, binary: true };
  }

  const { instance } = scratch;
  return scratch.run(undefined, (job) => {
    const entries = [base, ours, theirs].map((bytes) =>
      putIndexEntry(instance, { path: 'file', mode: Mode.file, oid: job.makeUp('blob', bytes) }),
    );
    const options = instance.struct(
      28,
      1,
      ...[labels.base, labels.ours, labels.theirs].map((label) => instance.putText(label)),
      favor ? FAVORS[favor] : 0,
      STYLES[style] |
        (merge.joinsAcrossPunctuation ? SIMPLIFY_ALNUM : 0) |
        (xdiffFlags(merge) << MERGE_XDIFF_SHIFT),
      Math.min(markerSize, LONGEST_MARKER),
    );
    const result = instance.struct(Result.bytes);
    instance.check(instance.c.git_merge_file_from_index(result, scratch.repository, ...entries, options));
    const data = instance.word(result + Result.data);
    return {
      bytes: instance.bytes.slice(data, data + instance.word(result + Result.size)),
      conflicted: instance.word(result + Result.automergeable) === 0,
      binary: false,
    };
  });
}
