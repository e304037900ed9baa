import { fatal } from '../errors.ts';
import { counted } from '../text.ts';
import { rfcDate, shortDate } from './fixed-formats.ts';
import type { Moment } from './parse.ts';
import {
  formatZone,
  localMinutes,
  MONTHS,
  nowInSeconds,
  wallClock,
  WEEKDAYS,
  zoneMinutes,
  type Clock,
} from './zone.ts';

const STYLES = {
  default: 'default',
  relative: 'relative',
  human: 'human',
  iso: 'iso',
  iso8601: 'iso',
  'iso-strict': 'iso-strict',
  'iso8601-strict': 'iso-strict',
  rfc: 'rfc',
  rfc2822: 'rfc',
  short: 'short',
  raw: 'raw',
  unix: 'unix',
} as const;

/** A value of `--date`. */
export interface DateFormat {
  readonly style: (typeof STYLES)[keyof typeof STYLES] | 'format';
  /** Whether to show the local zone rather than the date's own. */
  readonly local?: boolean;
  /** For `format`: what `strftime` would take. */
  readonly pattern?: string;
}

export function parseDateFormat(text: string): DateFormat {
  // `auto:` is for a terminal with a pager, which we never have.
  if (text.startsWith('auto:')) return { style: 'default' };
  if (text === 'local') return { style: 'default', local: true };
  const [, name = '', local, pattern] = /^([^:]*?)(-local)?(?::(.*))?$/s.exec(text) ?? [];
  if (name === 'format') {
    if (pattern === undefined)
      throw fatal('invalid-argument', `date format missing colon separator: ${text}`);
    return { style: 'format', local: local !== undefined, pattern };
  }
  if (pattern !== undefined || !Object.hasOwn(STYLES, name))
    throw fatal('invalid-argument', `unknown date format ${text}`);
  return { style: STYLES[name as keyof typeof STYLES], local: local !== undefined };
}

/** A date as git shows it. A string is a value of `--date`. */
export function formatDate(clock: Clock, moment: Moment, format: DateFormat | string = 'default'): string {
  const {
    style,
    local = false,
    pattern = '',
  } = typeof format === 'string' ? parseDateFormat(format) : format;
  const minutes = local ? localMinutes(clock, moment.time) : zoneMinutes(moment.zone);
  const zone = formatZone(minutes);
  if (style === 'unix') return String(moment.time);
  if (style === 'raw') return `${moment.time} ${zone}`;
  if (style === 'relative') return relative(nowInSeconds(clock) - moment.time);

  const date = wallClock(moment.time, minutes);
  if (Number.isNaN(date.getTime())) return formatDate(clock, { time: 0, zone: '+0000' }, format);
  const show = (fields: string): string => strftime(fields, { date, time: moment.time, zone, local });
  switch (style) {
    case 'format':
      return show(pattern);
    case 'short':
      return shortDate({ time: moment.time, zone });
    case 'iso':
      return show('%F %T %z');
    case 'iso-strict':
      return `${show('%FT%T')}${zone.slice(0, -2)}:${zone.slice(-2)}`;
    case 'rfc':
      return rfcDate({ time: moment.time, zone });
    case 'default':
      return show(local ? '%a %b %-d %T %Y' : '%a %b %-d %T %Y %z');
    case 'human': {
      const fields = humanFields(clock, date, local ? undefined : minutes);
      return fields === undefined ? formatDate(clock, moment, 'relative') : show(fields);
    }
  }
}

/** Leaves out what the present makes plain. Undefined for today, which is shown as relative. */
function humanFields(clock: Clock, date: Date, minutes: number | undefined): string | undefined {
  const here = localMinutes(clock, nowInSeconds(clock));
  const today = wallClock(nowInSeconds(clock), here);
  if (date.getUTCFullYear() !== today.getUTCFullYear()) return '%b %-d %Y';
  const daysAgo =
    date.getUTCMonth() === today.getUTCMonth() ? today.getUTCDate() - date.getUTCDate() : Infinity;
  if (daysAgo === 0) return undefined;
  if (daysAgo < 0 || daysAgo >= 5) return '%a %b %-d %R';
  return minutes === undefined || minutes === here ? '%a %R' : '%a %R %z';
}

