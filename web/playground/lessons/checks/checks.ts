import type { Check, Lesson } from '../lesson.ts';
import { COMMIT_TESTS } from './commits.ts';
import { FILE_TESTS } from './files.ts';
import { LEARNER_TESTS } from './learner.ts';
import { STATE_TESTS } from './state.ts';
import type { Subject } from './subject.ts';
import type { Tests } from './tests.ts';

const TESTS: Tests = {
  ...COMMIT_TESTS,
  ...FILE_TESTS,
  ...LEARNER_TESTS,
  ...STATE_TESTS,
  all: ({ of }, subject) => allHold(of, subject),
  async any({ of }, subject) {
    for (const check of of) if (await holds(check, subject)) return true;
    return false;
  },
};

export async function allHold(checks: readonly Check[], subject: Subject): Promise<boolean> {
  for (const check of checks) if (!(await holds(check, subject))) return false;
  return true;
}

/** A check on a revision that does not exist does not hold, and so its opposite does. */
export async function holds(check: Check, subject: Subject): Promise<boolean> {
  const test = TESTS[check.check] as (check: Check, subject: Subject) => boolean | Promise<boolean>;
  return (await test(check, subject)) !== (check.not ?? false);
}

/** Every check of a lesson, nested ones included, each with the name of its field. */
export function checksIn({ steps, goal, wrongTurns = [] }: Lesson): [field: string, check: Check][] {
  const listed = (field: string, checks: readonly Check[] = []): [string, Check][] =>
    checks.flatMap((check, at) => [
      [`${field}[${at}]`, check],
      ...('of' in check ? listed(`${field}[${at}].of`, check.of) : []),
    ]);
  return [
    ...steps.flatMap(({ done }, at) => listed(`steps[${at}].done`, done)),
    ...goal.flatMap(({ checks }, at) => listed(`goal[${at}].checks`, checks)),
    ...wrongTurns.flatMap(({ when }, at) => listed(`wrongTurns[${at}].when`, when)),
  ];
}
