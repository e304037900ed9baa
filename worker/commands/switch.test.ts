import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { base } from '../../e2e/oracle/switching.ts';
import { checkout } from './checkout.ts';
import { switchTo } from './switch.ts';

describe('something in the way', () => {
  base
    .and('put new mine')
    .each(['switch topic', 'switch -f topic', 'switch --discard-changes topic', 'switch -m topic']);
  base
    .and('put new mine; put .gitignore new')
    .each([
      'switch topic',
      'switch --no-overwrite-ignore topic',
      'switch --discard-changes --no-overwrite-ignore topic',
    ]);
  base
    .and('put new/deep/file mine')
    .each([
      'switch topic',
      'checkout -f topic',
      ['$ put .gitignore file', 'switch topic'],
      ['$ rm new/deep/file', 'switch topic'],
    ]);
  base.and('put dir/sub mine').each(['switch topic', 'checkout -f topic']);
  base.and('mkdir ../outside; ln -s ../../outside dir/sub').each(['switch topic', 'checkout -f topic']);
  base
    .and('git switch -q topic; mv dir ../outside; ln -s ../outside dir')
    .each(['switch main', 'checkout -f main', 'checkout -- dir']);
  base.and('git init -q new; (cd new; commit inner)').each(['switch topic', 'checkout -f topic']);
  base
    .and('put a edit; put new mine; put same edit; git rm -q --cached dir/b')
    .each(['switch topic', '-c advice.commitBeforeMerge=true switch topic', 'switch -C topic2 topic']);

  describe('the current directory', () => {
    const inside = base.and('git switch -qc flat; git rm -qr dir; commit flat dir; git switch -q topic');
    inside.each(['switch main', 'switch flat', 'checkout -f flat', 'switch --orphan empty'], {
      cwd: 'dir/sub',
    });
    inside.each(['switch flat', 'checkout -f flat', 'switch --orphan empty', 'restore -s light -SW :/'], {
      cwd: 'dir',
    });
  });
});

describe('what is printed', () => {
  base
    .and('put same edit; put added new; git add added; rm dir/b')
    .each([
      'switch topic',
      'switch -q topic',
      'checkout',
      'switch main',
      'checkout HEAD',
      'switch -c new',
      'checkout -b new',
      'checkout -b new HEAD',
      'checkout -B new',
      'switch -d',
    ]);
  base
    .and('git checkout -q light')
    .each([
      'switch main',
      'checkout annotated',
      'checkout light',
      'checkout HEAD',
      'checkout --detach',
      'switch -c new',
      'switch --orphan new',
      'checkout --orphan new',
    ]);
  base.each(['checkout light'], { env: { GIT_PRINT_SHA1_ELLIPSIS: 'yes' } });
  base.each(['switch topic'], { env: { GIT_REFLOG_ACTION: 'my  own\naction' } });
  base.each(['-c core.abbrev=12 checkout light']);

  for (const count of [1, 2, 5, 6]) {
    const loose = base.and(`git switch -qd; for n in $(seq ${count}); do commit loose$n; done`);
    describe(`leaving ${count} behind`, () =>
      loose.each(['switch main', 'checkout HEAD~1', 'switch -c keep', ['tag keep', 'switch -']]));
  }

  const upstreams = base.and(`
    for name in even ahead behind diverged gone; do git config branch.$name.remote .; done
    track() { git branch $1 $2; git config branch.$1.merge refs/heads/$3; }
    git branch old light
    track even main main; track ahead main old; track behind old main; track diverged topic main; track gone main nothing
  `);
  for (const name of ['even', 'ahead', 'behind', 'diverged', 'gone']) {
    upstreams.each([
      [`-c advice.statusHints=true switch ${name}`, 'checkout', `switch -C ${name}`, `switch -d ${name}`],
    ]);
  }

  test('advice on a detached HEAD says how to keep work and how to go back', async () => {
    const repo = base.fresh();
    const advised = (...argv: string[]) => runEngine(repo, ['-c', 'advice.detachedHead=true', ...argv]);
    const entering = await advised('checkout', 'light');
    expect(entering.stderr).toMatch(
      /^Note: switching to 'light'\.\n[^]*git switch -c <new-branch-name>[^]*git switch -\n[^]*HEAD is now at \w{7} one\n$/,
    );
    const tip = sh(repo, 'commit loose; git rev-parse --short HEAD').trim();
    expect((await advised('switch', 'main')).stderr).toContain(` git branch <new-branch-name> ${tip}\n`);
    expect((await advised('switch', '--detach', 'light')).stderr).not.toContain('Note:');
  });
});

