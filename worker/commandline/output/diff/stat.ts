import { oldPathOf } from '../../../diff/pairs.ts';
import type { Tally } from '../../../diff/tallies.ts';
import { counted } from '../../../primitives/text.ts';
import { listedPath, type DiffStyle } from './format.ts';
import { pairName } from './lists.ts';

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
