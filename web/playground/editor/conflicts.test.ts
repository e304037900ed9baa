import { Text } from '@codemirror/state';
import { expect, test } from 'vitest';
import { findConflicts } from './conflicts.ts';

test.each([
  ['<<<<<<< a,x,=======,y,>>>>>>> b', [{ start: 1, base: 3, middle: 3, end: 5 }]],
  [
    '<<<<<<< a,||||||| o,<<<<<<<<< i,=========,>>>>>>>>> j,=======,>>>>>>> b',
    [{ start: 1, base: 2, middle: 6, end: 7 }],
  ],
  ['Title,=======,<<<<<<< a,x,>>>>>>> b', []],
])('the conflicts in %s', (lines, expected) => {
  expect(findConflicts(Text.of(lines.split(',')))).toEqual(expected);
});
