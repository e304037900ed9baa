import type { Differ } from './differ.ts';
import type { FilePair } from './pairs.ts';

/** How much of a file changed: in lines, or for a binary file, its sizes before and after. */
export interface Tally {
  readonly pair: FilePair;
  readonly binary: boolean;
  readonly added: number;
  readonly removed: number;
}

/** A file in which all that changed is ignored has no tally. */
export function tallies(differ: Differ, pairs: readonly FilePair[]): Tally[] {
  return pairs.flatMap((pair): Tally[] => {
    if (pair.status === 'U') return [{ pair, binary: false, added: 0, removed: 0 }];
    const texts = differ.textsOf(pair);
    const isSame = pair.before?.oid === pair.after?.oid;
    if (texts.binary) {
      if (isSame) return [{ pair, binary: true, added: 0, removed: 0 }];
      return [{ pair, binary: true, added: texts.after.length, removed: texts.before.length }];
    }
    if (isSame) return [{ pair, binary: false, added: 0, removed: 0 }];
    const { added, removed } = differ.count(pair, texts);
    const isVoid = added + removed === 0 && pair.status === 'M' && pair.before?.mode === pair.after?.mode;
    return isVoid ? [] : [{ pair, binary: false, added, removed }];
  });
}
