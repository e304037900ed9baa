/** What dates depend on: the time, and `TZ` for the local zone. */
export interface Clock {
  readonly now: number;
  readonly env: Readonly<Record<string, string | undefined>>;
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export function nowInSeconds(clock: Clock): number {
  return Math.floor(clock.now / 1000);
}

/** `+0130` for 90 minutes east of UTC. */
export function formatZone(minutes: number): string {
  const size = Math.abs(minutes);
  return (minutes < 0 ? '-' : '+') + String(Math.floor(size / 60) * 100 + (size % 60)).padStart(4, '0');
}

export function zoneMinutes(zone: string): number {
  const number = Number(zone) || 0;
  return Math.trunc(number / 100) * 60 + (number % 100);
}

/** What a clock in a zone shows, to be read with the UTC getters. */
export function wallClock(time: number, minutes: number): Date {
  return new Date((time + minutes * 60) * 1000);
}

const namedZones = new Map<string, Intl.DateTimeFormat | undefined>();

/** How many minutes the local zone is east of UTC at some time. */
export function localMinutes({ env: { TZ: zone } }: Clock, time: number): number {
  const date = wallClock(time, 0);
  if (Number.isNaN(date.getTime())) return 0;
  if (zone === undefined) return -Math.round(date.getTimezoneOffset()) || 0;
  if (/^(UTC|GMT|)$/.test(zone)) return 0;
  // POSIX counts westwards: `EST5` is five hours behind.
  const posix = /^[A-Za-z]{3,}([-+]?)(\d+)(?::(\d+))?$/.exec(zone);
  const offset = posix ?? /GMT([-+])(\d+):(\d+)/.exec(namedZone(zone)?.format(date) ?? '');
  const [, sign, hours = 0, minutes = 0] = offset ?? [];
  return (Number(hours) * 60 + Number(minutes)) * ((sign === '-') === (posix === null) ? -1 : 1) || 0;
}

function namedZone(name: string): Intl.DateTimeFormat | undefined {
  if (!namedZones.has(name)) {
    try {
      namedZones.set(
        name,
        new Intl.DateTimeFormat('en', { timeZone: name.replace(/^:/, ''), timeZoneName: 'longOffset' }),
      );
    } catch {
      namedZones.set(name, undefined);
    }
  }
  return namedZones.get(name);
}

/** The time at which a local clock shows `wall`, which is given in seconds as if it were UTC. */
export function fromLocal(clock: Clock, wall: number): number {
  return wall - 60 * localMinutes(clock, wall - 60 * localMinutes(clock, wall));
}
