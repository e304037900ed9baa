import { fatal, refusal } from '../../../primitives/errors.ts';
import { expandUserPath, unusableLine, type ConfigEntry } from '../../../repository/config/config.ts';
import { parseColor } from '../../../repository/config/color.ts';
import type { ValueFilter } from '../../../repository/config/edit.ts';
import { boolValue, intValue, parseBool, parseBoolWord } from '../../../repository/config/values.ts';
import { expiryDate } from '../../../primitives/dates/dates.ts';
import type { Invocation } from '../../../repository/invocation.ts';
import { posixRegex } from '../../../primitives/patterns/posix-regex.ts';
import type { ValueType } from './options.ts';

/** What git prints for the end of time. */
const LATEST_TIME = String(2n ** 64n - 1n);

/** A value as it is printed. Null is a key with no `=` and no type. */
export function shownValue(
  invocation: Invocation,
  entry: ConfigEntry,
  type: ValueType | undefined,
): string | null {
  const { key, value } = entry;
  if (type === undefined) return value;
  if (type === 'bool') return String(boolValue(entry));
  if (type === 'int') return String(intValue(entry));
  if (type === 'bool-or-int') return String(parseBoolWord(value) ?? intValue(entry, 32));
  if (type === 'bool-or-str') return String(parseBool(value) ?? value);
  if (value === null) throw unusableLine(entry, `missing value for '${key}'`);
  if (type === 'path') return expandUserPath(invocation, value);
  if (type === 'color') {
    const sequence = parseColor(value);
    if (sequence === undefined) throw unusableLine(entry, `invalid color value: ${value}`);
    return sequence;
  }
  const time = expiryDate(invocation, value);
  if (time === undefined) throw unusableLine(entry, `'${value}' for '${key}' is not a valid timestamp`);
  return time === Infinity ? LATEST_TIME : String(time);
}

/** A value as it is written to a file. Paths, dates and colours stay as they were typed. */
export function storedValue(
  invocation: Invocation,
  key: string,
  value: string,
  type: ValueType | undefined,
): string {
  if (type === 'color') checkedColor(value, `cannot parse color '${value}'`);
  if (type === 'color' || type === 'path' || type === 'expiry-date') return value;
  return shownValue(invocation, typedEntry(key, value), type) ?? value;
}

export function checkedColor(value: string, consequence: string): string {
  const sequence = parseColor(value);
  if (sequence !== undefined) return sequence;
  const message = `invalid color value: ${value}`;
  throw fatal('invalid-argument', message, { stderr: `error: ${message}\nfatal: ${consequence}\n` });
}

/** A setting that was given on the line. */
export function typedEntry(key: string, value: string): ConfigEntry {
  return { key, value, scope: 'command', origin: { type: 'command line', name: '' }, line: 0 };
}

/**
 * The filter that a value pattern stands for: a regular expression, negated by a leading `!`, or with `fixed`
 * an exact value.
 */
export function valueFilter(pattern: string | undefined, fixed = false): ValueFilter | undefined {
  if (pattern === undefined) return undefined;
  if (fixed) return (value) => (value ?? '') === pattern;
  const source = pattern.replace(/^!/, '');
  const regex = checkedRegex(source, `invalid pattern: ${source}`);
  const isNegated = pattern.startsWith('!');
  return (value) => regex.test(value ?? '') !== isNegated;
}

export function checkedRegex(source: string, complaint: string): RegExp {
  const regex = posixRegex(source);
  if (regex === undefined) throw refusal('invalid-argument', complaint, { exitCode: 6 });
  return regex;
}