function relative(seconds: number): string {
  if (seconds < 0) return 'in the future';
  const ago = (count: number, unit: string): string => `${counted(count, unit)} ago`;
  const minutes = Math.round(seconds / 60);
  const hours = Math.round(minutes / 60);
  const days = Math.round(hours / 24);
  if (seconds < 90) return ago(seconds, 'second');
  if (minutes < 90) return ago(minutes, 'minute');
  if (hours < 36) return ago(hours, 'hour');
  if (days < 14) return ago(days, 'day');
  if (days < 70) return ago(Math.round(days / 7), 'week');
  if (days < 365) return ago(Math.round(days / 30), 'month');
  if (days >= 5 * 365) return ago(Math.round(days / 365), 'year');
  const months = Math.round((days * 12) / 365);
  const years = counted(Math.floor(months / 12), 'year');
  return months % 12 === 0 ? `${years} ago` : `${years}, ${ago(months % 12, 'month')}`;
}

interface Shown {
  readonly date: Date;
  readonly time: number;
  readonly zone: string;
  readonly local: boolean;
}

const DAY = 86_400_000;
const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %T %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  n: '\n',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  t: '\t',
  T: '%H:%M:%S',
  x: '%D',
  X: '%T',
};

/** A text, or a number with its width and padding. */
type Field = string | readonly [value: number, width: number, padding?: string];

const FIELDS: Readonly<Record<string, (date: Date, shown: Shown) => Field>> = {
  '%': () => '%',
  a: (date) => WEEKDAYS[date.getUTCDay()]?.slice(0, 3) ?? '',
  A: (date) => WEEKDAYS[date.getUTCDay()] ?? '',
  b: (date) => MONTHS[date.getUTCMonth()]?.slice(0, 3) ?? '',
  B: (date) => MONTHS[date.getUTCMonth()] ?? '',
  C: (date) => [Math.floor(date.getUTCFullYear() / 100), 2],
  d: (date) => [date.getUTCDate(), 2],
  e: (date) => [date.getUTCDate(), 2, ' '],
  g: (date) => [thursdayOf(date).getUTCFullYear() % 100, 2],
  G: (date) => [thursdayOf(date).getUTCFullYear(), 1],
  H: (date) => [date.getUTCHours(), 2],
  I: (date) => [date.getUTCHours() % 12 || 12, 2],
  j: (date) => [dayOfYear(date) + 1, 3],
  k: (date) => [date.getUTCHours(), 2, ' '],
  l: (date) => [date.getUTCHours() % 12 || 12, 2, ' '],
  m: (date) => [date.getUTCMonth() + 1, 2],
  M: (date) => [date.getUTCMinutes(), 2],
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (date) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
  s: (_, { time }) => [time, 1],
  S: (date) => [date.getUTCSeconds(), 2],
  u: (date) => [date.getUTCDay() || 7, 1],
  U: (date) => [Math.floor((dayOfYear(date) + 7 - date.getUTCDay()) / 7), 2],
  V: (date) => [Math.floor(dayOfYear(thursdayOf(date)) / 7) + 1, 2],
  w: (date) => [date.getUTCDay(), 1],
  W: (date) => [Math.floor((dayOfYear(date) + 8 - (date.getUTCDay() || 7)) / 7), 2],
  y: (date) => [date.getUTCFullYear() % 100, 2],
  Y: (date) => [date.getUTCFullYear(), 1],
  z: (_, { zone }) => zone,
  // A commit knows its offset, but not the name of its zone.
  Z: (_, { zone, local }) => (local ? zone.replace('+0000', 'UTC') : ''),
};

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY);
}

/** ISO 8601 counts a week to the year that has its Thursday. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY);
}

const PADDING_BY_FLAG: Readonly<Record<string, string>> = { '-': '', _: ' ', 0: '0' };

function strftime(pattern: string, shown: Shown): string {
  return pattern.replace(/%([-_0^]?)[EO]?(.)/gs, (whole, flag: string, letter: string) => {
    const shorthand = SHORTHANDS[letter];
    const field = shorthand === undefined ? FIELDS[letter]?.(shown.date, shown) : strftime(shorthand, shown);
    if (typeof field !== 'object') return flag === '^' ? (field ?? whole).toUpperCase() : (field ?? whole);
    const [value, width, padding = '0'] = field;
    return String(value).padStart(width, PADDING_BY_FLAG[flag] ?? padding);
  });
}
