import type { Cli } from '../cli.ts';
import { RESET, slotColor, wantsColor } from '../output/color.ts';

const USUAL_COLORS = { prompt: 'bold blue', header: 'bold', help: 'bold red', error: 'bold red' };
export type MenuSlot = keyof typeof USUAL_COLORS;

/** Gives a function that colours text as `color.interactive` says. The config is read here, once. */
export function interactivePainter(cli: Cli): (slot: MenuSlot, text: string) => string {
  if (!wantsColor(cli, 'interactive')) return (_slot, text) => text;
  const slots = Object.entries(USUAL_COLORS);
  const colors = new Map(
    slots.map(([slot, usual]) => [slot, slotColor(cli, `color.interactive.${slot}`, usual)]),
  );
  return (slot, text) => `${colors.get(slot)}${text}${RESET}`;
}

export const HELP_FOR_ONE = [
  "Type a command's number, or the start of its name, and press Enter.",
  'The command "help" says what each one does.',
];

export const HELP_FOR_MANY = [
  'Mark items by number or by name. A marked item has a * before it.',
  '  2 5    items 2 and 5 (a comma works too)',
  '  2-5    items 2 to 5; "2-" goes on to the last',
  '  READ   the one item whose name starts like that',
  '  *      every item',
  '  -2     a minus before any of these takes the mark off',
  'Press Enter on an empty line to go on with what is marked.',
];

/** One word of an answer to a menu. */
export interface Pick {
  /** Without the `-` that unselects. */
  readonly word: string;
  readonly selects: boolean;
  /** The positions that it stands for. None, if it makes no sense. */
  readonly positions: readonly number[];
}

/** Reads numbers, ranges, `*` and the starts of names. */
export function readPicks(answer: string, names: readonly string[]): Pick[] {
  return (answer.match(/[^\s,]+/g) ?? []).map((text) => {
    const word = text.replace(/^-/, '');
    return { word, selects: word === text, positions: positionsOf(word, names) };
  });
}

function positionsOf(word: string, names: readonly string[]): number[] {
  const all = [...names.keys()];
  if (word === '*') return all;
  const [, first, dash, last] = /^(\d+)(-)?(\d*)$/.exec(word) ?? [];
  if (first !== undefined) {
    const from = Number(first);
    const to = dash ? Number(last || names.length) : from;
    return from < 1 || to > names.length ? [] : all.slice(from - 1, to);
  }
  const starting = all.filter((at) => names[at]?.toLowerCase().startsWith(word.toLowerCase()));
  return starting.length === 1 ? starting : all.filter((at) => names[at] === word);
}
