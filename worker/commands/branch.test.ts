import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { createBranch, deleteBranches, describeBranch, listBranches } from './branch.ts';

// main is one ahead of origin/main, `behind` one behind it, `topic` is not merged and `gone` has lost its upstream.
const cloned = situation(`
  commit one; git branch merged; git tag -a -m v1 v1; commit two
  git clone -q --bare . ../origin; git remote add origin ../origin; git fetch -q origin; git remote set-head origin main
  git branch -q -u origin/main; git branch -q behind HEAD~; git branch -q -u origin/main behind
  git branch gone; git config branch.gone.remote origin; git config branch.gone.merge refs/heads/gone
  git switch -qc topic; commit side; git switch -q main; commit three; git branch Zed/é HEAD~
`);
const withWorktree = cloned.and('git worktree add -q ../w topic');
const rebasing = 'GIT_SEQUENCE_EDITOR="echo break >" git rebase -qi HEAD~ 2>/dev/null';

describe('listing branches', () => {
  cloned.each([
    ['branch', 'branch -r', 'branch -a', 'branch -ar', 'branch --show-current'],
    [
      'branch -v',
      'branch -vv',
      'branch -avv',
      'branch -rv',
      'branch -v --abbrev=12',
      'branch -v --no-abbrev',
      'branch -v --abbrev=1',
    ],
    [
      'branch -l "m*" "*/*"',
      'branch -a --list "origin/*"',
      'branch -i --list "z*"',
      'branch -i',
      'branch -v --list top',
    ],
    [
      'branch --merged',
      'branch --no-merged',
      'branch --merged topic --no-merged v1',
      'branch --contains',
      'branch --contains topic --contains main',
      'branch --no-contains gone "b*"',
    ],
    ['branch --points-at v1', 'branch -a --points-at HEAD~', 'branch --with topic', 'branch --without topic'],
    [
      'branch --merged nope',
      'branch --contains nope',
      'branch --contains HEAD^{tree}',
      'branch --merged HEAD^{tree}',
      'branch --points-at nope',
    ],
    [
      'branch --sort=-committerdate',
      '-c branch.sort=-refname branch',
      '-c branch.sort=-refname branch --sort=objectname',
      'branch --sort=nope',
      'branch --sort=-refname --no-sort',
    ],
    [
      'branch --format="%(HEAD) %(refname:short) %(upstream:track)"',
      'branch --format="%(rest)"',
      'branch --format=',
      'branch --format="%(if)"',
    ],
    [
      'branch -avv --color',
      '-c color.branch.current=bold -c color.branch.plain=red -c color.branch.local=blue -c color.ui=always branch -a',
      '-c color.branch=always branch --no-color',
    ],
    [
      'branch -a --column',
      'branch -a --column=row,dense',
      '-c column.branch=always branch -v',
      '-c column.ui=always branch --no-column',
      'branch --column -v',
      'branch --color=x',
    ],
    ['$ git symbolic-ref refs/heads/alias refs/heads/main', 'branch', 'branch -v'],
    [
      '$ put .git/refs/heads/broken x; cp .git/refs/heads/main .git/refs/heads/a..b',
      'branch',
      'branch -D a..b',
      'branch -f broken',
      'branch -D broken',
    ],
    ['$ git tag topic', 'branch', 'branch --format="%(refname:short)"'],
    [
      'branch -l -d topic',
      'branch -m -c a',
      'branch -d --contains main',
      'branch --show-current -l',
      'branch -a new',
      'branch a b c',
    ],
  ]);

  describe('with HEAD elsewhere', () => {
    cloned.each([
      [
        '$ git checkout -q v1',
        'branch -v',
        'branch --show-current',
        'branch --sort=-refname',
        'branch --list "m*"',
        'branch --contains topic',
        'branch --format="%(refname)|%(refname:lstrip=1)"',
      ],
      [
        '$ git checkout -q origin/main; git commit -q --allow-empty -m more',
        'branch -a --color',
        'branch -r',
      ],
      ['$ git checkout -q HEAD~', 'branch', '$ rm .git/logs/HEAD', 'branch'],
      [`$ ${rebasing}`, 'branch', 'branch -m main other', 'branch -f main v1', 'branch -D main'],
      [`$ git checkout -q --detach; ${rebasing}`, 'branch'],
      [
        '$ git branch mid; commit more; GIT_SEQUENCE_EDITOR="sed -i 1ibreak" git rebase -qi --update-refs v1 2>/dev/null',
        'branch -f mid v1',
        'branch -D mid',
      ],
      ['$ git bisect start main v1 >/dev/null', 'branch', 'branch -m main other', 'branch -D main'],
    ]);
    withWorktree.each([['branch -vv --color', '-C ../w branch -vv', 'branch --format="%(worktreepath)"']]);
  });
});

