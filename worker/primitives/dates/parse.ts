import { formatZone, fromLocal, localMinutes, MONTHS, nowInSeconds, wallClock, type Clock } from './zone.ts';

/** Seconds since 1970, and a zone such as `+0130`. */
export interface Moment {
  readonly time: number;
  readonly zone: string;
}

/** The parts of a date that a text has given so far. Months count from 0. */
export interface DateFields {
  year?: number;
  month?: number;
  day?: number;
  /** Since midnight. */
  seconds?: number;
}

const HOUR = 3600;
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, bst: 1, cet: 1, met: 1, cest: 2, mest: 2, eet: 2, eest: 3, jst: 9 },
    ...{ nzst: 12, nzdt: 13, ast: -3, adt: -2, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6 },
    ...{ pst: -8, pdt: -7, hst: -10, hdt: -9 },
  }),
);

/** A time of day, a date in numbers, a number, a word, or a zone's offset. */
const PIECES = /\d+:\d+(?::\d+(?:\.\d+)?)?|\d+([-./])\d+(?:\1\d+)?|\d+|[A-Za-z]+|[-+]\d+(?::\d+)?/g;

/** Reads a date that is given in full, as `GIT_AUTHOR_DATE` must be. Words that mean nothing are passed over. */
export function parseDate(clock: Clock, text: string): Moment | undefined {
  const [, stamp, zone] = /^@(\d+) ([-+]\d{4})$/.exec(text) ?? [];
  if (stamp !== undefined && zone !== undefined)
    return { time: Number(stamp), zone: zone === '-0000' ? '+0000' : zone };

  const fields: DateFields = {};
  let minutes: number | undefined;
  let time: number | undefined;
  for (const [piece] of text
    .split('\n', 1)
    .join('')
    .replace(/(T\d{6})(\.\d+)?/, '$1 ')
    .matchAll(PIECES)) {
    if (/^[-+]/.test(piece)) minutes = offsetOf(piece) ?? minutes;
    else if (/^[a-z]/i.test(piece)) {
      const hours = ZONES.get(piece.toLowerCase());
      if (hours !== undefined) minutes ??= hours * 60;
      else readWord(fields, piece);
    } else if (/^\d{9,}$/.test(piece) && Number(piece) >= 1e8 && Object.keys(fields).length === 0)
      time ??= Number(piece);
    else if (!readNumbers(clock, fields, piece))
      for (const number of piece.split(/\D/)) readNumber(fields, number);
  }

  if (time === undefined) {
    const { year = 0, month, day, seconds } = fields;
    if (year < 1970 || year > 2099 || month === undefined || day === undefined || seconds === undefined)
      return undefined;
    const wall = Date.UTC(year, month, day) / 1000 + seconds;
    minutes ??= (wall - fromLocal(clock, wall)) / 60;
    time = wall - minutes * 60;
  }
  if (time < 0 || time >= Date.UTC(2100, 0) / 1000) return undefined;
  return { time, zone: formatZone(minutes ?? localMinutes(clock, time)) };
}

function offsetOf(piece: string): number | undefined {
  const [, sign, hours, minutes = '0'] = /^([-+])(\d\d)(?::?(\d\d))?$/.exec(piece) ?? [];
  if (hours === undefined || Number(hours) > 23 || Number(minutes) > 59) return undefined;
  return (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
}

/** The position of the name that a word of three letters or more begins. */
export function nameIndex(names: readonly string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase()));
}

function readWord(fields: DateFields, word: string): void {
  const month = nameIndex(MONTHS, word);
  if (month >= 0) fields.month = month;
  else if (/^[ap]m$/i.test(word) && fields.seconds !== undefined)
    fields.seconds = inHalfOfDay(fields.seconds, word);
}

export function inHalfOfDay(seconds: number, word: string): number {
  return (seconds % (12 * HOUR)) + (word.toLowerCase() === 'pm' ? 12 * HOUR : 0);
}

function readNumber(fields: DateFields, digits: string): void {
  const number = Number(digits);
  const pairs = [digits.slice(0, -4), digits.slice(-4, -2), digits.slice(-2)].map(Number);
  if (digits.length === 8) setDay(fields, pairs[0], pairs[1], pairs[2]);
  else if (digits.length === 6) setTime(fields, pairs);
  else if (digits.length === 4 && number > 1900 && number < 2100) fields.year = number;
  else if (digits.length > 2) return;
  else if (fields.day === undefined && number >= 1 && number <= 31) fields.day = number;
  else if (
    digits.length === 2 &&
    fields.year === undefined &&
    (number >= 70 || (number < 10 && fields.day))
  ) {
    fields.year = fullYear(number);
  } else if (fields.month === undefined && number >= 1 && number <= 12) fields.month = number - 1;
}

export function fullYear(year: number): number | undefined {
  if (year >= 1970 && year < 2100) return year;
  if (year >= 70 && year < 100) return year + 1900;
  return year < 38 ? year + 2000 : undefined;
}

/** Reads `22:13:13`, `2005-04-07`, `04/07/2005` or `07.04.2005`. False if the piece is none of these. */
export function readNumbers(clock: Clock, fields: DateFields, piece: string): boolean {
  const numbers = piece.split(/\D/).map(Number);
  const [a = 0, b, c] = numbers;
  if (b === undefined) return false;
  if (piece.includes(':')) return setTime(fields, numbers);
  if (a > 70 && (setDay(fields, a, b, c) || setDay(fields, a, c, b))) return true;

  // Where day and month could be either way round, a date more than ten days ahead is not what was meant.
  const now = nowInSeconds(clock);
  const plausible = (month: number, day: number): boolean => {
    const year = c === undefined ? wallClock(now, 0).getUTCFullYear() : (fullYear(c) ?? 0);
    const ahead =
      fields.seconds !== undefined &&
      Date.UTC(year, month - 1, day) / 1000 + fields.seconds > now + 240 * HOUR;
    return !ahead && setDay(fields, c, month, day);
  };
  return piece.includes('.') ? plausible(b, a) || plausible(a, b) : plausible(a, b) || plausible(b, a);
}

function setTime(fields: DateFields, [hour = 0, minute = 0, second = 0]: readonly number[]): boolean {
  if (hour > 24 || minute > 59 || second > 60) return false;
  fields.seconds = hour * HOUR + minute * 60 + second;
  return true;
}

function setDay(fields: DateFields, written: number | undefined, month = 0, day = 0): boolean {
  const year = written === undefined ? fields.year : fullYear(written);
  if (month < 1 || month > 12 || day < 1 || day > 31 || (written !== undefined && year === undefined))
    return false;
  Object.assign(fields, { year, month: month - 1, day });
  return true;
}