describe('odd repositories', () => {
  situation().each([
    'switch -c new',
    'checkout -b new',
    'checkout -B main',
    'switch --orphan new',
    'checkout --orphan new',
    'checkout',
    'switch main',
    'checkout --detach',
    'checkout -- .',
    'restore --staged .',
  ]);
  base
    .and('git checkout -q --orphan unborn')
    .each([
      'switch main',
      'switch topic',
      'checkout -f topic',
      'switch -c new',
      'switch -c new main',
      'switch -m topic',
      'checkout light',
    ]);
  base
    .and('git switch -q --orphan unborn')
    .each(['switch topic', 'switch -', ['$ put a mine', 'switch main']]);
  base
    .and('rm -r .git/index a same dir')
    .each([
      'checkout',
      'switch topic',
      'switch main',
      'checkout -b new',
      'checkout -b new HEAD',
      'switch -c new',
      'checkout -f',
      ['$ put a mine', 'checkout'],
    ]);
  base
    .and(`echo ${'0'.repeat(40)} >.git/HEAD`)
    .each(['checkout main --', 'checkout -f topic', 'checkout -b new main']);
  base.and(`echo ${'1'.repeat(40)} >.git/HEAD`).each(['checkout main --', 'checkout -f topic']);
  base
    .and('rm .git/HEAD; ln -s refs/heads/main .git/HEAD')
    .each(['switch topic', 'switch -d light', 'checkout']);
  base.and('git gc -q').each(['switch topic', 'switch -C topic', 'checkout annotated']);
  base
    .and('git symbolic-ref refs/heads/alias refs/heads/topic')
    .each([['switch alias', 'switch main', 'switch -'], 'switch -C alias']);
  base
    .and(': >.git/index.lock')
    .each(['switch topic', 'checkout -f topic', 'checkout -- a', 'switch -c new'], { ownWords: ['stderr'] });
  base
    .and('git clone -q --bare . ../bare.git')
    .each([
      '-C ../bare.git switch topic',
      '-C .git checkout topic',
      '-C .. switch main',
      '-C nowhere switch main',
    ]);
});

describe('during another operation', () => {
  const started = {
    merge: 'git merge topic',
    squash: 'git merge --squash topic',
    rebase: 'git rebase topic',
    'rebase --apply': 'git rebase --apply topic',
    'cherry-pick': 'git cherry-pick topic',
    'a sequence of picks': 'git cherry-pick topic light',
    revert: 'git revert light',
    am: 'git format-patch -1 --stdout topic | git am',
    bisect: 'git bisect start main light',
  };
  describe.each(Object.entries(started))('%s', (_, script) => {
    base
      .and(`${script} >/dev/null 2>&1 || :`)
      .each([
        'switch -f topic',
        'checkout topic',
        'checkout -f topic',
        'checkout -b new',
        ['$ git add -u', 'checkout -q HEAD'],
      ]);
  });
});

describe('a branch that another worktree holds', () => {
  const held = base.and('git worktree add -q ../second topic');
  held.each([
    'switch topic',
    'checkout topic',
    'checkout -f topic',
    'switch --ignore-other-worktrees topic',
    'switch -d topic',
    'switch -C topic',
    'checkout topic -- a',
    '-C ../second switch main',
    '-C ../second switch topic',
    '-C ../second switch -c new light',
  ]);
  held.and('git -C ../second rebase main >/dev/null 2>&1 || :').each(['switch topic']);
  held
    .and('git -C ../second bisect start topic light >/dev/null; git -C ../second checkout -q --detach')
    .each(['switch topic']);
});

describe('the post-checkout hook', () => {
  const hooked = base.and(
    `put .git/hooks/post-checkout '#!/bin/sh' 'echo "$@" "$GIT_PREFIX" "$(pwd)"' 'test ! -e ../fail'; chmod +x .git/hooks/*`,
  );
  const lines = [
    'switch topic',
    'checkout',
    'checkout -b new',
    'checkout light',
    'checkout topic -- a',
    'restore a',
    'switch --orphan new',
    'checkout --orphan new',
    'switch missing',
  ];
  hooked.each([...lines, '-C dir switch topic', ['$ touch ../fail', 'switch topic', 'restore a']], {
    needs: 'processes',
  });
});

