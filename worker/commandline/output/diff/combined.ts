import { combinedHunks, isDropped, type CombinedFile, type CombinedHunk } from '../../../diff/combined.ts';
import type { Differ } from '../../../diff/differ.ts';
import type { Side } from '../../../diff/pairs.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import { formatMode } from '../../../repository/objects/tree.ts';
import { listedPath, shortOid, type DiffStyle } from './format.ts';
import { paintedLine } from './hunk-text.ts';
import { rawFields } from './lists.ts';
import { metaLines } from './patch.ts';

export interface CombinedFormat {
  /** Leaves out the hunks in which the merge took one side as it was. */
  readonly dense: boolean;
  /** Names the file as each parent has it. */
  readonly allPaths?: boolean | undefined;
}

export function combinedListLine(style: DiffStyle, file: CombinedFile, { allPaths }: CombinedFormat): string {
  const { pairs, result } = file;
  const gap = style.nul ? '\0' : '\t';
  const end = style.nul ? '\0' : '\n';
  const fields = `${':'.repeat(pairs.length)}${rawFields(style, [...pairs.map(({ before }) => before), result])} `;
  const head = (style.list === 'raw' ? fields : '') + pairs.map(({ status }) => status).join('');
  const paths = [...(allPaths ? pairs.map(({ before }) => before?.path ?? file.path) : []), file.path];
  return (
    [...(style.list === 'name-only' ? [] : [head]), ...paths.map((path) => listedPath(style, path))].join(
      gap,
    ) + end
  );
}

/** A file's combined diff. It is empty if nothing is left to show, unless the result is in the work tree. */
export function combinedPatch(
  style: DiffStyle,
  differ: Differ,
  file: CombinedFile,
  format: CombinedFormat,
): string {
  const { path, result } = file;
  const parents = file.pairs.map(({ before }) => before);
  const texts = parents.map((before) => differ.shownTextsOf({ before, after: result }));
  const header = headerLines(style, file, format);
  if (texts.some(({ binary }) => binary) && !differ.options.text)
    return `${metaLines(style, header)}Binary files differ\n`;

  const olds = texts.map(({ before }) => before);
  const hunks = combinedHunks(differ, olds, texts[0]?.after ?? new Uint8Array(), format.dense);
  const modeDiffers = parents.some((parent) => parent?.mode !== result?.mode);
  if (hunks.length === 0 && !modeDiffers && !result?.read) return '';
  const label = (side: 0 | 1, name: string | undefined): string =>
    `${side ? '+++' : '---'} ${name === undefined ? '/dev/null' : style.cli.quote(style.prefixes[side] + name)}`;
  const oldNames = format.allPaths
    ? parents.map((parent) => parent?.path)
    : [parents.some(Boolean) ? path : undefined];
  const labels = [...oldNames.map((name) => label(0, name)), label(1, result && path)];
  return metaLines(style, [...header, ...labels]) + hunks.map((hunk) => hunkText(style, hunk)).join('');
}

function headerLines(
  style: DiffStyle,
  { path, result, pairs }: CombinedFile,
  { dense }: CombinedFormat,
): string[] {
  const parents = pairs.map(({ before }) => before);
  const idOf = (side: Side | undefined): string =>
    shortOid(style.cli, side && !side.read ? side.oid : ZERO_OID, style.fullIndex ? 40 : undefined);
  const modeOf = (side: Side | undefined): string => formatMode(side?.mode ?? 0);
  const lines = [
    `diff --${dense ? 'cc' : 'combined'} ${style.cli.quote(path)}`,
    `index ${parents.map(idOf).join()}..${idOf(result)}`,
  ];
  if (parents.every((parent) => parent?.mode === result?.mode)) return lines;
  if (!parents.some(Boolean)) return [...lines, `new file mode ${modeOf(result)}`];
  const modes = parents.map(modeOf).join();
  return [...lines, result ? `mode ${modes}..${modeOf(result)}` : `deleted file mode ${modes}`];
}

function hunkText({ palette }: DiffStyle, { ranges, heading, lines }: CombinedHunk): string {
  const marks = '@'.repeat(ranges.length);
  const numbers = ranges.map(
    ([start, count], at) => `${at < ranges.length - 1 ? '-' : '+'}${start},${count}`,
  );
  const title = heading && `${palette.reset}${palette.context} ${palette.reset}${palette.func}${heading}`;
  const body = lines.map((line) => {
    const keptColor = line.signs.includes('+') ? palette.new : palette.context;
    return paintedLine(palette, isDropped(line) ? palette.old : keptColor, line.signs + line.text);
  });
  return `${palette.frag}${marks} ${numbers.join(' ')} ${marks}${title}${palette.reset}\n${body.join('')}`;
}
