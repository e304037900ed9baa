import { describe } from 'vitest';
import { behind, cloned, published } from '../../e2e/remotes.ts';

describe('push', () => {
  const ahead = cloned.and(
    'commit mine; git tag -am mine v9; git tag plain; git branch new; git branch topic origin/topic -q',
  );
  ahead.each([
    'push',
    'push -q',
    'push -n',
    'push -v origin main topic',
    'push -u origin new',
    'push -nu origin new',
    'push origin HEAD',
    'push origin HEAD:other',
    'push origin @~1:refs/heads/old',
    'push --all',
    'push --mirror',
    'push --tags',
    'push --follow-tags',
    'push origin tag v9',
    'push origin :',
    'push origin refs/heads/*:refs/backup/*',
    'push --porcelain origin main topic new :v1',
    'push -d origin topic',
    'push origin :none',
    'push origin :refs/heads/none',
    'push origin none',
    'push origin main:x new:x',
    'push origin v9:v1',
    'push -f origin v9:v1',
    'push origin +main:topic',
    'push origin v9:refs/heads/x',
    'push origin main:topic/x',
    'push ../origin.git new',
    ['$ git branch -qD topic', 'push --prune origin refs/heads/*'],
    ['$ git -C ../seed config receive.denyCurrentBranch updateInstead', 'push ../seed main'],
    [
      '$ git -C ../seed config receive.denyCurrentBranch updateInstead; put ../seed/a edited',
      'push ../seed main',
    ],
    ['$ git -C ../origin.git config receive.denyNonFastForwards true', 'push -f origin main:topic main'],
    ['$ git switch -q new', '-c push.autoSetupRemote=true push'],
    ['$ git switch -q new', '-c push.default=current push'],
    '-c push.default=nothing push',
    '-c remote.origin.push=refs/heads/main:refs/for/main push origin main',
    'push --all origin main',
    'push -d origin',
    ['$ git remote set-url --add origin ../seed', 'push origin new'],
  ]);
  ahead.each(
    [
      ['$ git switch -q new', 'push'],
      ['$ git switch -qd', 'push'],
      'push origin @~1:x',
      'push origin :main',
      'push ../seed main',
      'push -o x',
      ['$ git switch -qc other origin/topic', 'push'],
    ],
    { ownWords: ['stderr'] },
  );
  // Hooks need a disk to run from.
  ahead.each(
    [
      [
        '$ put ../origin.git/hooks/pre-receive "#!/bin/sh" "cat; exit 1"; chmod +x ../origin.git/hooks/*',
        'push',
      ],
      [
        '$ put .git/hooks/pre-push "#!/bin/sh" "cat >&2; exit 1"; chmod +x .git/hooks/*',
        'push',
        'push --no-verify',
      ],
    ],
    { needs: 'processes' },
  );
  cloned.each(['push', 'push --porcelain']);
  published.each(['push'], { ownWords: ['stderr'] });
  const diverged = behind.and('commit mine; git branch new');
  diverged.each(['push --atomic origin main new'], { ownWords: ['stderr'] });
  diverged.each([
    'push',
    'push -f',
    'push origin main new',
    'push --force-with-lease',
    'push --porcelain',
    [
      'fetch -q',
      'push',
      'push --force-with-lease --force-if-includes',
      'push --force-with-lease=main:main~1',
      'push --force-with-lease',
    ],
    'push --force-with-lease=new: origin new',
  ]);
});
