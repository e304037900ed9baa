import { describe, expect, test } from 'vitest';
import { diverged, eachAgrees } from '../../e2e/oracle/combining.ts';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { abortMerge, continueMerge, merge } from './merge.ts';

const RESOLVE = '$ put a resolved; git add a';
const hook = (name: string, body: string) =>
  `put .git/hooks/${name} '#!/bin/sh' '${body}'; chmod +x .git/hooks/${name}`;

describe('two histories', () => {
  eachAgrees(diverged, [
    'merge side',
    'merge topic',
    'merge -q --no-stat side',
    'merge --no-commit side',
    'merge --squash side',
    'merge --squash topic',
    'merge --ff-only side',
    'merge main~1',
    'merge --squash main~1',
    'merge --signoff -m one -m two side',
    'merge --cleanup=scissors topic',
    'merge --cleanup=verbatim -m " spaced " side',
    "merge -m '' side",
    '-c merge.conflictStyle=diff3 merge topic',
    'merge -Xtheirs topic',
    'merge -s ours topic',
    'merge -s recursive -Xours side',
    'merge -s resolve side',
    'merge -s ours -s ort topic',
    'merge side topic~2',
    'merge side side~1 main',
    ['-c branch.main.mergeOptions="--squash -n" merge side', 'commit'],
    ['merge topic', 'merge side', 'merge --abort'],
    ['merge topic', RESOLVE, 'merge side', 'merge --continue'],
    ['merge topic', RESOLVE, '$ git merge --continue'],
    ['$ git merge topic || :', 'merge --continue', RESOLVE, 'merge --continue'],
    ['merge topic', 'merge --quit'],
    ['revert -n HEAD', 'merge main~1'],
  ]);
});

test('bad lines are refused as git refuses them', async () => {
  await diverged.agrees([
    'merge',
    'merge nope',
    'merge main^{tree}',
    'merge -s nope side',
    'merge --abort',
    'merge --continue',
    'merge --abort side',
    'merge --squash --no-ff side',
    'merge --squash --commit side',
    'merge -F nope side',
    'merge --cleanup=nope side',
    'merge -X nope side',
    'merge -s ort side topic',
    'merge -s octopus side',
  ]);
});

describe('a branch that is behind', () => {
  eachAgrees(
    diverged.and(
      'git switch -qc old main~1; git tag -am "a tag" v side; git tag -am loose w side; git update-ref refs/x/w w; git tag -d w',
    ),
    [
      'merge side',
      'merge -m ignored side',
      'merge --no-ff side',
      'merge --no-ff --no-commit side',
      'merge --squash side',
      '-c merge.ff=false merge side',
      'merge v',
      'merge refs/x/w',
      'merge -s ours side',
      'merge side topic',
      ['$ put s1.txt mine', 'merge side'],
      ['$ put b edited; git add b', 'merge side'],
      ['$ put s1.txt mine; put .git/info/exclude s1.txt', 'merge --no-overwrite-ignore side', 'merge side'],
      ['$ put a edited', 'merge --autostash topic'],
      ['$ git switch -q --orphan new', 'merge side topic', 'merge --squash side', 'merge side'],
      ['$ git switch -q --orphan new; commit other', 'merge side', 'merge --allow-unrelated-histories side'],
    ],
  );
});

describe('messages', () => {
  const named = diverged.and(`
    git switch -qc work; git tag light side; git tag -am 'one' v1 topic~2; git tag -am two v2 side
    git remote add origin ../origin; git update-ref refs/remotes/origin/x side
    git config branch.side.description 'What it is for'; git config merge.branchdesc true
  `);
  eachAgrees(named, [
    'merge side~1',
    'merge v1 v2',
    'merge --log=1 topic~2 light',
    'merge --log -m mine side',
    'merge --log origin/x v1',
    'merge x',
    'merge side^{commit} --into-name elsewhere',
    "-c merge.suppressDest='w*' -c merge.log merge side",
    ['$ git branch -qu origin/x', 'merge'],
    ['$ git fetch -q ../repo side v1', 'merge --log FETCH_HEAD'],
    ['$ git switch -q side; git switch -q --detach work', 'merge -'],
  ]);
});

describe('local changes', () => {
  // Git stashes and unstashes around a merge that fails, and that leaves traces.
  eachAgrees(
    diverged,
    [
      ['$ put a mine', 'merge topic'],
      ['$ put s1.txt mine', 'merge side'],
      ['$ put b mine; git add b', 'merge side'],
    ],
    { ignore: /AUTO_MERGE/ },
  );
  eachAgrees(diverged, [
    ['$ put b mine', 'merge side'],
    ['$ put b mine', 'merge topic', 'merge --abort'],
    ['$ put b mine', 'merge --autostash side'],
    ['$ put a mine', 'merge --autostash topic', 'merge --abort'],
    ['$ put b mine', 'merge --autostash topic', 'merge --quit'],
    ['$ put b mine', 'merge --autostash topic', RESOLVE, 'commit --no-edit'],
    ['$ put b mine', 'merge --autostash topic', 'reset --hard'],
    ['$ put b mine', 'merge --autostash --squash side'],
    ['$ git sparse-checkout set --no-cone /b', 'merge side', 'merge topic'],
  ]);
});

