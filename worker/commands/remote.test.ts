import { describe } from 'vitest';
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
