import { linesOf } from '../libgit2/hunks.ts';
import { decodeText } from '../primitives/text.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Differ } from './differ.ts';
import type { FilePair } from './pairs.ts';

/** A search for changes: of how often a pattern occurs (`-S`), in lines that match it (`-G`), or of an object. */
export type Pickaxe =
  | { readonly kind: 'count' | 'lines'; readonly pattern: RegExp }
  | { readonly kind: 'object'; readonly oids: readonly Oid[] };

/** For `lines`, the differ must be prepared. */
export function matchesPickaxe(differ: Differ, pair: FilePair, pickaxe: Pickaxe): boolean {
  const { before, after } = pair;
  if (pickaxe.kind === 'object') return pickaxe.oids.some((oid) => oid === before?.oid || oid === after?.oid);
  if (pair.status === 'U' || before?.oid === after?.oid) return false;
  const texts = differ.shownTextsOf(pair);
  if (pickaxe.kind === 'count') {
    const everywhere = new RegExp(pickaxe.pattern, `${pickaxe.pattern.flags}g`);
    const countIn = (bytes: Uint8Array): number => decodeText(bytes).match(everywhere)?.length ?? 0;
    return countIn(texts.before) !== countIn(texts.after);
  }
  if (texts.binary && !differ.options.text) return false;
  const olds = linesOf(texts.before);
  const news = linesOf(texts.after);
  const matchesIn = (lines: string[], start: number, count: number): boolean =>
    lines.slice(start, start + count).some((line) => pickaxe.pattern.test(line.replace(/\n$/, '')));
  return differ
    .edits(texts, { indentHeuristic: false })
    .some(
      (edit) =>
        matchesIn(olds, edit.oldStart, edit.oldCount) || matchesIn(news, edit.newStart, edit.newCount),
    );
}
