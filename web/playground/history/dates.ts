import type { Signature } from '../../client/index.ts';

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const RELATIVE = new Intl.RelativeTimeFormat('en');
const DATE = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });
const DATE_AND_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** `3 hours ago` within a week, and else `4 Mar 2021`. */
export function briefDate({ time }: Pick<Signature, 'time'>): string {
  const age = Date.now() / 1000 - time;
  if (age < -MINUTE || age >= 7 * DAY) return formatted(DATE, time);
  if (age < MINUTE) return 'just now';
  if (age < HOUR) return RELATIVE.format(-Math.floor(age / MINUTE), 'minute');
  if (age < DAY) return RELATIVE.format(-Math.floor(age / HOUR), 'hour');
  return RELATIVE.format(-Math.floor(age / DAY), 'day');
}

/** By the reader's clock. */
export function fullDate({ time }: Signature): string {
  return formatted(DATE_AND_TIME, time);
}

/** A commit can hold a time that no `Date` can. */
function formatted(format: Intl.DateTimeFormat, time: number): string {
  const date = new Date(time * 1000);
  return Number.isNaN(date.getTime()) ? 'unknown date' : format.format(date);
}
