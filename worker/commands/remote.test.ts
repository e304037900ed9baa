import { describe, expect, test } from 'vitest';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { behind, cloned } from '../../e2e/remotes.ts';

describe('remote', () => {
  cloned.each([
    ['remote add a ../seed', 'remote', 'remote -v'],
    'remote add -f -t topic -m topic --no-tags seed ../seed',
    'remote add --mirror=fetch m ../seed',
    'remote add --mirror=push m ../seed',
    'remote add origin x',
    'remote add a..b x',
    'remote add x',
    'remote what',
    'remote rename origin up',
    'remote rename none up',
    ['remote add a x', 'remote rename a origin'],
    [
      '$ git config remote.pushDefault origin; git config branch.main.pushRemote origin',
      'remote rename origin up',
      'remote remove up',
    ],
    'remote rm origin',
    'remote rm none',
    'remote set-head origin topic',
    'remote set-head origin -a',
    'remote set-head -d origin',
    'remote set-head origin none',
    'remote set-branches origin a b',
    'remote set-branches --add origin a',
    [
      'remote set-url origin a',
      'remote set-url --add origin b',
      'remote set-url --push origin c',
      'remote get-url --all origin',
      'remote -v',
      'remote set-url origin d ^a',
      'remote set-url --delete origin b',
      'remote set-url --delete origin d',
      'remote set-url origin e f',
      'remote get-url none',
    ],
    'remote show origin',
    'remote show -n origin',
  ]);
  behind
    .and(
      'git branch -q topic origin/topic; git config branch.topic.rebase true; git update-ref refs/remotes/origin/gone HEAD',
    )
    .each([
      'remote show origin',
      'remote show -n origin',
      'remote prune origin',
      'remote prune -n origin',
      ['remote set-head origin gone', 'remote prune origin'],
    ]);
});

test('repo.remote.prune deletes what is gone, tells first with dryRun, and can be undone', async () => {
  const git = await openEmpty();
  const origin = (...words: string[]) => git.run(words, { cwd: '/origin' });
  await git.init({ dir: '/origin' });
  await origin('commit', '--allow-empty', '-m', 'one');
  await git.clone({ url: '/origin', dir: '/app' });
  await origin('branch', '-m', 'main', 'trunk');
  const repo = git.repo('/app');
  const tracked = async () =>
    (await git.run(['for-each-ref', '--format=%(refname:lstrip=3)', 'refs/remotes'], { cwd: '/app' })).stdout;
  const outcome = {
    url: '/origin',
    pruned: ['refs/remotes/origin/main'],
    dangling: ['refs/remotes/origin/HEAD'],
  };

  expect(await repo.remote.prune({ name: 'origin', dryRun: true })).toEqual(outcome);
  expect(await tracked()).toBe('HEAD\nmain\n');
  expect(await repo.remote.prune({ name: 'origin' })).toEqual(outcome);
  expect(await tracked()).toBe('');
  await repo.undo();
  expect(await tracked()).toBe('HEAD\nmain\n');
});
