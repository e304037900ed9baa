import { approximateDate } from './approximate.ts';
import { parseDate, type Moment } from './parse.ts';
import { formatZone, localMinutes, nowInSeconds, type Clock } from './zone.ts';

export { approximateDate, expiryDate } from './approximate.ts';
export { parseDate, type Moment } from './parse.ts';
export type { Clock } from './zone.ts';

/** A time, by default now, with the local zone. */
export function localMoment(clock: Clock, time = nowInSeconds(clock)): Moment {
  return { time, zone: formatZone(localMinutes(clock, time)) };
}

/** A date as `commit --date` takes it: exact with its own zone, or else approximate. */
export function parseLooseDate(clock: Clock, text: string): Moment | undefined {
  const exact = parseDate(clock, text);
  const time = exact ? undefined : approximateDate(clock, text);
  return time === undefined ? exact : localMoment(clock, time);
}
