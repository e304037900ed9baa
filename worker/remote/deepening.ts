import { clashingOptions, fatal } from '../primitives/errors.ts';
import { approximateDate, type Clock } from '../primitives/dates/dates.ts';
import { WHOLE_HISTORY, type Deepening } from './transport.ts';

/** Ways to leave old history out. */
export interface ShallowOptions {
  /** How many commits to have from the tip of each branch. */
  readonly depth?: number;
  /** Leaves out the commits before a date, such as `2024-01-31` or `3 weeks ago`. */
  readonly shallowSince?: string;
  /** Leaves out the history of these branches or tags of the remote. */
  readonly shallowExclude?: readonly string[];
}

/** Ways to get more of a history that was left out. */
export interface DeepenOptions extends ShallowOptions {
  /** How many more commits to have behind those that are here, or `all` to make the history whole. */
  readonly deepen?: number | 'all';
}

/** What to ask a remote for. Undefined if history is to end where it does. */
export function deepeningFor(clock: Clock, options: DeepenOptions): Deepening | undefined {
  const { depth, deepen, shallowSince, shallowExclude: exclude = [] } = options;
  const count = deepen === 'all' ? WHOLE_HISTORY : (deepen ?? depth);
  const hasLimits = shallowSince !== undefined || exclude.length > 0;
  if (depth !== undefined && deepen !== undefined) {
    throw deepen === 'all'
      ? clashingOptions('--depth', '--unshallow')
      : clashingOptions('--deepen', '--depth');
  }
  if (count !== undefined) {
    if (!Number.isInteger(count) || count < 1) {
      throw fatal('invalid-argument', `depth ${count} is not a positive number`);
    }
    if (hasLimits)
      throw fatal(
        'invalid-argument',
        'a depth cannot be used together with a date or a ref to cut history at',
      );
    return { depth: Math.min(count, WHOLE_HISTORY), relative: typeof deepen === 'number' };
  }
  const since = shallowSince === undefined ? undefined : approximateDate(clock, shallowSince);
  if (shallowSince !== undefined && since === undefined) {
    throw fatal('invalid-argument', `'${shallowSince}' is not a date`);
  }
  return hasLimits ? { since, exclude } : undefined;
}
