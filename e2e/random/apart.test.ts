// The rules that set a case apart must not excuse an engine that is simply wrong.
import { expect, test } from 'vitest';
import { situation } from '../oracle/oracle.ts';
import { reasonToCountApart } from './apart.ts';
import { destroyedWork } from './uncommitted.ts';

const diverged = situation(`
  commit one a b; git switch -qc topic; commit two a new
  git switch -qc same main; commit same a; git switch -q main; commit three a; git branch copy
`);

/** How a case would be counted if the engine had refused the line, and changed nothing. */
async function reasonForRefusing(edits: string, line: string) {
  const steps = [`$ ${edits}`, line.split(' ')];
  const options = { refresh: true };
  const before = (await diverged.compare(steps.slice(0, 1), options)).git.state;
  const { git } = await diverged.compare(steps, options);
  const engine = { state: before, outputs: [{ exitCode: 128, stdout: '', stderr: 'fatal: no\n' }] };
  return reasonToCountApart({ situation: diverged, options, steps, before, git, engine });
}

test.each([
  ['put b edited', 'switch topic'],
  ['put b edited; put junk junk', 'stash -u'],
  ['put b edited', 'reset --hard'],
  ['put junk junk', 'clean -f'],
  ['put new mine', 'checkout -f topic'],
  ['put new mine; put .git/info/exclude new', 'switch topic'],
  ['put b edited', 'merge topic'],
  ['put b edited; git stash -q', 'stash drop'],
  [':', 'cherry-pick copy'],
  [':', 'rebase same'],
])('after %s, a refusal of %s is not excused', async (edits, line) => {
  expect(await reasonForRefusing(edits, line)).toBeUndefined();
});

test('a refusal is excused where git destroys a file that it was not told to', async () => {
  expect(await reasonForRefusing('rm b; put b/untracked mine', 'stash')).toBe('gitLostWork');
});

test('what the engine destroys is seen, be it staged or not', async () => {
  const edits = '$ put a staged; git add a; put a later; put junk junk';
  const before = (await diverged.compare([edits])).git.state;
  const { byEngine } = await destroyedWork(diverged, [edits, 'reset --hard'], {}, before);
  expect(byEngine.map(({ path }) => path)).toEqual(['a', 'a']);
});
