import fc from 'fast-check';
import { test } from 'vitest';
import { situation } from '../../../e2e/oracle/oracle.ts';

const stale = situation(`
  git init -q ../origin; cd ../origin; commit one; git tag kept; git tag -m gone gone; git tag moved; git branch old
  cd ../repo; git remote add origin ../origin; git fetch -q; git tag mine origin/main
  cd ../origin; commit two; git tag -d gone; git tag -f moved; git tag fresh; git branch -qD old
`);

stale.each([
  'fetch --prune-tags',
  'fetch -p --prune-tags',
  'fetch -pP ../origin',
  'fetch -pP --dry-run',
  'fetch -pP origin main',
  'fetch -P origin fresh',
]);

test('random options and settings prune what git prunes', async () => {
  const keys = ['fetch.prune', 'fetch.pruneTags', 'remote.origin.prune', 'remote.origin.pruneTags'];
  const settings = fc.subarray([...keys.map((key) => `${key}=true`), 'remote.origin.pruneTags=false']);
  const options = fc.subarray(['-p', '-P', '--no-tags', '-f']);
  const operands = fc.constantFrom([], ['origin'], ['origin', 'main'], ['--all']);
  for (const [config, ...words] of fc.sample(fc.tuple(settings, options, operands), {
    seed: 15,
    numRuns: 10,
  }))
    await stale.agrees([[...config.flatMap((it) => ['-c', it]), 'fetch', ...words.flat()]]);
});
