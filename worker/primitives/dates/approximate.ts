import { fullYear, inHalfOfDay, nameIndex, parseDate, readNumbers, type DateFields } from './parse.ts';
import { fromLocal, localMinutes, MONTHS, nowInSeconds, wallClock, WEEKDAYS, type Clock } from './zone.ts';

const HOUR = 3600;
const DAY = 24 * HOUR;
const UNITS = new Map(Object.entries({ second: 1, minute: 60, hour: HOUR, day: DAY, week: 7 * DAY }));
const HOURS = new Map(Object.entries({ midnight: 0, noon: 12, tea: 17 }));
const NUMBERS = 'one two three four five six seven eight nine ten'.split(' ');
const PIECES = /\d+:\d+(?::\d+(?:\.\d+)?)?|\d+([-./])\d+(?:\1\d+)?|\d+|[a-z]+/g;

/**
 * Reads a date as people write it: `yesterday`, `3.weeks.ago`, `last friday at noon`, `Jun 6, 5pm`. What it
 * leaves open is taken from now. The time in seconds, or undefined if no word of it means anything.
 */
export function approximateDate(clock: Clock, text: string): number | undefined {
  const exact = parseDate(clock, text);
  if (exact !== undefined) return exact.time;
  const guess = new Guess(clock);
  const understood = [...text.toLowerCase().matchAll(PIECES)].filter(([piece]) => guess.read(piece));
  return understood.length === 0 ? undefined : guess.finish();
}

/** A limit for `--expire` and the like, where `never` and `all` lie at the two ends of time. */
export function expiryDate(clock: Clock, text: string): number | undefined {
  if (text === 'never' || text === 'false') return 0;
  return text === 'all' || text === 'now' ? Infinity : approximateDate(clock, text);
}

class Guess {
  private readonly today: Required<DateFields>;
  private fields: DateFields;
  /** A number whose meaning depends on the word after it. */
  private count = 0;

  constructor(private readonly clock: Clock) {
    this.today = this.fieldsAt(nowInSeconds(clock));
    this.fields = { seconds: this.today.seconds };
  }

  /** False for a word that means nothing, such as `ago`. */
  read(piece: string): boolean {
    if (!/^\d/.test(piece)) return this.readName(piece) || (this.count > 0 && this.readUnit(piece));
    this.placeCount();
    if (readNumbers(this.clock, this.fields, piece)) return true;
    for (const digits of piece.split(/\D/)) {
      this.placeCount();
      if (!digits.startsWith('0') || digits.length <= 2) this.count = Number(digits);
    }
    return true;
  }

  finish(): number {
    this.placeCount();
    return this.goBack(0);
  }

  private readName(word: string): boolean {
    const month = nameIndex(MONTHS, word);
    const hour = HOURS.get(word);
    if (month >= 0) this.fields.month = month;
    else if (hour !== undefined) {
      this.placeCount();
      if ((this.fields.seconds ?? 0) < hour * HOUR) this.goBack(DAY);
      this.fields.seconds = hour * HOUR;
    } else if (word === 'am' || word === 'pm') {
      this.fields.seconds = inHalfOfDay(this.takeCount() * HOUR || (this.fields.seconds ?? 0), word);
    } else if (word === 'yesterday' || word === 'now' || word === 'never') {
      this.count = 0;
      if (word === 'never') this.fields = this.fieldsAt(0);
      else this.goBack(word === 'now' ? 0 : DAY);
    } else if (this.count === 0 && (word === 'last' || NUMBERS.includes(word))) {
      this.count = NUMBERS.indexOf(word) + 1 || 1;
    } else return false;
    return true;
  }

  private readUnit(word: string): boolean {
    const unit = word.replace(/s$/, '');
    const length = UNITS.get(unit);
    const weekday = nameIndex(WEEKDAYS, unit);
    if (length !== undefined) this.goBack(length * this.takeCount());
    else if (weekday >= 0) {
      const time = this.goBack(0);
      const days = (wallClock(time, localMinutes(this.clock, time)).getUTCDay() - weekday + 7) % 7 || 7;
      this.goBack((days + 7 * (this.takeCount() - 1)) * DAY);
    } else if (unit === 'month' || unit === 'year') {
      const { year, month, day, seconds } = this.fieldsAt(this.goBack(0));
      this.fields = { year, month: month - this.takeCount() * (unit === 'year' ? 12 : 1), day, seconds };
    } else return false;
    return true;
  }

  private takeCount(): number {
    const { count } = this;
    this.count = 0;
    return count;
  }

  /** A number with no unit is the first of day, month and year that is still open and can hold it. */
  private placeCount(): void {
    const count = this.takeCount();
    if (count === 0) return;
    if (this.fields.day === undefined && count <= 31) this.fields.day = count;
    else if (this.fields.month === undefined && count <= 12) this.fields.month = count - 1;
    else this.fields.year ??= fullYear(count);
  }

  /** Fills what is open from today, a later month meaning last year's, and steps back. Gives the new time. */
  private goBack(step: number): number {
    const { today } = this;
    const { month = today.month, day = today.day, seconds = today.seconds } = this.fields;
    const year = this.fields.year ?? today.year - (month > today.month ? 1 : 0);
    const time = Math.max(fromLocal(this.clock, Date.UTC(year, month, day) / 1000 + seconds) - step || 0, 0);
    this.fields = this.fieldsAt(time);
    return time;
  }

  private fieldsAt(time: number): Required<DateFields> {
    const date = wallClock(time, localMinutes(this.clock, time));
    const seconds = date.getUTCHours() * HOUR + date.getUTCMinutes() * 60 + date.getUTCSeconds();
    return { year: date.getUTCFullYear(), month: date.getUTCMonth(), day: date.getUTCDate(), seconds };
  }
}
