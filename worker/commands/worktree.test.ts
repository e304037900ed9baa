import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { snapshot } from '../../e2e/oracle/snapshot.ts';
import { addWorktree, deleteWorktree, listAllWorktrees, lockWorktree } from './worktree.ts';

const history = situation(`
  commit one a dir/b; git branch old; git tag -a -m v1 v1
  git switch -qc topic; commit two a; git switch -q main; commit three c
`);
const linked = history.and(`
  git worktree add -q ../w topic; git worktree add -q -d ../x/detached; git worktree add -q ../y/w old
`);

describe('worktree add', () => {
  history.each([
    'worktree add ../new',
    'worktree add ../topic',
    'worktree add deep/er topic',
    'worktree add ../w -',
    'worktree add ../w v1',
    'worktree add ../w HEAD',
    'worktree add ../w refs/heads/topic',
    'worktree add -d ../w main',
    'worktree add -q -b new ../w old',
    'worktree add -B old ../w topic',
    'worktree add -B fresh ../w',
    'worktree add --track -b new ../w topic',
    'worktree add --no-checkout ../w',
    'worktree add --lock ../w',
    'worktree add --lock --reason "on a stick" ../w',
    'worktree add -d "../.  odd*..?.lock.lock"',
    'worktree add -d "../@{a}"',
    'worktree add -f ../w main',
    ['$ mkdir ../empty', 'worktree add ../empty'],
    ['$ mkdir ../real; ln -s real ../link', 'worktree add ../link/w'],
    '-c core.logAllRefUpdates=false worktree add ../w',
    '-C dir worktree add ../sub',
    '-C .git worktree add ../../w',
    'worktree add ../w main',
    'worktree add -B main ../w',
    'worktree add -f -B main ../w',
    'worktree add -b topic ../w',
    ['worktree add -d a', 'worktree add -d a/x'],
    '-C dir worktree add -d b',
    'worktree add ../w nope',
    'worktree add -b new ../w nope',
    'worktree add "../a b"',
    'worktree add -b a -d ../w',
    'worktree add --reason x ../w',
    'worktree add --track ../w topic',
    'worktree add',
    'worktree',
    'worktree nope',
  ]);

  describe('with remotes', () => {
    history
      .and(
        `git clone -q . ../origin; git -C ../origin branch far origin/old; git -C ../origin branch both
        for r in origin other; do git remote add -f $r ../origin 2>/dev/null; done
        git update-ref -d refs/remotes/other/far`,
      )
      .each([
        'worktree add ../w far',
        'worktree add --no-track ../w far',
        'worktree add -b new ../w origin/far',
        'worktree add ../w origin/far',
        'worktree add -d ../w far',
        'worktree add ../far',
        'worktree add --guess-remote ../far',
        'worktree add --guess-remote ../both',
        '-c worktree.guessRemote worktree add ../far',
        '-c worktree.guessRemote worktree add --no-guess-remote ../far',
        'worktree add ../w both',
        '-c checkout.defaultRemote=other worktree add ../w both',
      ]);
  });

  describe('inheriting', () => {
    history
      .and('git sparse-checkout set nothing; git config --worktree core.worktree "$PWD"')
      .each(['worktree add ../sparse']);
    history.and('git clone -q --bare . ../bare').each([
      ['-C ../bare worktree add ../w main', '-C ../bare worktree list', '-C ../w worktree list --porcelain'],
      [
        '$ cd ../bare; git config core.bare false; git config extensions.worktreeConfig 1; git config --worktree core.bare true',
        '-C ../bare worktree add ../own',
      ],
    ]);
    history
      .and(
        `put .git/hooks/post-checkout '#!/bin/sh' 'echo "$@" >seen; git rev-parse --git-dir >>seen; exit 3'; chmod +x .git/hooks/*`,
      )
      .each(['worktree add ../hooked', 'worktree add --no-checkout ../hooked'], { needs: 'processes' });
  });

  describe('beside others', () => {
    linked.each([
      'worktree add -d ../z/w',
      '-C ../w worktree add ../from-topic',
      'worktree add ../z topic',
      ['$ rm -r ../w', 'worktree add -d ../w', 'worktree add -f -d ../w'],
      ['$ git worktree lock ../w; rm -r ../w', 'worktree add -f -d ../w', 'worktree add -ff -d ../w'],
      [
        '$ cd ../w; GIT_SEQUENCE_EDITOR="echo break >" git rebase -qi main 2>/dev/null',
        'worktree add ../z topic',
      ],
    ]);
  });

  situation().each(['worktree add ../unborn', 'worktree add -d ../unborn', 'worktree list']);

  test('a refusal leaves no branch behind, and a failed checkout nothing at all', async () => {
    const repo = history
      .and(`put .gitattributes 'a filter=x'; save x; git config filter.x.required true`)
      .fresh();
    const before = snapshot(`${repo}/..`);
    expect((await runEngine(repo, ['worktree', 'add', '-b', 'new', 'dir'])).stderr).toContain(
      "fatal: 'dir' already exists",
    );
    expect((await runEngine(repo, ['worktree', 'add', '../new'])).stderr).toContain('smudge filter x failed');
    expect(snapshot(`${repo}/..`)).toEqual(before);
  });
});

