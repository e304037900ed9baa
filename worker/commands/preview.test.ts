import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { disk } from '../../e2e/oracle/snapshot.ts';
import { picture } from '../../e2e/storage/picture.ts';

const working = situation(`
  put .gitignore '*.log'; put long 1 2 3 4 5 6 7 8 9; commit one a b
  git switch -qc topic; put long one 2 3 4 5 6 7 8 9; commit two c; git switch -q main
`);
const dirty = working.and(
  'put a staged; git add a; put a unstaged; put b edited; put new untracked; put x.log ignored',
);

async function previewIn(top: string, line: string) {
  return runEngine(top, ['--preview', ...line.split(' ')], { store: await storeFrom(dirname(top)) });
}

async function lostBy(top: string, line: string) {
  const { exitCode, stdout, stderr } = await previewIn(top, line);
  expect(exitCode, stderr).toBe(0);
  const [, section = ''] = stdout.split('Uncommitted work that would be lost:\n');
  return section.trim().replace(/\s+/g, ' ');
}

test('the report names what would happen to HEAD, refs, index and files', async () => {
  const top = working.fresh();
  const [main, topic] = sh(top, 'git rev-parse --short main; git rev-parse --short topic').split('\n');
  expect(await previewIn(top, 'switch -c fix topic')).toEqual({
    exitCode: 0,
    stderr: "Switched to a new branch 'fix'\n",
    stdout: `This was a preview: nothing has changed.
HEAD would move:
\tmain (${main}) -> fix (${topic})
Refs that would change:
\trefs/heads/fix: (none) -> ${topic}
Changes to the index:
\tadded:    c
\tmodified: long
Changes to files:
\tadded:    c
\tmodified: long
`,
  });
});

test.each([
  ['reset --hard', 'staged changes: a unstaged changes: a unstaged changes: b'],
  ['restore b', 'unstaged changes: b'],
  ['restore --staged a', 'staged changes: a'],
  ['add a', 'staged changes: a'],
  ['clean -fx', 'untracked file: new ignored file: x.log'],
  ['switch topic', ''],
  ['stash -u', ''],
  ['commit -m work', ''],
  ['mv b moved', ''],
])('%s would lose: %s', async (line, lost) => {
  expect(await lostBy(dirty.fresh(), line)).toBe(lost);
});

test('an edit that a switch merges is not lost', async () => {
  const top = working.and('put long 1 2 3 4 5 6 7 8 nine').fresh();
  expect(await lostBy(top, 'switch -m topic')).toBe('');
  expect(await lostBy(top, 'switch -f topic')).toBe('unstaged changes: long');
});

test('a command that would refuse does so', async () => {
  expect(await previewIn(working.fresh(), 'switch nowhere')).toEqual({
    exitCode: 128,
    stdout: '',
    stderr: 'fatal: invalid reference: nowhere\n',
  });
});

test('on a disk, it reports the same as in a store and writes nothing', async () => {
  const top = dirty.fresh();
  const before = picture(disk, top);
  const onDisk = await runEngine(top, ['--preview', 'checkout', '-f', 'topic']);
  expect(onDisk).toEqual(await previewIn(top, 'checkout -f topic'));
  expect(picture(disk, top)).toEqual(before);
});
