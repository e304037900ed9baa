import {
  asDay,
  asMonth,
  completeDay,
  DAY,
  DAY_IN_NUMBERS,
  dayInNumbers,
  fullYear,
  HOUR,
  MONTH_NAME,
  nameIndex,
  readPhrases,
  rule,
  secondsOfDay,
  TIME_OF_DAY,
  type Day,
  type NumberRoles,
  type Rule,
} from './grammar.ts';
import { parseDate } from './parse.ts';
import { fromLocal, localMinutes, MONTHS, nowInSeconds, wallClock, WEEKDAYS, type Clock } from './zone.ts';

// A casual date is a series of moves that starts at now: `Jun 6` moves to that day, `5pm` to that hour, and
// `2 weeks ago` back by so much.

/** From one time to another, both in seconds since 1970. */
type Move = (time: number, clock: Clock) => number;

/** A phrase tells part of a date, or is a step. One like `noon` can be either. */
interface Phrase extends Day {
  readonly loneNumber?: string;
  /** Seconds since midnight. */
  readonly timeOfDay?: number;
  /** A move that is counted from the time reached so far. */
  readonly step?: Move;
}

/** The words that are a move by themselves. */
const NAMED_MOVES = new Map<string, Move>([
  ['now', (time) => time],
  ['never', () => 0],
  ['yesterday', secondsBack(DAY)],
]);

const NAMED_HOURS = new Map(Object.entries({ midnight: 0, noon: 12, tea: 17 }));

/** The words that take a count, as in `3 weeks ago` and `last friday`. */
const UNITS = new Map<string, (count: number) => Move>([
  ['second', (count) => secondsBack(count)],
  ['minute', (count) => secondsBack(count * 60)],
  ['hour', (count) => secondsBack(count * HOUR)],
  ['day', (count) => secondsBack(count * DAY)],
  ['week', (count) => secondsBack(count * 7 * DAY)],
  ['month', (count) => monthsBack(count)],
  ['year', (count) => monthsBack(count * 12)],
]);

const NUMBER_WORDS = 'one two three four five six seven eight nine ten'.split(' ');
const COUNT = String.raw`(0?[1-9]|[1-9]\d+|last|${NUMBER_WORDS.join('|')})`;
const GAP = String.raw`[^a-z\d]*`;

function casualGrammar(now: number): Rule<Phrase>[] {
  return [
    // 10:30 and 9:15pm
    rule(TIME_OF_DAY, (groups) => atTime(secondsOfDay(groups))),
    // 2024-01-31 and 01/02
    rule(DAY_IN_NUMBERS, (groups) => dayInNumbers(groups, now)),
    // 5pm
    rule(`${COUNT}${GAP}([ap]m)`, ([hour = '', half = '']) =>
      atTime(secondsOfDay([String(countOf(hour) % 12), '', '', half])),
    ),
    // 3.weeks.ago and last friday
    rule(`${COUNT}${GAP}([a-z]+)`, ([count = '', word = '']) => {
      const unit = unitOf(word);
      return unit && { step: unit(countOf(count)) };
    }),
    // noon
    rule('([a-z]+)', ([word = '']) => {
      const hour = NAMED_HOURS.get(word);
      return hour === undefined ? undefined : { timeOfDay: hour * HOUR, step: backToHour(hour) };
    }),
    // yesterday
    rule('([a-z]+)', ([word = '']) => (NAMED_MOVES.has(word) ? { step: NAMED_MOVES.get(word) } : undefined)),
    // 6 June 2020
    rule(COUNT, ([count = '']) => ({ loneNumber: String(countOf(count)) })),
    MONTH_NAME,
    // Zeros, and the digits of a zone such as -0800, make a text a date although they add nothing to it.
    rule(String.raw`\d+`, () => ({})),
  ];
}

const NUMBER_ROLES: NumberRoles = [
  ['day', asDay],
  ['month', asMonth],
  ['year', (digits) => fullYear(Number(digits))],
];

/**
 * Reads a date as people write it: `yesterday`, `3.weeks.ago`, `last friday at noon`, `Jun 6, 5pm`. What it
 * leaves open is taken from now. The time in seconds, or undefined if no word of it means anything.
 */
