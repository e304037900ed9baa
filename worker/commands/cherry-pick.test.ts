import { describe, expect, test } from 'vitest';
import { diverged, eachAgrees } from '../../e2e/oracle/combining.ts';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { cherryPick, continueCherryPick, skipCherryPick } from './cherry-pick.ts';
import { revert } from './revert.ts';

const RESOLVE = '$ put a resolved; git add a';

describe('cherry-pick', () => {
  eachAgrees(diverged, [
    'cherry-pick side',
    'cherry-pick -x -s ..side',
    'cherry-pick side topic~2',
    'cherry-pick -n -2 side',
    '-c merge.conflictStyle=diff3 cherry-pick --cleanup=scissors topic~1',
    'cherry-pick -Xtheirs --strategy=recursive ..topic',
    'cherry-pick -e side',
    ['cherry-pick main', 'cherry-pick --continue', 'cherry-pick --skip'],
    'cherry-pick --keep-redundant-commits main',
    ['$ git switch -q side; save empty; git switch -q main', 'cherry-pick --allow-empty -'],
    [
      '$ git switch -q side; put x x; git add x; git commit -q --allow-empty-message -m ""; git switch -q main',
      'cherry-pick side',
    ],
    ['$ git switch -q --detach main~1', 'cherry-pick --ff ..side'],
    ['$ git switch -q --orphan new', 'cherry-pick main~1 side'],
    [
      '$ git switch -q side; git merge -q topic~2; git switch -q main',
      'cherry-pick side',
      'cherry-pick -m3 side',
      'cherry-pick -m1 side',
    ],
    ['$ put b staged; git add b', 'cherry-pick side', 'cherry-pick -n side'],
    ['$ put dir/s2.txt mine', 'cherry-pick ..side'],
    [
      'cherry-pick',
      'cherry-pick nope',
      'cherry-pick main..main',
      'cherry-pick main^{tree}',
      'cherry-pick --ff -x side',
      'cherry-pick -m0 side',
    ],
    [
      'cherry-pick --continue',
      'cherry-pick --abort',
      'cherry-pick --skip',
      'cherry-pick --quit',
      'cherry-pick --continue -s',
    ],
  ]);
  eachAgrees(diverged, ['cherry-pick --stdin'], { stdin: 'side\nside~1\n' });
});

describe('a sequence that has stopped', () => {
  const start = 'cherry-pick -x -s -m1 -Xpatience ..topic';
  eachAgrees(diverged, [
    [
      start,
      'cherry-pick side',
      'cherry-pick ..side',
      'cherry-pick --continue',
      'revert --continue',
      'revert --skip',
    ],
    [start, RESOLVE, 'cherry-pick --continue'],
    [start, RESOLVE, '$ git cherry-pick --continue'],
    [`$ git ${start} >/dev/null 2>&1 || :`, RESOLVE, 'cherry-pick --continue'],
    [start, RESOLVE, 'commit --no-edit', 'cherry-pick --skip', 'cherry-pick --continue'],
    [start, RESOLVE, 'commit --no-edit', 'cherry-pick --abort'],
    [start, 'cherry-pick --skip'],
    [start, '$ put b mine', 'cherry-pick --abort'],
    [start, 'cherry-pick --quit'],
  ]);
});

describe('revert', () => {
  eachAgrees(diverged.and('git switch -q topic; git merge -q side; commit last a'), [
    'revert HEAD',
    'revert -s --edit HEAD',
    'revert --reference -m1 HEAD~1',
    'revert -n HEAD~2 HEAD~4',
    'revert main..side',
    ['revert HEAD~3', RESOLVE, 'revert --continue'],
    ['revert HEAD~2 HEAD~3 HEAD~4', 'revert --skip'],
    ['revert HEAD~2 HEAD~3', 'revert --abort'],
    ['revert HEAD~2', 'revert HEAD~3'],
  ]);
});

test('the typed calls say where they have stopped, and what they have made', async () => {
  const cwd = diverged.fresh();
  const oid = (name: string) => sh(cwd, `git rev-parse ${name}`).trim();
  const first = await cherryPick(repositoryIn(cwd), { commits: ['..topic', 'side'] });
  expect(first.stopped).toMatchObject({ reason: 'conflict', commit: oid('topic~1'), conflicts: ['a'] });
  expect(first.commits).toEqual([oid('HEAD')]);
  await expect(continueCherryPick(repositoryIn(cwd))).rejects.toMatchObject({ code: 'unmerged-paths' });
  expect((await skipCherryPick(repositoryIn(cwd))).commits).toHaveLength(3);
  expect(await revert(repositoryIn(cwd), { commits: ['HEAD'] })).toEqual({
    commits: [oid('HEAD')],
    stopped: undefined,
  });
  expect((await revert(repositoryIn(cwd), { commits: ['HEAD~1'] })).stopped?.reason).toBe('empty');
});
