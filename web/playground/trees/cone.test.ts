import { expect, test } from 'vitest';
import { coverageOf, directoriesOf, toggled } from './cone.ts';

const all = directoriesOf(['top', 'a/b/c/f', 'a/b/d/f', 'a/e/f', 'a-z/f']);

test('each directory is listed right before its own', () => {
  expect(all).toEqual(['a-z', 'a', 'a/b', 'a/b/c', 'a/b/d', 'a/e']);
});

test('a directory above the cone is covered in part', () => {
  expect(all.map((it) => coverageOf(['a/b'], it))).toEqual([
    'none',
    'part',
    'whole',
    'whole',
    'whole',
    'none',
  ]);
});

test.each([
  [['a', 'a-z'], 'a', ['a-z']],
  [['a'], 'a/b/c', ['a/b/d', 'a/e']],
  [['a/b/c', 'a/e'], 'a/b', ['a/b', 'a/e']],
  [[], 'a-z', ['a-z']],
])('the cone %j with %s toggled is %j', (cone, directory, expected) => {
  expect(toggled(cone, directory, all)).toEqual(expected);
});
