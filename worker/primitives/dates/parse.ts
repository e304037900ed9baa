import {
  asDay,
  asMonth,
  checkedDay,
  completeDay,
  DAY_IN_NUMBERS,
  dayInNumbers,
  fullYear,
  MONTH_NAME,
  readPhrases,
  rule,
  secondsOfDay,
  TIME_OF_DAY,
  type Day,
  type NumberRoles,
  type Rule,
} from './grammar.ts';
import { formatZone, fromLocal, localMinutes, nowInSeconds, type Clock } from './zone.ts';

/** Seconds since 1970, and a zone such as `+0130`. */
export interface Moment {
  readonly time: number;
  readonly zone: string;
}

/** What a phrase of an exact date tells. Where two tell the same thing, the later one counts. */
interface Facts extends Day {
  /** Seconds since 1970. */
  readonly timestamp?: number;
  /** Seconds since midnight. */
  readonly timeOfDay?: number;
  /** Minutes east of UTC, as `+0130` gives them. It outweighs a zone's name. */
  readonly offset?: number;
  readonly namedOffset?: number;
  /** A number of one or two digits that stands alone. */
  readonly loneNumber?: string;
}

/** Hours east of UTC, and the names that git takes for them. */
const ZONE_NAMES: readonly (readonly [number, string])[] = [
  [-10, 'hst'],
  [-9, 'hdt'],
  [-8, 'pst'],
  [-7, 'pdt mst'],
  [-6, 'mdt cst'],
  [-5, 'cdt est'],
  [-4, 'edt'],
  [-3, 'ast'],
  [-2, 'adt'],
  [0, 'z utc gmt wet'],
  [1, 'bst cet met'],
  [2, 'cest mest eet'],
  [3, 'eest'],
  [9, 'jst'],
  [12, 'nzst'],
  [13, 'nzdt'],
];

const END_OF_TIME = Date.UTC(2100, 0) / 1000;

function exactGrammar(now: number): Rule<Facts>[] {
  return [
    // 1112911993
    rule(String.raw`0*([1-9]\d{8,})`, ([digits]) => ({ timestamp: Number(digits) })),
    // 22:13:13 and 221313
    rule(TIME_OF_DAY, timeOfDay),
    rule(String.raw`(\d\d)(\d\d)(\d\d)(?:\.\d+)?`, timeOfDay),
    // 2005-04-07 and 20050407. Git takes a day in the future as written, unless the time came before it.
    rule(DAY_IN_NUMBERS, (groups, before) => dayInNumbers(groups, /:|\d{6}/.test(before) ? now : undefined)),
    rule(String.raw`(\d{4})(\d\d)(\d\d)`, ([year = '', month = '', day = '']) =>
      checkedDay(year, month, day),
    ),
    // A day that cannot be is not taken apart into lone numbers.
    rule(String.raw`\d+([-./])\d+\1\d+`, () => ({})),
    // 7 April 2005
    rule(String.raw`(\d\d?)`, ([loneNumber]) => ({ loneNumber })),
    MONTH_NAME,
    rule(String.raw`((?:19|20)\d\d)`, ([year]) => ({ year: Number(year) })),
    // +02, +0200, +02:00 and CEST. An offset that cannot be tells nothing, and its digits are no date.
    rule(String.raw`([-+])([01]\d|2[0-3])(?::?([0-5]\d))?(?!:\d)`, ([sign, hours, minutes]) => ({
      offset: (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1),
    })),
    rule(String.raw`[-+]\d+(?::\d+)?`, () => ({})),
    rule('([a-z]+)', ([word = '']) => {
      const [hours] = ZONE_NAMES.find(([, names]) => names.split(' ').includes(word)) ?? [];
      return hours === undefined ? undefined : { namedOffset: hours * 60 };
    }),
  ];
}

function timeOfDay(groups: readonly string[]): Facts | undefined {
  const seconds = secondsOfDay(groups);
  return seconds === undefined ? undefined : { timeOfDay: seconds };
}

/** In an exact date, a year of two digits runs from 70 to 09. */
const NUMBER_ROLES: NumberRoles = [
  ['day', asDay],
  ['year', (digits) => (/^[07-9]\d$/.test(digits) ? fullYear(Number(digits)) : undefined)],
  ['month', asMonth],
];

/** Reads a date that is given in full, as `GIT_AUTHOR_DATE` must be. Words that mean nothing are passed over. */
export function parseDate(clock: Clock, text: string): Moment | undefined {
  // Git's own form is taken as it stands, whatever its year and zone.
  const [, stamp, zone] = /^@(\d+) ([-+]\d{4})$/.exec(text) ?? [];
  if (zone !== undefined) return { time: Number(stamp), zone: zone === '-0000' ? '+0000' : zone };

  const [firstLine = ''] = text.toLowerCase().split('\n', 1);
  const phrases = readPhrases(exactGrammar(nowInSeconds(clock)), firstLine);
  const facts = phrases.reduce<Facts>((all, phrase) => ({ ...all, ...phrase }), {});
  const loneNumbers = phrases.flatMap(({ loneNumber }) => loneNumber ?? []);
  let offset = facts.offset ?? facts.namedOffset;
  let time = facts.timestamp;
  if (time === undefined) {
    const wall = wallTime(completeDay(facts, loneNumbers, NUMBER_ROLES), facts.timeOfDay);
    if (wall === undefined) return undefined;
    offset ??= (wall - fromLocal(clock, wall)) / 60;
    time = wall - offset * 60;
  }
  if (time < 0 || time >= END_OF_TIME) return undefined;
  return { time, zone: formatZone(offset ?? localMinutes(clock, time)) };
}

/** What the clock on the wall shows, in seconds as if it were UTC. Undefined if a part is missing. */
function wallTime({ year, month, day }: Day, seconds: number | undefined): number | undefined {
  if (year === undefined || month === undefined || day === undefined || seconds === undefined)
    return undefined;
  return year < 1970 ? undefined : Date.UTC(year, month - 1, day) / 1000 + seconds;
}
