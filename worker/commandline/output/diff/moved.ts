import type { FilePatch } from '../../../diff/differ.ts';
import type { HunkLine } from '../../../libgit2/hunks.ts';
import { usageError } from '../../../primitives/errors.ts';
import { parseBool } from '../../../repository/config/config.ts';
import type { DiffStyle } from './format.ts';

const MODES = ['no', 'plain', 'blocks', 'zebra', 'dimmed-zebra'] as const;
/** A block with fewer letters and digits has not moved, but happens to recur. */
const SMALLEST_BLOCK = 20;

/** What is left of a line for comparing, by the words of `--color-moved-ws`, the strongest first. */
const KEYS: Readonly<Record<string, (text: string) => string>> = {
  'ignore-all-space': (text) => text.replace(/\s/g, ''),
  'ignore-space-change': (text) => text.trimEnd().replace(/\s+/g, ' '),
  'ignore-space-at-eol': (text) => text.trimEnd(),
  'allow-indentation-change': (text) => text.trimStart(),
  no: (text) => text,
};

/** Lines that were removed in one place and added in another, counted from 0 and without the end. */
interface Block {
  readonly start: number;
  readonly end: number;
}

/** The colours that `--color-moved` gives to lines. */
export function movedColors(
  { moved, palette, color }: DiffStyle,
  patches: readonly FilePatch[],
): Map<HunkLine, string> {
  const colors = new Map<HunkLine, string>();
  const mode = modeOf(moved?.mode ?? 'no');
  if (mode === 'no' || !color) return colors;
  const gap: HunkLine = { kind: ' ', text: '' };
  const lines = patches.flatMap(({ hunks }) => hunks.flatMap((hunk) => [gap, ...hunk.lines]));
  const blocks = findBlocks(lines, moved?.whitespace ?? 'no', mode === 'plain' ? 0 : SMALLEST_BLOCK);
  const touches = (a: Block | undefined, b: Block | undefined): boolean =>
    a !== undefined && a.end === b?.start && lines[a.start]?.kind === lines[b.start]?.kind;

  let alternative = false;
  blocks.forEach((block, at) => {
    const above = touches(blocks[at - 1], block);
    const below = touches(block, blocks[at + 1]);
    alternative = mode.endsWith('zebra') && above && !alternative;
    lines.slice(block.start, block.end).forEach((line, offset, all) => {
      const isBorder = (above && offset === 0) || (below && offset === all.length - 1);
      const dimmed = mode === 'dimmed-zebra' && !isBorder ? 'Dimmed' : '';
      colors.set(
        line,
        palette[`${line.kind === '+' ? 'new' : 'old'}Moved${alternative ? 'Alternative' : ''}${dimmed}`],
      );
    });
  });
  return colors;
}

function modeOf(text: string): (typeof MODES)[number] {
  const isOn = text === 'default' || parseBool(text);
  if (isOn !== undefined) return isOn ? 'zebra' : 'no';
  const mode = MODES.find((it) => it === text.replace('_', '-'));
  if (mode === undefined) throw usageError('invalid-argument', `bad --color-moved argument: ${text}`);
  return mode;
}

/** From each line on, the longest run that the other side has too. */
function findBlocks(lines: readonly HunkLine[], whitespace: string, smallest: number): Block[] {
  const words = whitespace.split(',').map((word) => word.trim());
  const keyOf = Object.entries(KEYS).find(([word]) => words.includes(word))?.[1];
  if (keyOf === undefined || !words.every((word) => Object.hasOwn(KEYS, word)))
    throw usageError('invalid-argument', `invalid mode '${whitespace}' in --color-moved-ws`);
  const keys = lines.map(({ text }) => keyOf(text));
  const places = new Map<string, number[]>();
  lines.forEach(({ kind }, at) => {
    if (places.get(kind + keys[at])?.push(at) === undefined) places.set(kind + keys[at], [at]);
  });
  const shiftOf = (a: number, b: number): number | undefined =>
    words.includes('allow-indentation-change') && keys[a] !== ''
      ? indentOf(lines[a]) - indentOf(lines[b])
      : undefined;

  function runLength(start: number, twin: number): number {
    let shift: number | undefined;
    for (let length = 0; ; length++) {
      const a = start + length;
      const b = twin + length;
      const goesOn =
        lines[a]?.kind === lines[start]?.kind && lines[b]?.kind === lines[twin]?.kind && keys[a] === keys[b];
      shift ??= shiftOf(a, b);
      if (!goesOn || (shiftOf(a, b) ?? shift) !== shift) return length;
    }
  }

  const blocks: Block[] = [];
  for (let start = 0; start < lines.length; start++) {
    const kind = lines[start]?.kind;
    const twins = kind === ' ' ? [] : (places.get((kind === '+' ? '-' : '+') + keys[start]) ?? []);
    const end = start + twins.reduce((longest, twin) => Math.max(longest, runLength(start, twin)), 0);
    const letters = keys
      .slice(start, end)
      .join('')
      .replace(/[^a-z0-9]/gi, '');
    if (end === start || letters.length < smallest) continue;
    blocks.push({ start, end });
    start = end - 1;
  }
  return blocks;
}

function indentOf(line: HunkLine | undefined): number {
  const [indent = ''] = /^[ \t]*/.exec(line?.text ?? '') ?? [];
  return [...indent].reduce((width, blank) => (blank === '\t' ? width + 8 - (width % 8) : width + 1), 0);
}
