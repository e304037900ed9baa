/** Checks what callers give to `git.fs`. A refusal is a `TypeError` with Node's code, and names what is wrong. */
import type { WriteOptions } from '../../worker/storage/fs-protocol.ts';

/** For each option of a call: the `typeof` its value, or a pattern for the values that are supported. */
export type Accepted = Readonly<Record<string, string | RegExp>>;

export const UTF8 = /^utf-?8$/i;
export const ANYTHING = /^/;

export function wrongType(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' });
}

export function wrongValue(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_VALUE' });
}

export function checkedPath(path: unknown): string {
  if (typeof path !== 'string') throw wrongType(`a path must be a string, not ${typeof path}`);
  return path;
}

/**
 * The options that are set. A string is an encoding. What is no object is no options: the callback forms pass their
 * callback here, and `paths.map(stat)` an index.
 */
export function checkedOptions<T extends object>(
  call: string,
  given: T | string | number | null | undefined,
  accepted: Accepted,
): Partial<T> {
  const options = typeof given === 'string' ? { encoding: given } : given;
  const entries = Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of entries) {
    const rule = Object.hasOwn(accepted, name) ? accepted[name] : undefined;
    if (rule === undefined) throw wrongValue(`${call} does not support the option '${name}'`);
    if (typeof rule === 'string') {
      if (typeof value !== rule) throw wrongType(`${call}'s option '${name}' must be a ${rule}`);
    } else if (!rule.test(String(value))) {
      throw wrongValue(`${call} does not support the ${name} '${String(value)}'`);
    }
  }
  return Object.fromEntries(entries) as Partial<T>;
}

/** A call is one step, so a signal can only keep it from starting. */
export function refuseIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new Error('the operation was aborted', { cause: signal.reason });
  throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

export function checkedMode(mode: unknown): number {
  const bits = typeof mode === 'string' && /^[0-7]+$/.test(mode) ? parseInt(mode, 8) : mode;
  if (typeof bits === 'number' && Number.isInteger(bits) && bits >= 0) return bits;
  throw wrongValue(`a mode must be a number such as 0o644, not ${String(mode)}`);
}

export function optionalMode(mode: unknown): number | undefined {
  return mode === undefined ? undefined : checkedMode(mode);
}

export function checkedInteger(name: string, value: unknown, least: number, most: number): number {
  if (typeof value !== 'number') throw wrongType(`${name} must be a number`);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const error = new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
  throw Object.assign(error, { code: 'ERR_OUT_OF_RANGE' });
}

/** What a flag such as `ax` means for a write. */
export function meaningOf(flag: string): Pick<WriteOptions, 'at' | 'exclusive'> {
  if (flag.includes('r')) return { at: 'start' };
  return { at: flag.includes('a') ? 'end' : undefined, exclusive: flag.includes('x') };
}