describe('worktree list, lock and prune', () => {
  linked.each([
    ['worktree list', 'worktree list --porcelain', '-C ../w -c core.abbrev=12 worktree list'],
    [
      'worktree lock --reason "a\nb" detached',
      '$ rm -r ../w',
      'worktree list',
      'worktree list -v',
      'worktree list --porcelain',
      'worktree list --porcelain -z',
    ],
    [
      'worktree lock y/w',
      'worktree list -v',
      'worktree lock ../y/w',
      'worktree unlock y/w',
      'worktree unlock y/w',
    ],
    [
      'worktree lock .',
      'worktree unlock repo',
      'worktree lock w',
      'worktree lock',
      'worktree list -z',
      'worktree list -v --porcelain',
    ],
    [
      '$ rm -r ../w',
      'worktree prune -n',
      'worktree prune --expire=1.day.ago -v',
      'worktree list --expire=1.day.ago',
      'worktree prune -v',
    ],

    ['$ git worktree lock ../w; rm -r ../w ../x', 'worktree prune'],
    ['$ rm -r ../w ../x ../y', 'worktree prune'],
    [
      '$ touch .git/worktrees/file',
      'worktree prune -v',
      '$ mkdir .git/worktrees/e',
      'worktree prune -v',
      '$ : >.git/worktrees/w/gitdir',
      'worktree prune -v',
    ],
    [
      '$ cp .git/worktrees/w/gitdir .git/worktrees/w1',
      'worktree prune -v',
      '$ echo "$PWD/.git" >.git/worktrees/w/gitdir',
      'worktree prune -v',
    ],
    ['$ put .git/worktrees/w/HEAD junk', 'worktree list', 'worktree list --porcelain'],
    ['worktree prune --expire=zzz', 'worktree prune x'],
  ]);
  linked.each(
    [['$ rm -r ../w; touch -t 200101010000 .git/worktrees/w/index', 'worktree prune --expire=1.day.ago -v']],
    { needs: 'a disk' },
  );
});

describe('worktree move and remove', () => {
  linked.each([
    'worktree move ../w ../moved',
    'worktree move ../w ../x',
    '-C ../w worktree move . ../moved',
    [
      'worktree move ../w a',
      'worktree move ../w ../y',
      'worktree move ../w ../no/such',
      'worktree move ../w ../w/in',
      'worktree move . ../z',
      'worktree move ../w',
    ],
    ['worktree lock ../w', 'worktree move -f ../w ../z', 'worktree move -ff ../w ../z'],
    [
      '$ rm -r ../x/detached',
      'worktree move ../w ../x/detached',
      'worktree move detached z',
      'worktree move -f ../w ../x/detached',
    ],
    'worktree remove detached',
    ['worktree remove ../w', 'worktree remove y/w', 'worktree remove detached', 'worktree remove .'],
    ['$ put ../w/new x', 'worktree remove ../w', 'worktree remove -f ../w'],
    ['$ put ../w/a x', 'worktree remove ../w', '$ git -C ../w add a', 'worktree remove ../w'],
    ['$ put .git/info/exclude new; put ../w/new x', 'worktree remove ../w'],
    ['worktree lock --reason why ../w', 'worktree remove -f ../w', 'worktree remove -ff ../w'],
    ['$ rm -r ../w', 'worktree remove ../w'],
    [
      '$ rm ../w/.git',
      'worktree remove -f ../w',
      '$ put ../w/.git x',
      'worktree remove ../w',
      '$ put ../w/.git "gitdir: /no"',
      'worktree remove ../w',
      '$ put ../w/.git "gitdir: $PWD/.git"',
      'worktree move ../w ../z',
    ],
    [
      '$ cd ../w; git submodule -q add ../repo sub; git commit -qm sub',
      'worktree move ../w ../z',
      'worktree remove ../w',
      'worktree remove -f ../w',
    ],
  ]);
});

describe('worktree repair', () => {
  linked.each([
    'worktree repair',
    ['$ mv ../w ../m', '-C ../m/dir worktree repair'],
    ['$ mv ../w ../m; mv ../x/detached ../n', 'worktree repair ../m ../n'],
    ['$ rm ../w/.git', 'worktree repair', '$ put ../y/w/.git "gitdir: $PWD/.git"', 'worktree repair'],
    ['$ rm .git/worktrees/w/gitdir', 'worktree repair ../w'],
    ['$ mv ../w ../m; put ../m/.git "gitdir: /old/.git/worktrees/w"', 'worktree repair ../m'],
    ['$ put ../w/.git "gitdir: /no/zz"', 'worktree repair ../w', '$ put ../w/.git x', 'worktree repair ../w'],
    [
      '$ rm ../w/.git; mkdir ../w/.git',
      'worktree repair ../w',
      '$ rm -r ../w; touch ../w',
      'worktree repair ../nope . dir a',
    ],
  ]);
});

test('the typed calls add, list, protect and delete a worktree', async () => {
  const path = history.fresh();
  const repo = repositoryIn(path);
  const place = path.replace(/repo$/, 'side');
  const commit = repo.refs.resolve('refs/heads/topic');
  expect(await addWorktree(repo, { path: '../side', revision: 'topic' })).toEqual({
    path: place,
    branch: 'topic',
    commit,
  });
  lockWorktree(repo, { worktree: 'side', reason: 'busy' });
  expect(listAllWorktrees(repo)).toMatchObject([
    { path, main: true, current: true, branch: 'main', locked: undefined },
    { path: place, main: false, current: false, branch: 'topic', commit, locked: 'busy' },
  ]);

  fs.writeFileSync(`${place}/a`, 'edited');
  fs.writeFileSync(`${place}/new`, 'untracked');
  repo.editConfig((file) => file.set('status.showUntrackedFiles', 'no'));
  expect(() => deleteWorktree(repo, { worktree: 'side', ignoreLock: true })).toThrow(
    expect.objectContaining({ code: 'would-lose-work', paths: ['a', 'new'] }),
  );
  deleteWorktree(repo, { worktree: 'side', ignoreLock: true, discardChanges: true });
  expect(fs.existsSync(place)).toBe(false);
});
