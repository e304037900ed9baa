import { expect, test } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

/** The line `often` is paired only if the file's end, which has most of its kind, is left out. */
const rewritten = situation(`
  version() {
    seq -f "$1 %g" 8; echo often; seq -f "$1 too %g" 8
    seq -f 'the same in all versions %g' 60; seq -f 'often
end %g' 200
  }
  version base >f; save base
  git switch -qc side; version side >f; save side
  git switch -q main; version main >f; save main
  git merge -q -s ours --no-commit side 2>/dev/null; version merged >f; save merged
`);

rewritten.each([
  ['diff -U0 side', 'diff -U1 side', 'diff -U0 --numstat side', 'diff --numstat side', 'diff -U0 -W side'],
  ['blame -L1,17 f', 'log -L1,17:f main~', 'log --format=%s -Goften', 'show -c', 'show --cc -U1'],
]);

test('git pairs the lines otherwise without context', async () => {
  const { git } = await rewritten.compare(['diff -U0 side', 'diff -U1 side']);
  expect(git.outputs.map(({ stdout }) => stdout.includes('+often'))).toEqual([false, true]);
});