describe('options', () => {
  base.each([
    'switch --det light',
    'switch -qd light',
    'switch -qcnew',
    'switch --create=new',
    'switch --d topic',
    'switch --quiet=1 topic',
    'switch -x',
    'switch --detatch',
    'switch -detach',
    'switch topic -q',
    'switch --no-q topic',
    'switch -f -m topic',
    'switch --discard-changes -m topic',
    'checkout -f --conflict=diff3 topic',
    'switch --conflict=bad topic',
    'switch --recurse-submodules=bad topic',
    'checkout --ours topic',
    'checkout --no-overlay topic',
    'checkout -p --overlay',
    'checkout --detach -b new',
    'checkout --detach topic a',
    'checkout -b new topic a',
    'checkout -b new -- a',
    'checkout -t origin/x -- a',
    'checkout -l -- a',
    ['$ put a edit', 'switch -f --no-force topic'],
    ['$ put a edit', 'switch -f --no-discard-changes topic'],
    '-c checkout.workers=4 -c checkout.thresholdForParallelism=1 switch topic',
  ]);
});

describe('work that other clients lose', () => {
  test.each([false, true])(
    'what is staged survives a switch to a branch at the same commit (in a store: %s)',
    async (inStore) => {
      const { stdout } = await base.agrees(
        ['$ git branch twin; put added new; put a edit; git add .', 'switch twin'],
        { inStore },
      );
      expect(stdout).toBe('M\ta\nA\tadded\n');
    },
  );

  test('an edit of the same length, in the same tick as the checkout, is not overwritten', async () => {
    const repo = base.fresh();
    await runEngine(repo, ['switch', 'topic']);
    const { atime, mtime } = fs.statSync(`${repo}/a`);
    fs.writeFileSync(`${repo}/a`, 'THREE\n');
    fs.utimesSync(`${repo}/a`, atime, mtime);
    expect((await runEngine(repo, ['switch', 'main'])).exitCode).toBe(1);
    expect(fs.readFileSync(`${repo}/a`, 'utf8')).toBe('THREE\n');
  });
});

describe('the typed calls', () => {
  const oid = (repo: string, name: string) => sh(repo, `git rev-parse ${name}`).trim();

  test('say what was written and what came along', async () => {
    const repo = base.and('put same edit').fresh();
    expect(await switchTo(repositoryIn(repo), { branch: 'topic' })).toMatchObject({
      from: { branch: 'main', commit: oid(repo, 'main') },
      to: { branch: 'topic', commit: oid(repo, 'topic') },
      files: ['a', 'dir/sub/c', 'new'].map((path) => ({ path, action: 'written' })),
      carried: [{ path: 'same', status: 'modified' }],
    });
  });

  test('list the commits that are left behind', async () => {
    const repo = base.fresh();
    expect((await checkout(repositoryIn(repo), { target: 'light' })).to).toEqual({
      branch: undefined,
      commit: oid(repo, 'light'),
    });
    sh(repo, 'commit loose');
    const leftBehind = [{ oid: oid(repo, 'HEAD'), subject: 'loose' }];
    expect(await switchTo(repositoryIn(repo), { branch: 'main' })).toMatchObject({ leftBehind });
  });

  test('create a branch with an upstream', async () => {
    expect(
      await switchTo(repositoryIn(base.fresh()), { create: 'new', startPoint: 'topic', track: 'direct' }),
    ).toMatchObject({
      branchChange: 'created',
      upstreamSetup: { remote: '.', merge: ['refs/heads/topic'] },
      tracking: { upstream: 'topic', ahead: 0, behind: 0 },
    });
  });

  test('refuse with a code and every path', async () => {
    const repo = repositoryIn(base.and('put a edit; put new mine').fresh());
    await expect(switchTo(repo, { branch: 'topic' })).rejects.toMatchObject({
      code: 'would-lose-work',
      paths: ['a', 'new'],
    });
    await expect(switchTo(repo, { branch: 'light' })).rejects.toMatchObject({ code: 'not-a-branch' });
    await expect(switchTo(repo, { branch: 'missing' })).rejects.toMatchObject({ code: 'unknown-revision' });
    await expect(switchTo(repo, { branch: 'topic', detach: 'light' })).rejects.toMatchObject({
      code: 'invalid-argument',
    });
  });
});
