import { fatal, usageError } from '../../primitives/errors.ts';
import { align, displayWidth } from '../../primitives/width.ts';
import type { Cli } from '../cli.ts';
import { text } from '../table.ts';

export const columnOption = text('<style>', 'Show the list in columns.', {
  bare: 'always',
  negated: 'never',
});

/** The situation of the exclusions that `--column=never` does not break. */
export const IN_COLUMNS = 'when the list is shown in columns';

export interface ColumnLayout {
  /** Which is filled first. */
  readonly order: 'column' | 'row';
  /** Whether each column is only as wide as it must be. */
  readonly dense: boolean;
  readonly width: number;
}

/** The layout that `column.ui`, `column.<command>` and `--column` ask for. Undefined is one item a line. */
export function columnLayout(
  cli: Cli,
  command: string,
  option: string | undefined,
): ColumnLayout | undefined {
  const style = { when: 'never', order: 'column', dense: 'nodense' };
  const apply = (setting: string, fail: (message: string) => Error): void => {
    const words: string[] = setting.match(/[^ ,]+/g) ?? [];
    if (words.some((word) => /^(column|row|plain)$/.test(word))) style.when = 'always';
    for (const word of words) {
      if (/^(always|never|auto)$/.test(word)) style.when = word;
      else if (/^(column|row|plain)$/.test(word)) style.order = word;
      else if (/^(no)?dense$/.test(word)) style.dense = word;
      else throw fail(`unsupported option '${word}'`);
    }
  };
  for (const { key, value } of cli.config.entries) {
    if (key === 'column.ui' || key === `column.${command}`)
      apply(value ?? '', (it) => fatal('invalid-config', it));
  }
  if (option !== undefined) apply(`always ${option}`, (it) => usageError('invalid-argument', it));
  if (
    style.order === 'plain' ||
    style.when === 'never' ||
    (style.when === 'auto' && !cli.terminal.interactive)
  ) {
    return undefined;
  }
  const width = (Number(cli.invocation.env.COLUMNS) || cli.terminal.columns) - 1;
  return { order: style.order === 'row' ? 'row' : 'column', dense: style.dense === 'dense', width };
}

/** The lines of a list. `padding` is the least space between two columns. */
export function inColumns(
  items: readonly string[],
  layout: ColumnLayout | undefined,
  padding = 1,
  indent = '',
): string[] {
  if (layout === undefined || items.length === 0) return items.map((item) => indent + item);
  const cellWidth = (cells: readonly string[]): number =>
    cells.reduce((widest, cell) => Math.max(widest, displayWidth(cell)), 0) + padding;
  const arrange = (rows: number, count: number): string[][] =>
    Array.from({ length: count }, (_, x) =>
      layout.order === 'row'
        ? items.filter((_item, at) => at % count === x)
        : items.slice(x * rows, (x + 1) * rows),
    );
  const room = layout.width - indent.length;
  const uniform = cellWidth(items);
  const count = Math.max(Math.floor(room / uniform), 1);
  let rows = Math.ceil(items.length / count);
  let columns = arrange(rows, count);
  for (; layout.dense && rows > 1; rows--) {
    const tighter = arrange(rows - 1, Math.ceil(items.length / (rows - 1)));
    if (tighter.reduce((sum, column) => sum + cellWidth(column), 0) > room) break;
    columns = tighter;
  }
  const widths = columns.map((column) => (layout.dense ? cellWidth(column) : uniform));
  return Array.from({ length: rows }, (_, y) => {
    const cells = columns.flatMap((column) => column[y] ?? []);
    return (
      indent + cells.map((cell, x) => (x === cells.length - 1 ? cell : align(cell, widths[x] ?? 0))).join('')
    );
  });
}
