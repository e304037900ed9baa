import type { Cli } from '../cli.ts';
import { RESET, slotColor, wantsColor } from '../output/color.ts';

const USUAL_COLORS = { prompt: 'bold blue', header: 'bold', help: 'bold red', error: 'bold red' };
export type MenuSlot = keyof typeof USUAL_COLORS;

/** Colours text as `color.interactive` says. Once it is made, it needs no file. */
export function interactivePainter(cli: Cli): (slot: MenuSlot, text: string) => string {
  if (!wantsColor(cli, 'interactive')) return (_slot, text) => text;
  const slots = Object.entries(USUAL_COLORS);
  const colors = new Map(
    slots.map(([slot, usual]) => [slot, slotColor(cli, `color.interactive.${slot}`, usual)]),
  );
  return (slot, text) => `${colors.get(slot)}${text}${RESET}`;
}

export const HELP_FOR_ONE = [
  'Prompt help:',
  '1          - select a numbered item',
  'foo        - select item based on unique prefix',
  '           - (empty) select nothing',
];

export const HELP_FOR_MANY = [
  'Prompt help:',
  '1          - select a single item',
  '3-5        - select a range of items',
  '2-3,6-9    - select multiple ranges',
  'foo        - select item based on unique prefix',
  '-...       - unselect specified items',
  '*          - choose all items',
  '           - (empty) finish selecting',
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
    const [from, to] = [Number(first), dash ? Number(last || names.length) : Number(first)];
    return from < 1 || to > names.length ? [] : all.slice(from - 1, to);
  }
  const starting = all.filter((at) => names[at]?.toLowerCase().startsWith(word.toLowerCase()));
  return starting.length === 1 ? starting : all.filter((at) => names[at] === word);
}
