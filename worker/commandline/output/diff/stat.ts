import type { Differ } from '../../../diff/differ.ts';
import { oldPathOf, type FilePair } from '../../../diff/pairs.ts';
import { counted, joinLines } from '../../../primitives/text.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import { Mode } from '../../../repository/objects/tree.ts';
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
      const [removed, added] = isSame ? [0, 0] : [texts.before.length, texts.after.length];
      return [{ pair, binary: true, added, removed }];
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
  const [added, removed] = [total('added'), total('removed')];
  const parts = [`${counted(changed.length, 'file')} changed`];
  if (added > 0 || removed === 0) parts.push(`${counted(added, 'insertion')}(+)`);
  if (removed > 0 || added === 0) parts.push(`${counted(removed, 'deletion')}(-)`);
  return ` ${parts.join(', ')}\n`;
}

/** The table of `--stat`. `indent` is the width of what will stand before each line. */
export function statText(style: DiffStyle, files: readonly Tally[], indent: number): string {
  if (files.length === 0) return '';
  const { palette, statLayout = {} } = style;
  const shown = files.slice(0, statLayout.count || undefined);
  const names = shown.map(
    ({ pair }) => pairName(style, pair) + (statLayout.compact ? compactNote(pair) : ''),
  );
  const widths = columnWidths(style, shown, names, indent);
  const paint = (color: string, text: string): string => text && color + text + palette.reset;

  const lines = shown.map(({ pair, binary, added, removed }, at) => {
    const start = ` ${fitName(names[at] ?? '', widths.name)} | `;
    if (pair.status === 'U') return start + 'Unmerged'.padStart(widths.number);
    if (binary) {
      const sizes = ` ${paint(palette.old, String(removed))} -> ${paint(palette.new, String(added))} bytes`;
      return start + 'Bin'.padStart(widths.number) + (added + removed > 0 ? sizes : '');
    }
    const [plus, minus] = scaleBar(added, removed, widths.graph, widths.largest);
    const bar = paint(palette.new, '+'.repeat(plus)) + paint(palette.old, '-'.repeat(minus));
    return start + String(added + removed).padStart(widths.number) + (bar && ` ${bar}`);
  });
  const hasMore = files.slice(shown.length).some(({ pair }) => pair.status !== 'U');
  return joinLines(hasMore ? [...lines, ' ...'] : lines) + shortstatText(files);
}

/** The spaces and the bar between the columns, and one column that is left free. */
const PADDING = 6;

function columnWidths(
  { statLayout = {}, cli }: DiffStyle,
  files: readonly Tally[],
  names: readonly string[],
  indent: number,
): { name: number; number: number; graph: number; largest: number } {
  const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
  const largest = most(files.map(({ binary, added, removed }) => (binary ? 0 : added + removed)));
  const number = Math.max(String(largest).length, files.some(({ binary }) => binary) ? 'Bin'.length : 0);
  const noteOf = ({ pair, binary, added, removed }: Tally): string =>
    pair.status === 'U' ? 'rged' : binary ? `${removed} -> ${added} bytes` : '';
  const columns = Number(cli.invocation.env.COLUMNS) || cli.terminal.columns;
  const width = Math.max(statLayout.width || columns - indent, 16 + PADDING + number);
  const graphLimit = statLayout.graphWidth || Infinity;

  let graph = Math.min(Math.max(largest, most(files.map((file) => noteOf(file).length))), graphLimit);
  let name = Math.min(most(names.map(displayWidth)), statLayout.nameWidth || Infinity);
  const room = width - number - PADDING;
  if (name + graph > room) {
    // Short of room, the graph has three eighths of the line, and whatever the names do not need.
    const share = Math.floor((width * 3) / 8) - number - PADDING;
    if (graph > share) graph = Math.min(Math.max(share, 6), graphLimit);
    if (name > room - graph) name = room - graph;
    else graph = room - name;
  }
  return { name, number, graph, largest };
}

/** A name that is too long loses its start, up to a slash if it has one. */
function fitName(name: string, width: number): string {
  if (displayWidth(name) <= width) return align(name, width);
  const letters = [...name];
  while (letters.length > 0 && displayWidth(letters.join('')) > width - 3) letters.shift();
  return align(`...${letters.slice(Math.max(letters.indexOf('/'), 0)).join('')}`, width);
}

/** However small a change is, it has a sign. */
function scaleBar(added: number, removed: number, width: number, largest: number): [number, number] {
  if (width > largest) return [added, removed];
  const scale = (count: number): number => count && 1 + Math.floor((count * (width - 1)) / largest);
  const total = Math.max(scale(added + removed), Math.sign(added) + Math.sign(removed));
  return added < removed ? [scale(added), total - scale(added)] : [total - scale(removed), scale(removed)];
}

function compactNote({ status, before, after }: FilePair): string {
  if (status === 'U') return '';
  if (!after) return ' (gone)';
  if (!before)
    return after.mode === Mode.symlink
      ? ' (new +l)'
      : after.mode === Mode.executable
        ? ' (new +x)'
        : ' (new)';
  if (before.mode === after.mode) return '';
  if (before.mode === Mode.symlink) return ' (mode -l)';
  if (after.mode === Mode.symlink) return ' (mode +l)';
  if (before.mode === Mode.file && after.mode === Mode.executable) return ' (mode +x)';
  return before.mode === Mode.executable && after.mode === Mode.file ? ' (mode -x)' : '';
}
