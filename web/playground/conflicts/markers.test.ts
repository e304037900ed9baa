import { expect, test } from 'vitest';
import { findConflicts, leftoverMarkers } from './markers.ts';

test.each([
  ['<<<<<<< a,x,=======,y,>>>>>>> b', [{ start: 1, base: 3, middle: 3, end: 5 }]],
  [
    '<<<<<<< a,||||||| o,<<<<<<<<< i,=========,>>>>>>>>> j,=======,>>>>>>> b',
    [{ start: 1, base: 2, middle: 6, end: 7 }],
  ],
  ['Title,=======,<<<<<<< a,x,>>>>>>> b', []],
])('the conflicts in %s', (lines, expected) => {
  expect(findConflicts(lines.split(','))).toEqual(expected);
});

test('a conflict that was half removed is still noticed, and an underline is not', () => {
  expect(leftoverMarkers('Title\n=======\nx\n>>>>>>> topic\r\na <<<<<<< b\n<<<<<<<\n')).toEqual([4, 6]);
});
