import { conflictStyleOf } from '../checkout/merge/settings.ts';
import { loadLibgit2, type Libgit2 } from '../libgit2/libgit2.ts';
import type { ConflictStyle, TextMerge } from '../libgit2/merge-text.ts';
import { looksBinary, unshared } from '../primitives/bytes.ts';
import { defined, refusal } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';

export interface MergeFileOptions {
  readonly base: string | Uint8Array;
  readonly ours: string | Uint8Array;
  readonly theirs: string | Uint8Array;
  /** What follows each conflict marker. By default `base`, `ours` and `theirs`. */
  readonly labels?: { readonly base?: string; readonly ours?: string; readonly theirs?: string } | undefined;
  /** By default the repository's `merge.conflictStyle`. */
  readonly conflictStyle?: ConflictStyle | undefined;
  /** Settles each conflict with one side's lines, or with both. */
  readonly favor?: 'ours' | 'theirs' | 'union' | undefined;
  /** 7 by default. */
  readonly markerSize?: number | undefined;
}

export interface MergeFileOutcome {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** How many conflicts are marked in it. */
  readonly conflicts: number;
}

/** Merges three texts line by line. It reads and writes no file. */
export async function mergeFile(
  invocation: Invocation,
  options: MergeFileOptions,
): Promise<MergeFileOutcome> {
  const config = findRepository(invocation)?.config;
  const textOf = (side: 'base' | 'ours' | 'theirs'): Uint8Array => {
    const content = options[side];
    const bytes = typeof content === 'string' ? encodeText(content) : content;
    if (looksBinary(bytes)) throw refusal('invalid-argument', `Cannot merge binary files: ${side}`);
    return bytes;
  };
  const { base = 'base', ours = 'ours', theirs = 'theirs' } = options.labels ?? {};
  const { markerSize = 0 } = options;
  const merge: TextMerge = {
    ours: textOf('ours'),
    base: textOf('base'),
    theirs: textOf('theirs'),
    labels: { base, ours, theirs },
    style: options.conflictStyle ?? (config && conflictStyleOf(config)),
    favor: options.favor,
    markerSize: markerSize > 0 ? markerSize : undefined,
    algorithm: 'myers',
    joinsAcrossPunctuation: true,
  };
  const libgit2 = await loadLibgit2(invocation);
  const { bytes, conflicted } = defined(libgit2.mergeTexts([merge])[0]);
  return { bytes: unshared(bytes), conflicts: conflicted ? countConflicts(libgit2, merge) : 0 };
}

/** The texts may hold markers of their own, so the merge is made again with a label that none of them has. */
function countConflicts(libgit2: Libgit2, merge: TextMerge): number {
  const texts = [merge.base, merge.ours, merge.theirs].map(decodeText);
  let label = 'conflict';
  while (texts.some((text) => text.includes(label))) label += `-${label}`;
  const [merged] = libgit2.mergeTexts([{ ...merge, labels: { base: '', ours: label, theirs: '' } }]);
  return decodeText(defined(merged).bytes).split(label).length - 1;
}
