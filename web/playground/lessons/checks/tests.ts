import type { Check, CheckOf } from '../lesson.ts';
import type { Subject } from './subject.ts';

/** For each kind of check, whether one holds, leaving its `not` aside. */
export type Tests = {
  readonly [Kind in Check['check']]: (check: CheckOf<Kind>, subject: Subject) => boolean | Promise<boolean>;
};

export function isBetween(
  count: number,
  range: { readonly atLeast: number; readonly atMost?: number },
): boolean {
  return count >= range.atLeast && count <= (range.atMost ?? Infinity);
}
