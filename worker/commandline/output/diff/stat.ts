import type { Differ } from '../../../diff/differ.ts';
import { oldPathOf, type FilePair } from '../../../diff/pairs.ts';
import { counted } from '../../../primitives/text.ts';
import { listedPath, type DiffStyle } from './format.ts';
import { pairName } from './lists.ts';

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

export function numstatText(style: DiffStyle, files: readonly Tally[]): string {
  const lines = files.map(({ pair, binary, added, removed }) => {
    const counts = binary ? '-\t-\t' : `${added}\t${removed}\t`;
    if (!style.nul) return `${counts}${pairName(style, pair)}\n`;
    const moved = oldPathOf(pair) === pair.path ? '' : `\0${listedPath(style, oldPathOf(pair))}\0`;
    return `${counts}${moved}${listedPath(style, pair.path)}\0`;
  });
  return lines.join('');
}

export function shortstatText(files: readonly Tally[]): string {
  if (files.length === 0) return '';
  const changed = files.filter(({ pair }) => pair.status !== 'U');
  if (changed.length === 0) return ' 0 files changed\n';
  const total = (key: 'added' | 'removed'): number =>
    changed.reduce((sum, it) => sum + (it.binary ? 0 : it[key]), 0);
  const added = total('added');
  const removed = total('removed');
  const parts = [`${counted(changed.length, 'file')} changed`];
  if (added > 0 || removed === 0) parts.push(`${counted(added, 'insertion')}(+)`);
  if (removed > 0 || added === 0) parts.push(`${counted(removed, 'deletion')}(-)`);
  return ` ${parts.join(', ')}\n`;
}
