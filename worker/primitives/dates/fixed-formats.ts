/** The two forms in which messages give a date, whatever `--date` says. Both show it in its own zone. */
import type { Moment } from './parse.ts';
import { formatZone, wallClock, zoneMinutes } from './zone.ts';

/** As in `2023-11-04`. */
export function shortDate(moment: Moment): string {
  const { date } = shown(moment);
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}

/** As in `Sat, 4 Nov 2023 23:13:20 +0100`. */
export function rfcDate(moment: Moment): string {
  const { date, minutes } = shown(moment);
  return date.toUTCString().replace(', 0', ', ').replace('GMT', formatZone(minutes));
}

/** A time that no calendar has is shown as the start of 1970. */
function shown({ time, zone }: Moment): { date: Date; minutes: number } {
  const minutes = zoneMinutes(zone);
  const date = wallClock(time, minutes);
  return Number.isNaN(date.getTime()) ? { date: new Date(0), minutes: 0 } : { date, minutes };
}
