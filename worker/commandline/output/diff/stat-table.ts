import type { FilePair, Side } from '../../../diff/pairs.ts';
import type { Tally } from '../../../diff/tallies.ts';
import { joinLines } from '../../../primitives/text.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import { Mode } from '../../../repository/objects/tree.ts';
import type { DiffStyle, Palette } from './format.ts';
import { pairName } from './lists.ts';
import { shortstatText } from './stat.ts';

// The table of `--stat` has three columns: a name, a figure, and a picture.
//
//    src/app.ts |  12 ++++++++----
//    logo.png   | Bin 0 -> 2048 bytes

/** One file's cells, before the columns have widths. */
interface Row {
  readonly name: string;
  readonly figure: string;
  /** How much of the figure's column the row asks for. */
  readonly figureWidth: number;
  /** How much of the picture's column the row asks for. */
  readonly pictureWidth: number;
  /** The changed lines that its bar stands for. */
  readonly lines: number;
  picture(scale: Scale): string;
}

/** How many signs of a bar stand for some lines. */
type Scale = (lines: number) => number;

/** What a line spends on the spaces and the `|` between its cells, and on a free column at its end. */
const FRAME_WIDTH = 6;
/** However narrow the terminal, names and pictures get this much. */
const LEAST_WIDTH = { name: 10, picture: 6 };
/** On a crowded line, everything but the name has a claim to this part of it. */
const SHARE_BESIDE_NAME = 3 / 8;
const ELLIPSIS = '...';

/** The table of `--stat`. `indent` is the width of what will stand before each line. */
export function statText(style: DiffStyle, files: readonly Tally[], indent: number): string {
  if (files.length === 0) return '';
  const { cli, statLayout = {} } = style;
  const rows = files.slice(0, statLayout.count || undefined).map((file) => rowOf(style, file));
  const widest = (widthOf: (row: Row) => number): number =>
    rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);

  const terminalWidth = Number(cli.invocation.env.COLUMNS) || cli.terminal.columns;
  const figureWidth = widest((row) => row.figureWidth);
  const widths = divideLine({
    line: statLayout.width || terminalWidth - indent,
    fixed: FRAME_WIDTH + figureWidth,
    name: Math.min(
      widest((row) => displayWidth(row.name)),
      statLayout.nameWidth || Infinity,
    ),
    picture: widest((row) => row.pictureWidth),
    pictureLimit: statLayout.graphWidth || Infinity,
  });
  const scale = scaleFor(
    widest((row) => row.lines),
    widths.picture,
  );

  const lines = rows.map((row) => {
    const name = align(shortened(row.name, widths.name), widths.name);
    const picture = row.picture(scale);
    return ` ${name} | ${row.figure.padStart(figureWidth)}${picture && ` ${picture}`}`;
  });
  if (files.slice(rows.length).some(({ pair }) => pair.status !== 'U')) lines.push(` ${ELLIPSIS}`);
  return joinLines(lines) + shortstatText(files);
}

function rowOf(style: DiffStyle, file: Tally): Row {
  const { pair, added, removed } = file;
  const { palette } = style;
  const name = pairName(style, pair) + (style.statLayout?.compact ? compactNote(pair) : '');
  // The word is too long for a figure, so it runs on into the picture's column.
  if (pair.status === 'U')
    return { name, figure: 'Unmerged', figureWidth: 1, pictureWidth: 4, lines: 0, picture: () => '' };

  if (file.binary) {
    const sizes = (before: string, after: string): string => `${before} -> ${after} bytes`;
    const colored = sizes(paint(palette, 'old', `${removed}`), paint(palette, 'new', `${added}`));
    return {
      name,
      figure: 'Bin',
      figureWidth: 'Bin'.length,
      pictureWidth: sizes(`${removed}`, `${added}`).length,
      lines: 0,
      picture: () => (added + removed > 0 ? colored : ''),
    };
  }

  const lines = added + removed;
  const figure = String(lines);
  const picture = (scale: Scale): string => bar(palette, file, scale);
  return { name, figure, figureWidth: figure.length, pictureWidth: lines, lines, picture };
}

/** The widths that compete for a line. `name` and `picture` are what those columns would like. */
interface Demands {
  readonly line: number;
  readonly fixed: number;
  readonly name: number;
  readonly picture: number;
  readonly pictureLimit: number;
}

/** Where both do not fit, the pictures' claim is met first, then the names, and the pictures get what is left. */
function divideLine({ line, fixed, name, picture, pictureLimit }: Demands): {
  name: number;
  picture: number;
} {
  const free = Math.max(line - fixed, LEAST_WIDTH.name + LEAST_WIDTH.picture);
  const wanted = Math.min(picture, pictureLimit);
  if (name + wanted <= free) return { name, picture: wanted };

  const share = Math.floor((free + fixed) * SHARE_BESIDE_NAME) - fixed;
  const fullClaim = Math.min(Math.max(share, LEAST_WIDTH.picture), pictureLimit);
  const claim = wanted <= share ? wanted : fullClaim;
  const nameWidth = Math.min(name, free - claim);
  return { name: nameWidth, picture: free - nameWidth };
}

/** A sign for each line if the longest bar fits. Otherwise the longest fills the column, and no change vanishes. */
function scaleFor(mostLines: number, width: number): Scale {
  if (mostLines < width) return (lines) => lines;
  return (lines) => (lines === 0 ? 0 : Math.floor(((width - 1) * lines) / mostLines) + 1);
}

/** The shorter part of a bar is to scale, and the longer part makes up the whole. */
function bar(palette: Palette, { added, removed }: Tally, scale: Scale): string {
  const shorter = scale(Math.min(added, removed));
  const longer = Math.max(scale(added + removed) - shorter, Math.sign(shorter));
  const pluses = added < removed ? shorter : longer;
  const minuses = shorter + longer - pluses;
  return paint(palette, 'new', '+'.repeat(pluses)) + paint(palette, 'old', '-'.repeat(minuses));
}

function paint(palette: Palette, color: 'old' | 'new', text: string): string {
  return text && palette[color] + text + palette.reset;
}

/** A name that is too long keeps its end, from a slash on if that end has one. */
function shortened(name: string, width: number): string {
  if (displayWidth(name) <= width) return name;
  const letters = [...name];
  const endings = letters.map((_, at) => letters.slice(at).join(''));
  const fitting = endings.filter((ending) => ELLIPSIS.length + displayWidth(ending) <= width);
  return ELLIPSIS + (fitting.find((ending) => ending.startsWith('/')) ?? fitting[0] ?? '');
}

const KINDS = new Map<number, string>([
  [Mode.file, 'file'],
  [Mode.executable, 'program'],
  [Mode.symlink, 'link'],
]);

/** What `--compact-summary` notes, by what a path was and what it is. The first that fits counts. */
const COMPACT_NOTES: readonly (readonly [RegExp, string])[] = [
  [/to nothing/, 'gone'],
  [/nothing to link/, 'new +l'],
  [/nothing to program/, 'new +x'],
  [/nothing to/, 'new'],
  [/link to (?!link)/, 'mode -l'],
  [/(?<!link) to link/, 'mode +l'],
  [/file to program/, 'mode +x'],
  [/program to file/, 'mode -x'],
];

function compactNote({ status, before, after }: FilePair): string {
  const kindOf = (side: Side | undefined): string => (side ? (KINDS.get(side.mode) ?? 'other') : 'nothing');
  const change = `${kindOf(before)} to ${kindOf(after)}`;
  const [, note] = COMPACT_NOTES.find(([pattern]) => pattern.test(change)) ?? [];
  return note === undefined || status === 'U' ? '' : ` (${note})`;
}