export function approximateDate(clock: Clock, text: string): number | undefined {
  const exact = parseDate(clock, text);
  if (exact !== undefined) return exact.time;

  const telling = text.toLowerCase().replace(/[a-z]+/g, (word) => (isDateWord(word) ? word : ' '));
  const phrases = readPhrases(casualGrammar(nowInSeconds(clock)), telling);
  if (phrases.length === 0) return undefined;
  // Time starts in 1970, and so does a date that is too far back to reckon.
  return movesOf(phrases).reduce((time, move) => Math.max(move(time, clock) || 0, 0), nowInSeconds(clock));
}

/** A limit for `--expire` and the like, where `never` and `all` lie at the two ends of time. */
export function expiryDate(clock: Clock, text: string): number | undefined {
  if (text === 'never' || text === 'false') return 0;
  return text === 'all' || text === 'now' ? Infinity : approximateDate(clock, text);
}

/** False for the words between, such as `ago`, `at` and `of`. */
function isDateWord(word: string): boolean {
  if (NAMED_MOVES.has(word) || NAMED_HOURS.has(word)) return true;
  if (unitOf(word) !== undefined || nameIndex(MONTHS, word) >= 0) return true;
  return ['am', 'pm', 'last', ...NUMBER_WORDS].includes(word);
}

function countOf(word: string): number {
  if (word === 'last') return 1;
  return NUMBER_WORDS.includes(word) ? NUMBER_WORDS.indexOf(word) + 1 : Number(word);
}

function unitOf(word: string): ((count: number) => Move) | undefined {
  const singular = word.replace(/s$/, '');
  const weekday = nameIndex(WEEKDAYS, singular);
  return weekday < 0 ? UNITS.get(singular) : (count) => weekdaysBack(weekday, count);
}

function atTime(seconds: number | undefined): Phrase | undefined {
  return seconds === undefined ? undefined : { timeOfDay: seconds };
}

/** The phrases before the first step spell out one date between them. A lone number means nothing after that. */
function movesOf(phrases: readonly Phrase[]): Move[] {
  // `noon` alone is the last noon, but in `noon, 6 June` it is the time on that day.
  const lastOfDay = phrases.findLastIndex(({ month, loneNumber }) => (month ?? loneNumber) !== undefined);
  const firstStep = phrases.findIndex(
    ({ step, timeOfDay }, at) => step !== undefined && (timeOfDay === undefined || at > lastOfDay),
  );
  const opening = firstStep < 0 ? phrases : phrases.slice(0, firstStep);
  const named = opening.reduce((all, phrase) => ({ ...all, ...phrase }), {});
  const loneNumbers = opening.flatMap(({ loneNumber }) => loneNumber ?? []);
  const start = toDate({ ...named, ...completeDay(named, loneNumbers, NUMBER_ROLES) });
  return [start, ...phrases.slice(opening.length).map((phrase) => phrase.step ?? toDate(phrase))];
}

/** Sets the parts that are given. Without a year, a month that is still to come means last year's. */
function toDate({ year, month, day, timeOfDay }: Phrase): Move {
  return onWallClock((date) => {
    const monthIndex = month === undefined ? date.getUTCMonth() : month - 1;
    const latestYear = date.getUTCFullYear() - (monthIndex > date.getUTCMonth() ? 1 : 0);
    date.setUTCFullYear(year ?? latestYear, monthIndex, day ?? date.getUTCDate());
    if (timeOfDay !== undefined) date.setUTCHours(0, 0, timeOfDay);
  });
}

function secondsBack(seconds: number): Move {
  return (time) => time - seconds;
}

function monthsBack(count: number): Move {
  return onWallClock((date) => date.setUTCMonth(date.getUTCMonth() - count));
}

/** On a Friday, last Friday is a week ago. */
function weekdaysBack(weekday: number, count: number): Move {
  return (time, clock) => {
    const daysToLast = (localDate(clock, time).getUTCDay() - weekday + 7) % 7 || 7;
    return time - (daysToLast + 7 * (count - 1)) * DAY;
  };
}

/** To the last time that the clock struck an hour, which may be on the day before. */
function backToHour(hour: number): Move {
  return onWallClock((date) => date.setUTCHours(date.getUTCHours() < hour ? hour - 24 : hour, 0, 0));
}

/** A move that sets the local clock and calendar, through the UTC setters of a date. */
function onWallClock(set: (date: Date) => void): Move {
  return (time, clock) => {
    const date = localDate(clock, time);
    set(date);
    return fromLocal(clock, date.getTime() / 1000);
  };
}

function localDate(clock: Clock, time: number): Date {
  return wallClock(time, localMinutes(clock, time));
}
