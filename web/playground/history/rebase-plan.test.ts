import { expect, test } from 'vitest';
import { keptSteps, resumed } from './rebase-plan.ts';

const step = (oid: string, action = 'pick', typed?: string) => ({ commit: { oid }, action, typed });
const picks = (oids: string) => [...oids].map((oid) => step(oid));

test('a list that was left is resumed among older and newer commits, unless one of its own is gone', () => {
  const left = [step('c', 'reword', 'Typed'), step('b', 'drop')];
  expect(resumed(picks('abcd'), keptSteps(left))).toEqual([step('a'), ...left, step('d')]);
  expect(resumed(picks('abd'), keptSteps(left))).toBeUndefined();
  expect(resumed(picks('abd'), [])).toBeUndefined();
});
