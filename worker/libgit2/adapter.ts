import { buildPack, type PackMember } from './build-pack.ts';
import { findEdits, type Edit, type EditOptions, type TextPair } from './diff.ts';
import { toHunks, type Hunk, type HunkOptions } from './hunks.ts';
import { mergeText, type MergedText, type TextMerge } from './merge-text.ts';
import type { ObjectSource, Scratch } from './scratch.ts';

// All of this is loaded together with the wasm.
export { default as start } from 'wasm-git/lg2.js';
export { Instance } from './instance.ts';
export { Scratch } from './scratch.ts';

export type DiffOptions = EditOptions & HunkOptions;

/** What libgit2 does for a command. It reads what it is given and writes nothing. A call is cheap. */
export class Libgit2 {
  constructor(private readonly scratch: Scratch) {}

  /** The hunks of each pair, as `git diff` gives them. Every pair is taken for text. */
  diff(pairs: readonly TextPair[], options: DiffOptions = {}): Hunk[][] {
    return pairs.map((pair) => toHunks(pair, this.edits(pair, options), options));
  }

  /** Just the line numbers of a diff, which is all that counting changes or blaming needs. */
  edits(pair: TextPair, options: EditOptions = {}): Edit[] {
    return findEdits(this.scratch, pair, options);
  }

  mergeTexts(merges: readonly TextMerge[]): MergedText[] {
    return merges.map((merge) => mergeText(this.scratch, merge));
  }

  buildPack(objects: ObjectSource, members: Iterable<PackMember>): Uint8Array<ArrayBuffer> {
    return buildPack(this.scratch, objects, members);
  }
}
