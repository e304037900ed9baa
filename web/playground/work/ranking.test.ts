import { expect, test } from 'vitest';
import { ranked } from './ranking.ts';

test('a name beats a folder, which beats scattered letters', () => {
  const paths = [
    'b/a/s/e.txt',
    'base/other.ts',
    'src/rebase.ts',
    'deep/down/Base.ts',
    'basement.ts',
    'unrelated',
  ];
  expect(ranked(paths, 'base', String)).toEqual([
    'deep/down/Base.ts',
    'basement.ts',
    'src/rebase.ts',
    'base/other.ts',
    'b/a/s/e.txt',
  ]);
  expect(ranked(paths, ' ', String)).toEqual(paths);
});
