import { expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { readSides } from './sides.ts';

/** Each version of `f` says where it is from. */
const diverged = situation(`
  commit base f; git branch old
  git switch -qc topic; commit picked f; commit topic f; git branch alias
  git switch -q main; commit reverted f; commit main f
`);

test.each([
  ['git merge topic', 'merge', 'main', 'topic', 'main topic'],
  ['git merge --squash alias', 'squash', 'main', 'alias', 'main topic'],
  [
    'git clone -q . ../far; git remote add origin ../far; git -C ../far switch -q topic; git pull --no-rebase origin topic',
    'merge',
    'main',
    'origin/topic',
    'main topic',
  ],
  ['git rebase main topic', 'rebase', 'main', 'topic', 'main picked'],
  ['git rebase topic', 'rebase', 'topic', 'main', 'topic reverted'],
  [
    'git branch -qD alias; git cherry-pick topic~',
    'cherry-pick',
    'main',
    '<picked> from topic',
    'main picked',
  ],
  ['git revert main~', 'revert', 'main', 'before <reverted>', 'main base'],
  [
    'put f one; git stash -q; put f two; git stash -q; git switch -q topic; git stash pop 1',
    'stash',
    'topic',
    'stash@{1}',
    'topic one',
  ],
  [
    'put f unrelated; git stash -q; put f edit; git switch -m topic',
    'switch',
    'topic',
    'your edits',
    'topic edit',
  ],
  [
    'git switch -q old; git switch -q main; git cherry-pick -n topic~',
    'unknown',
    'main',
    'the incoming changes',
    'main picked',
  ],
])('the sides after %s', async (script, cause, ours, theirs, contents) => {
  const top = diverged.and(`${script} || true`).fresh();
  const stages = runGit(top, ['show', ':2:f', ':3:f']).stdout;
  expect(stages.trim().replace('\n', ' ')).toBe(contents);

  const { git, repo } = await imported(top);
  const sides = await readSides(git, '/app', await repo.status());
  const theirName = sides.theirs.name.replace(/\b[\da-f]{7}\b/, (id) =>
    runGit(top, ['log', '-1', '--format=<%s>', id]).stdout.trim(),
  );
  expect([sides.cause, sides.ours.name, theirName]).toEqual([cause, ours, theirs]);
});