describe('creating a branch', () => {
  cloned.each([
    ['branch new', 'branch a/b v1', 'branch c topic...main', 'branch d @{-1}', 'branch @ HEAD~'],
    [
      'branch topic',
      'branch HEAD',
      'branch -- -x',
      'branch a..b',
      'branch main/x',
      'branch Zed',
      'branch new nope',
      'branch new HEAD^{tree}',
    ],
    ['branch -f topic v1', 'branch -f @{-1} main', 'branch -f main v1', 'branch -f new'],
    [
      'branch a origin/main',
      'branch --no-track b origin/main',
      'branch -t c topic',
      'branch -qt d',
      'branch e origin',
      'branch -t f v1',
      'branch -t g nope',
    ],
    ['branch --track=inherit a main', 'branch --track=inherit b topic', 'branch --track=other e'],
    [
      '-c branch.autoSetupMerge=always branch a topic',
      '-c branch.autoSetupMerge=false branch b origin/main',
      '-c branch.autoSetupMerge=simple branch c origin/main',
      '-c branch.autoSetupMerge=inherit branch d',
    ],
    [
      '-c branch.autoSetupRebase=always branch a origin/main',
      '-c branch.autoSetupRebase=local branch -t b main',
      '-c branch.autoSetupRebase=remote branch -t c main',
    ],
    ['$ git config branch.autoSetupRebase garbage', 'branch new', 'branch'],
    ['$ printf "[branch]\\n\\tautosetuprebase\\n" >>.git/config', 'branch new'],
    ['-c core.logAllRefUpdates=false branch a', '-c core.logAllRefUpdates=false branch --create-reflog b'],
    ['$ git tag topic', 'branch new topic'],
    ['$ git config remote.two.fetch "+refs/heads/*:refs/remotes/origin/*"', 'branch -u origin/main topic'],
    ['branch --set-upstream a b', 'branch -ft topic topic'],
  ]);
  withWorktree.each([
    ['branch -f topic main', 'branch -D topic', 'branch -M merged topic', 'branch -C merged topic'],
  ]);
  situation().each([
    [
      'branch',
      'branch new',
      'branch --show-current',
      'branch -c new',
      'branch -u x',
      'branch --edit-description',
      'branch -d main',
      'branch -m trunk',
      'branch -m trunk other',
    ],
  ]);
});

describe('deleting branches', () => {
  cloned.each([
    ['branch -d merged behind', 'branch -qd Zed/é', 'branch -d topic', 'branch -df topic'],
    'branch -d nope merged main topic gone',
    ['$ git pack-refs --all', 'branch -D @{-1} merged'],
    [
      'branch -dr origin/merged origin/nope',
      'branch -dr origin/HEAD',
      'branch -dr @{u}',
      'branch -da x',
      'branch -d',
      'branch -d origin/main',
    ],
    ['$ git branch -f behind main; git branch -q -u origin/main behind', 'branch -d behind'],
    ['$ git checkout -q merged; git branch -f behind origin/main', 'branch -d behind'],
    ['$ git checkout -q --orphan unborn', 'branch -d merged', 'branch -d behind', 'branch -D merged'],
    [
      '$ git symbolic-ref refs/heads/alias refs/heads/topic; git symbolic-ref refs/heads/lost refs/heads/no',
      'branch -d alias lost',
    ],
    [`$ put .git/refs/heads/missing ${'1'.repeat(40)}`, 'branch -d missing', 'branch -D missing'],
    ['$ git update-ref refs/heads/HEAD main', 'branch -D HEAD'],
    '-C ../origin branch -D main',
  ]);
});

describe('renaming and copying branches', () => {
  cloned.each([
    'branch -m trunk',
    ['$ git pack-refs --all', 'branch -m behind a/b', 'branch -m a/b a', 'branch -m a a/b/c'],
    [
      'branch -m topic merged',
      'branch -M topic behind',
      'branch -M merged main',
      'branch -m nope x',
      'branch -m gone Zed',
      'branch -m gone HEAD',
      'branch -m',
      'branch -m a b c',
    ],
    [
      'branch -M main',
      'branch -C main',
      'branch -m topic topic',
      'branch -M topic topic',
      'branch -m @{-1} last',
    ],
    ['branch -c copy', 'branch -c behind a/b', 'branch -C gone topic', 'branch -c topic topic'],
    [
      'branch -c topic merged',
      'branch -c topic Zed',
      'branch -C topic main',
      'branch -c nope x',
      'branch -c',
      'branch -c a b c',
    ],
    ['$ git checkout -q --detach', 'branch -m new', 'branch -c new', 'branch -m main trunk'],
    [
      '$ rm -r .git/logs/refs/heads/topic',
      'branch -M topic merged',
      '$ rm .git/logs/refs/heads/merged',
      'branch -C merged gone',
    ],
    ['$ git symbolic-ref refs/heads/alias refs/heads/topic', 'branch -m alias x', 'branch -c alias x'],
    [
      '$ git update-ref refs/heads/HEAD main; git update-ref refs/heads/-x main',
      'branch -m HEAD a',
      'branch -m -- -x b',
    ],
    '-C ../origin branch -m main trunk',
  ]);
  withWorktree.each([
    'branch -m topic other',
    '-C ../w branch -m main trunk',
    [
      '$ git -C ../w checkout -q --orphan unborn',
      'branch -m unborn born',
      'branch -c unborn x',
      'branch -u main unborn',
      'branch --edit-description unborn',
    ],
  ]);
});

