import { describe } from 'vitest';
import { behind, cloned, published } from '../../e2e/remotes.ts';

describe('fetch', () => {
  behind.each([
    'fetch',
    'fetch -v origin',
    'fetch -q',
    'fetch --dry-run --no-tags',
    'fetch --no-tags',
    'fetch --tags',
    'fetch --all',
    'fetch origin main',
    'fetch origin main topic:mine',
    'fetch origin tag v3',
    'fetch origin HEAD',
    'fetch ../origin.git',
    'fetch ../seed topic v3',
    'fetch origin refs/heads/*:refs/remotes/origin/* ^refs/heads/fresh/*',
    'fetch -f origin topic:refs/remotes/origin/topic',
    'fetch --refmap= origin main',
    'fetch --no-write-fetch-head',
    'fetch -u origin main:main',
    'fetch origin v3:refs/heads/x',
    'fetch --set-upstream origin topic',
    'fetch . main:copy',
    ['fetch origin topic', 'fetch -a origin main'],
    ['$ git tag v3', 'fetch', 'fetch --tags', 'fetch -tf'],
    ['$ git -C ../origin.git branch -qD topic; git tag own', 'fetch -p', 'fetch -pP'],
    ['$ git -C ../origin.git branch -m main trunk', '-c fetch.prune=true fetch'],
    ['$ git -C ../origin.git tag -am old v0 light', 'fetch'],
    'fetch --unshallow',
    'fetch --depth 1',
  ]);
  // Git empties FETCH_HEAD before it fails, where a failure changes nothing here.
  behind.each(['fetch origin main:main', 'fetch origin none', 'fetch origin main:x topic:x'], {
    ignore: /FETCH_HEAD/,
  });
  behind.each(
    [
      'fetch nowhere',
      'fetch --atomic origin refs/heads/*:refs/remotes/origin/*',
      'fetch origin main:refs/remotes/origin/topic/x',
    ],
    { ignore: /FETCH_HEAD/, ownWords: ['stderr'] },
  );
  // Git's reflogs quote the lines of the processes that it starts.
  const twoRemotes = behind.and('git remote add seed ../seed; git config remotes.both "seed origin"');
  twoRemotes.each(['fetch --all', 'fetch both', 'remote update -p'], { ignore: /logs\// });
  twoRemotes.each([['$ rm -rf ../seed', 'fetch --multiple seed origin']], {
    ignore: /logs\//,
    ownWords: ['stderr'],
  });
  cloned.each(['fetch', 'fetch -v']);
  published.each(['fetch'], { ignore: /FETCH_HEAD/ });
  published
    .and('git remote add origin ../origin.git; git fetch -q --depth 1')
    .each([
      'fetch',
      'fetch --deepen 1',
      'fetch --depth 2',
      'fetch --unshallow',
      'fetch --shallow-exclude light',
      'fetch --depth 1 --deepen 1',
    ]);
});

describe('ls-remote', () => {
  cloned.each([
    'ls-remote',
    'ls-remote --symref origin',
    'ls-remote -t --refs ../seed',
    'ls-remote --heads origin top*',
    'ls-remote --sort=-v:refname origin v*',
    'ls-remote --exit-code origin none',
    'ls-remote --get-url',
  ]);
  published.each(['ls-remote']);
});
