import { fatal } from '../../../primitives/errors.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import { parseColor } from '../../../repository/config/color.ts';
import { RESET } from '../color.ts';
import type { Facts, Shown } from './facts.ts';
import { readField, type Field } from './fields.ts';
import { wrapText, type Wrapping } from './wrap.ts';

/** `%<(20,trunc)` and its kin. */
interface Padding {
  readonly direction: '<' | '>' | '><' | '>>';
  /** Whether `width` is the column to reach, rather than the room to take. */
  readonly toColumn: boolean;
  readonly width: number;
  readonly cut: string | undefined;
}

type Piece =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly field: Field; readonly magic: string }
  /** Without a code, it is `%C(auto)`. */
  | { readonly kind: 'color'; readonly code: string | undefined }
  | { readonly kind: 'padding'; readonly padding: Padding }
  | { readonly kind: 'wrapping'; readonly wrapping: Wrapping };

const NO_WRAPPING: Wrapping = { width: 0, firstIndent: 0, laterIndent: 0 };

/** A format of placeholders, as a function. `indent` is the width of the graph beside it. */
export function compileTemplate(facts: Facts, format: string): (shown: Shown, indent?: number) => string {
  const pieces: Piece[] = [];
  for (let rest = format; rest !== '';) {
    const [piece, length] = readPlaceholder(facts, rest) ?? readText(rest);
    pieces.push(piece);
    rest = rest.slice(length);
  }
  return (shown, indent = 0) => fill(pieces, shown, facts.options.color ?? false, indent);
}

function readText(text: string): [Piece, number] {
  if (text.startsWith('%%')) return [{ kind: 'text', text: '%' }, 2];
  const [run = ''] = /^.[^%]*/s.exec(text) ?? [];
  return [{ kind: 'text', text: run }, run.length];
}

function readPlaceholder(facts: Facts, text: string): [Piece, number] | undefined {
  const [color, basic, words] = /^%C(?:(red|green|blue|reset)|\(([^)]*)\))/.exec(text) ?? [];
  if (color)
    return [
      { kind: 'color', code: colorCode(basic ?? words ?? '', facts.options.color ?? false) },
      color.length,
    ];

  const [wrap, width, first, later] = /^%w\((\d*)(?:,(\d*)(?:,(\d*))?)?\)/.exec(text) ?? [];
  if (wrap) {
    const wrapping = {
      width: Number(width),
      firstIndent: Number(first ?? 0),
      laterIndent: Number(later ?? 0),
    };
    return [{ kind: 'wrapping', wrapping }, wrap.length];
  }

  const [pad, direction, bar, size, cut] =
    /^%(><|>>|<|>)(\|?)\( *(-?\d+)(?:,([lm]?trunc))?\)/.exec(text) ?? [];
  const room = Number(size) + (bar && Number(size) < 0 ? facts.cli.terminal.columns : 0);
  if (pad && room > 0 && room <= WIDEST) {
    const padding = { direction: direction as Padding['direction'], toColumn: bar !== '', width: room, cut };
    return [{ kind: 'padding', padding }, pad.length];
  }

  const [start, magic = ''] = /^%([-+ ]?)/.exec(text) ?? [];
  const found = start === undefined ? undefined : readField(facts, text.slice(start.length));
  return found && [{ kind: 'field', field: found.field, magic }, magic.length + 1 + found.length];
}

/** Git takes a wider padding for no placeholder. */
const WIDEST = 16384;

function colorCode(words: string, isOn: boolean): string | undefined {
  if (words === 'auto') return undefined;
  if (!isOn && !words.startsWith('always,')) return '';
  const name = words.replace(/^(auto|always),/, '');
  const code = parseColor(name);
  if (code !== undefined) return code;
  const stderr = `error: invalid color value: ${name}\nfatal: unable to parse --pretty format\n`;
  throw fatal('invalid-argument', `invalid color value: ${name}`, { stderr });
}

/** What `%+x` and `% x` put before a field that is not empty. */
const LEAD_INS: Partial<Record<string, string>> = { '+': '\n', ' ': ' ' };

const ALIGNMENTS: Partial<Record<string, 'left' | 'middle'>> = { '<': 'left', '><': 'middle' };

function fill(pieces: readonly Piece[], shown: Shown, isColorOn: boolean, indent: number): string {
  /** What came before the last `%w`, wrapped already. */
  let wrapped = '';
  let out = '';
  let wrapping = NO_WRAPPING;
  let isAuto = false;
  let padding: Padding | undefined;
  /** Colours between a padding and its field go inside the padding. */
  let held = '';
  for (const piece of pieces) {
    if (piece.kind === 'text') {
      out += held + piece.text;
      held = '';
    } else if (piece.kind === 'padding') {
      padding = piece.padding;
    } else if (piece.kind === 'wrapping') {
      wrapped += wrapText(out, wrapping);
      out = '';
      wrapping = piece.wrapping;
    } else if (piece.kind === 'color') {
      isAuto = piece.code === undefined && isColorOn;
      const before = padding ? held : wrapped + out;
      const code = piece.code ?? (isAuto && before !== '' ? RESET : '');
      if (padding) held += code;
      else out += code;
    } else {
      let text = held + piece.field(shown, isAuto);
      if (padding) [out, text] = pad(out, text, padding, indent);
      padding = undefined;
      held = '';
      if (text !== '') out += (LEAD_INS[piece.magic ?? ''] ?? '') + text;
      else if (piece.magic === '-') out = out.replace(/\n+$/, '');
    }
  }
  return wrapped + (wrapping === NO_WRAPPING ? out + held : wrapText(out + held, wrapping));
}

/** Gives what stands before the field, which may have lost spaces to it, and the field. */
function pad(
  before: string,
  text: string,
  { direction, toColumn, width, cut }: Padding,
  indent: number,
): [string, string] {
  let room = toColumn ? width - indent - displayWidth(before.slice(before.lastIndexOf('\n') + 1)) : width;
  const needed = displayWidth(text);
  for (; direction === '>>' && needed > room && before.endsWith(' '); room++) before = before.slice(0, -1);
  if (needed <= room) return [before, align(text, room, ALIGNMENTS[direction] ?? 'right')];
  if (cut === undefined) return [before, text];
  const start = dotsColumn(cut, room);
  return [before, withDots(text, start, start + needed - room + 2)];
}

/** Where the dots stand in a field that is cut: at its end, its start, or its middle. */
function dotsColumn(cut: string, room: number): number {
  if (cut === 'trunc') return room - 2;
  return cut === 'ltrunc' ? 0 : Math.floor(room / 2) - 1;
}

/** Puts two dots in the place of some columns. Colours stay. */
function withDots(text: string, start: number, end: number): string {
  let column = 0;
  let dots = '..';
  return text.replace(/\x1b\[[\d;]*m|./gsu, (part) => {
    const isCut = column >= start && column < end && !part.startsWith('\x1b');
    column += displayWidth(part);
    if (!isCut) return part;
    const mark = dots;
    dots = '';
    return mark;
  });
}