describe('the settings of a branch', () => {
  cloned.each([
    [
      'branch -u origin/merged',
      'branch --set-upstream-to=main topic',
      'branch -qu origin/main @{-1}',
      'branch -u topic HEAD',
      'branch -u main',
    ],
    ['branch -u nope', 'branch -u v1', 'branch -u main nope', 'branch -u main a b', 'branch -u HEAD^{}'],
    [
      'branch --unset-upstream',
      'branch --unset-upstream',
      'branch --unset-upstream gone',
      'branch --unset-upstream nope',
      'branch --unset-upstream a b',
    ],
    ['$ git checkout -q --detach', 'branch -u main', 'branch --unset-upstream', 'branch --edit-description'],
    ['$ touch .git/config.lock', 'branch -u main topic', 'branch --unset-upstream'],
  ]);
  cloned.each(
    [
      [
        `-c core.editor='printf "for  \\n\\n\\n# no\\nthis\\n" >' branch --edit-description`,
        'branch --edit-description',
        'branch -c copy',
        `-c core.editor=': >' branch --edit-description`,
      ],
      [
        'branch --edit-description topic',
        'branch --edit-description nope',
        'branch --edit-description a b',
        '-c core.editor=false branch --edit-description',
      ],
    ],
    { ignore: /EDIT_DESCRIPTION/, needs: 'processes' },
  );
});

describe('branching in submodules', () => {
  situation(`
    for r in inner sub; do git init -q ../$r; git -C ../$r commit -q --allow-empty -m $r; done
    (cd ../sub; git submodule -q add ../inner in; git commit -qm in)
    commit one; git branch before; git submodule -q add ../sub dir/sub; save sub; git submodule -q update --init --recursive
    git config submodule.propagateBranches true
  `).each([
    [
      'branch --recurse-submodules a',
      'branch --recurse-submodules -qt b main',
      'branch --recurse-submodules -q --track=inherit c b',
      'branch --recurse-submodules d before',
    ],
    [
      '-c submodule.recurse branch a',
      '-c submodule.recurse branch -d a',
      '-c submodule.recurse -c submodule.propagateBranches=no branch c',
    ],
    ['$ git -C dir/sub/in branch a', 'branch --recurse-submodules a', 'branch --recurse-submodules -f a'],
    [
      '$ git branch new; git -C dir/sub submodule -q deinit -f in; git submodule -q deinit -f dir/sub; git config submodule.active .; git checkout -qf before',
      'branch --recurse-submodules a new',
    ],
    [
      '$ git submodule -q deinit -f dir/sub',
      'branch --recurse-submodules a',
      '$ rm -rf .git/modules; git config submodule.dir/sub.active true',
      'branch --recurse-submodules b',
    ],
    [
      '-c submodule.propagateBranches=no branch --recurse-submodules a',
      'branch --recurse-submodules -d before',
      'branch --recurse-submodules',
    ],
  ]);
});

test('the typed calls list branches with their upstreams, and delete all or none', async () => {
  const repo = repositoryIn(cloned.fresh());
  expect(createBranch(repo, { name: 'new', startPoint: 'origin/main' }).upstream).toMatchObject({
    remote: 'origin',
  });
  await describeBranch(repo, { branch: 'new', description: 'Two\nlines' });
  expect(repo.config.get('branch.new.description')).toBe('Two\nlines\n');
  expect(listBranches(repo, { patterns: ['main', 'gone'], details: true })).toMatchObject([
    { name: 'gone', current: false, tracking: { gone: true } },
    {
      name: 'main',
      current: true,
      subject: 'three',
      tracking: { upstream: 'origin/main', ahead: 1, behind: 0 },
    },
  ]);
  expect(() => deleteBranches(repo, { names: ['merged', 'topic'] })).toThrow(
    expect.objectContaining({ code: 'not-fully-merged' }),
  );
  expect(repo.refs.exists('refs/heads/merged')).toBe(true);
});
