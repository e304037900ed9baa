import { MONTHS } from './zone.ts';

// A written date is a row of phrases, such as `4 March`, `5:06 pm` or `3 weeks ago`. A grammar is a list of
// rules, one for each kind of phrase. This file has the reader, and the rules that exact and casual dates share.

export const HOUR = 3600;
export const DAY = 24 * HOUR;

export interface Rule<Phrase> {
  readonly pattern: RegExp;
  /** Gets the pattern's groups. Undefined turns the match down, and the next rule is tried. */
  readonly read: (groups: readonly string[], textBefore: string) => Phrase | undefined;
}

/** `pattern` is the source of a regular expression over lower case. A group that takes no part is empty. */
export function rule<Phrase>(pattern: string, read: Rule<Phrase>['read']): Rule<Phrase> {
  // A phrase never ends in the middle of a number or a word.
  return { pattern: new RegExp(`(?:${pattern})(?!(?<=\\d)\\d|(?<=[a-z])[a-z])`, 'y'), read };
}

const ANY_PIECE = /\d+|[a-z]+|[^]/y;

/** The phrases of a text, from left to right. The first rule that fits wins, and what none fits is passed over. */
export function readPhrases<Phrase>(grammar: readonly Rule<Phrase>[], text: string): Phrase[] {
  const phrases: Phrase[] = [];
  const matchAt = (pattern: RegExp, at: number): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const readFrom = (at: number): number => {
    for (const { pattern, read } of grammar) {
      const match = matchAt(pattern, at);
      if (match === null) continue;
      const [whole = '', ...groups] = Array.from(match, (group: string | undefined) => group ?? '');
      const phrase = read(groups, text.slice(0, at));
      if (phrase === undefined) continue;
      phrases.push(phrase);
      return whole.length;
    }
    return matchAt(ANY_PIECE, at)?.[0].length ?? 1;
  };
  for (let at = 0; at < text.length;) at += readFrom(at);
  return phrases;
}

/** As much of a calendar day as is known. January is month 1. */
export interface Day {
  readonly year?: number;
  readonly month?: number;
  readonly day?: number;
}

/** The position of the name that a word of three letters or more begins, or -1. */
export function nameIndex(names: readonly string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word));
}

/** `mar` or `march`. */
export const MONTH_NAME = rule<Day>('([a-z]+)', ([word = '']) => {
  const at = nameIndex(MONTHS, word);
  return at < 0 ? undefined : { month: at + 1 };
});

/** `5:06`, `05:06:07.123` or `5:06 pm`. */
export const TIME_OF_DAY = String.raw`(\d+):(\d+)(?::(\d+)(?:\.\d+)?)?(?:[^a-z\d]*([ap]m))?`;

/** The seconds since midnight, from the groups of `TIME_OF_DAY`. Undefined if no clock shows that. */
export function secondsOfDay([hours, minutes, seconds, half]: readonly string[]): number | undefined {
  let hour = Number(hours);
  if (hour > 24 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  if (half) hour = (hour % 12) + (half === 'pm' ? 12 : 0);
  return hour * HOUR + Number(minutes) * 60 + Number(seconds);
}

/** The years that can be written, and what is added to each. */
const YEARS = [
  { from: 0, to: 37, add: 2000 },
  { from: 70, to: 99, add: 1900 },
  { from: 1970, to: 2099, add: 0 },
];

export function fullYear(written: number): number | undefined {
  const range = YEARS.find(({ from, to }) => written >= from && written <= to);
  return range && written + range.add;
}

/** `2005-04-07`, `04/07/2005`, `07.04.2005` or `04/07`. */
export const DAY_IN_NUMBERS = String.raw`(\d+)([-./])(\d+)(?:\2(\d+))?`;

/** What the numbers may stand for, the likeliest first. */
const ORDERS = { yearFirst: ['ymd', 'ydm'], dotted: ['dmy', 'mdy'], other: ['mdy', 'dmy'] };

/** How far ahead of now a day may lie when its month and day could be either way round. */
const LIKELY_FUTURE = 10 * DAY;

/**
 * The day that the groups of `DAY_IN_NUMBERS` stand for. With `now`, a reading that lies well in the future gives
 * way to the other one.
 */
export function dayInNumbers(groups: readonly string[], now?: number): Day | undefined {
  const [first = '', separator, ...rest] = groups;
  const numbers = [first, ...rest];
  const readings = (orders: readonly string[]): Day[] =>
    orders.flatMap((order) => {
      const [year = '', month = '', day = ''] = [...'ymd'].map((part) => numbers[order.indexOf(part)]);
      return checkedDay(year, month, day) ?? [];
    });
  if (Number(first) > 70) return readings(ORDERS.yearFirst)[0];
  const possible = readings(separator === '.' ? ORDERS.dotted : ORDERS.other);
  return possible.find((day) => now === undefined || !isFarAhead(day, now));
}

/** Undefined if a part is out of range. The year may be empty. */
export function checkedDay(year: string, month: string, day: string): Day | undefined {
  if (asMonth(month) === undefined || asDay(day) === undefined) return undefined;
  const inYear = { month: Number(month), day: Number(day) };
  if (year === '') return inYear;
  const full = fullYear(Number(year));
  return full === undefined ? undefined : { year: full, ...inYear };
}

function isFarAhead({ year, month = 1, day }: Day, now: number): boolean {
  const thisYear = new Date(now * 1000).getUTCFullYear();
  return Date.UTC(year ?? thisYear, month - 1, day) / 1000 > now + LIKELY_FUTURE;
}

export function asDay(digits: string): number | undefined {
  return Number(digits) >= 1 && Number(digits) <= 31 ? Number(digits) : undefined;
}

export function asMonth(digits: string): number | undefined {
  return Number(digits) >= 1 && Number(digits) <= 12 ? Number(digits) : undefined;
}

/** For each part of a day, in the order in which they choose: what a lone number would mean as that part. */
export type NumberRoles = readonly (readonly [keyof Day, (digits: string) => number | undefined])[];

/** Lets each part that a day still lacks take the first of the lone numbers that suits it. */
export function completeDay(known: Day, loneNumbers: readonly string[], roles: NumberRoles): Day {
  const unused = [...loneNumbers];
  const day = { ...known };
  for (const [part, meaning] of roles) {
    const at = unused.findIndex((digits) => meaning(digits) !== undefined);
    if (day[part] !== undefined || at < 0) continue;
    day[part] = meaning(unused.splice(at, 1).join(''));
  }
  return day;
}