describe('renames that fit equally well', () => {
  // By path, `d.x` comes before `d/a`. The other side edits both, so either choice shows.
  const tied = (newText: string) =>
    situation(`
      mkdir d; seq 20 >d.x; seq 20 >d/a; put d/stays; save base
      git switch -qc side; echo x >>d.x; echo a >>d/a; save side
      git switch -q main; rm d.x d/a; ${newText} >new; save main
    `);
  describe('with the same content', () => eachAgrees(tied('seq 20'), ['merge side']));
  describe('with an edit', () => eachAgrees(tied('seq 0 20'), ['merge side']));
});

describe('hooks and editors', () => {
  const log = (name: string) => hook(name, `echo ${name} "$@" $GIT_EDITOR >>.git/heard`);
  eachAgrees(
    diverged.and(['pre-merge-commit', 'prepare-commit-msg', 'commit-msg', 'post-merge'].map(log).join('\n')),
    [
      'merge side',
      'merge --no-verify side',
      'merge --squash side',
      "-c core.editor='sed -i 1s/$/!/' merge -e side",
      '-c core.editor=false merge -e side',
      [`$ ${hook('pre-merge-commit', 'exit 1')}`, 'merge side'],
    ],
    { needs: 'processes' },
  );
});

describe('attributes', () => {
  eachAgrees(diverged, [
    ['$ put .git/info/attributes "a merge=union"', 'merge topic'],
    ['$ put .git/info/attributes "a -merge"', 'merge topic'],
    ['$ put .git/info/attributes "a conflict-marker-size=12"', 'merge topic'],
  ]);
  eachAgrees(
    diverged,
    [
      [
        '$ put .git/info/attributes "a merge=both"',
        "-c merge.both.driver='cat %O %B >>%A; echo %L %P >>%A' merge topic",
      ],
    ],
    { needs: 'processes' },
  );
});

describe('a project that is kept in a directory', () => {
  const nested = situation(`
    commit lib one two; git branch lib; git switch -q --orphan app; commit app main.c
    git merge -q -s ours --no-commit --allow-unrelated-histories lib 2>&1; git read-tree --prefix=vendor/lib/ -u lib; save vendored
    git switch -q lib; commit newer two three; git switch -q app
  `);
  eachAgrees(nested, ['merge -s subtree lib', 'merge -Xsubtree=vendor/lib lib']);
});

describe('submodules', () => {
  const linked = situation(`
    git init -q sub; (cd sub; commit s0; git branch s0; commit s1; git branch s1; commit s2; git branch s2)
    at() { git update-index --add --cacheinfo 160000,$(git -C sub rev-parse $1),sub; tick; git commit -qm $1; }
    at s0; git switch -qc later; at s2; git switch -q main; at s1
  `);
  eachAgrees(linked, ['merge later']);
});

describe('the typed call', () => {
  test('reports a conflict as data, and concludes it with no editor', async () => {
    const cwd = diverged.fresh();
    const outcome = await merge(repositoryIn(cwd), { commits: ['topic'] });
    expect(outcome).toMatchObject({ status: 'conflicted', conflicts: ['a'] });
    expect(outcome.messages.at(-1)).toEqual({
      path: 'a',
      conflict: 'content',
      text: 'CONFLICT (content): Merge conflict in a',
    });
    sh(cwd, RESOLVE.slice(2));
    const { commit } = await continueMerge(repositoryIn(cwd));
    expect(commit.message).toBe("Merge branch 'topic'\n");
    expect(commit.parents).toEqual([outcome.previous, sh(cwd, 'git rev-parse topic').trim()]);
  });

  test('names the files that are in its way', async () => {
    const cwd = diverged.fresh();
    sh(cwd, 'put a mine; put t1.txt mine');
    await expect(merge(repositoryIn(cwd), { commits: ['topic'] })).rejects.toMatchObject({
      code: 'would-lose-work',
      paths: ['a', 't1.txt'],
    });
    expect(await merge(repositoryIn(cwd), { commits: ['side'], autostash: true })).toMatchObject({
      status: 'merged',
      autostash: 'applied',
    });
    await expect(abortMerge(repositoryIn(cwd))).rejects.toMatchObject({ code: 'no-operation-in-progress' });
  });
});
