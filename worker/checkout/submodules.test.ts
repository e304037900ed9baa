import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { snapshot } from '../../e2e/oracle/snapshot.ts';

/** `main` has the submodule at `l1`. Each other branch is named for what it has in its place. */
const superproject = situation(`
  git init -q ../nested; (cd ../nested; commit n)
  git init -q ../lib
  (cd ../lib; commit l1 f g; git tag l1; commit l2 f h; git tag l2; git submodule -q add ../nested in; save l3)
  commit one a; git branch none
  git submodule -q add ../lib sub; git -C sub checkout -q l1; save add
  variant() { git checkout -qb $1; eval "$2"; git commit -qm $1; git checkout -qf main; git submodule -q update; }
  variant changed 'git -C sub checkout -q l2; git add sub'
  variant nesting 'git -C sub checkout -q main; git -C sub submodule -q update --init; git add sub; rm -rf sub/in/* sub/in/.git'
  variant file 'git rm -q sub; put sub x; git add sub'
  variant directory 'git rm -q sub; put sub/z z; git add sub'
  variant missing 'git update-index --cacheinfo 160000,0123456789012345678901234567890123456789,sub'
`);
const embedded =
  'rm sub/.git; mv .git/modules/sub sub/.git; git config -f sub/.git/config --unset core.worktree';
const R = '--recurse-submodules';
const there = (options: string, branch: string) => [
  `checkout ${options} ${branch}`,
  `switch ${options} main`,
];
const BRANCHES = ['none', 'changed', 'nesting', 'file', 'directory'];

describe('without recursion', () => {
  superproject.each([...BRANCHES, 'missing'].map((branch) => there('', branch)));
  superproject.each([
    ['$ put sub/f edited', 'switch -c new main', '-c diff.ignoreSubmodules=dirty switch main'],
    ['$ put sub/new untracked', 'switch -c new main', '-c submodule.sub.ignore=none switch main'],
    ['-c submodule.sub.ignore=all switch changed'],
    ['$ git config -f .gitmodules submodule.sub.ignore all; git add .gitmodules', 'switch changed'],
    ['$ put sub/f edited', 'checkout -f changed'],
    ['$ rm -rf sub', 'restore sub'],
    ['checkout changed sub', 'restore --source=none --staged --worktree .'],
    ['-c submodule.recurse=true switch --no-recurse-submodules changed'],
  ]);
});

test('a switch that merges `.gitmodules` takes the submodule along', () =>
  superproject
    .and(
      `git switch -q changed; sed -i '1i # theirs' .gitmodules; git commit -qm top .gitmodules; git switch -q main
      echo '# ours' >>.gitmodules`,
    )
    .agrees(`switch -m ${R} changed`, { refresh: 'sub' }));

describe('with recursion', () => {
  superproject.each(
    [R, `-f ${R}`].flatMap((options) => BRANCHES.map((branch) => there(options, branch))),
    { refresh: 'sub' },
  );
  superproject.each(
    [
      ['-c submodule.recurse=true switch changed'],
      [`checkout ${R} missing`],
      ['$ put sub/f edited', `checkout ${R} changed`, `checkout ${R} none`, `checkout ${R} -b new main`],
      ['$ put sub/f edited; put sub/h untracked', `checkout -f ${R} changed`],
      ['$ put sub/f edited', `checkout -f ${R}`],
      ['$ put sub/u untracked', `checkout ${R} none`],
      ['$ git -C sub checkout -q l2', `checkout ${R} none`, `checkout ${R} changed`],
      ['$ git -C sub checkout -qb work', `checkout ${R} changed`],
      ['$ git submodule -q deinit sub', `checkout ${R} changed`],
      ['$ git config submodule.sub.active false', `checkout ${R} changed`],
      [
        '$ git config --unset submodule.sub.active; git config submodule.active "s*"',
        `checkout ${R} changed`,
      ],
      ['$ rm -rf sub; mkdir sub', `checkout ${R} changed`],
      ['$ echo "gitdir: nowhere" >sub/.git', `checkout -f ${R} changed`],
      [`checkout ${R} none`, '$ put sub untracked', `checkout ${R} main`],
      [`checkout ${R} none`, '$ mkdir sub', `checkout ${R} main`],
      ['checkout -q none', `checkout ${R} changed`],
      [`$ ${embedded}`, `checkout ${R} none`],
      [`$ ${embedded}`, `checkout ${R} changed`],
      ['$ put sub/f edited; git -C sub checkout -qb work', `restore ${R} sub`],
      ['$ put sub/f edited', `checkout ${R} changed -- sub`],
      ['$ rm -rf sub', `checkout ${R} -- .`],
      [`restore ${R} --staged --source=changed sub`],
    ],
    { refresh: 'sub' },
  );
  superproject.each(
    [
      ['$ put sub/g staged; git -C sub add g', `checkout ${R} changed`],
      ['$ echo "gitdir: nowhere" >sub/.git', `checkout ${R} changed`],
    ],
    { ownWords: ['stderr'] },
  );
});

describe('where git would destroy work, or stop halfway', () => {
  test.each([
    ['put sub/u untracked', 'file', 'would lose untracked files'],
    ['put sub/u untracked', `${R} file`, 'would lose untracked files'],
    ['put sub/f edited', 'file', 'local changes'],
    [embedded, 'file', 'would lose untracked files'],
    ['put sub/h untracked', `${R} changed`, "file 'sub/h' would be overwritten"],
    [`git checkout -qf ${R} none; put sub/f untracked`, `${R} main`, "file 'sub/f' would be overwritten"],
    [`git checkout -qf ${R} none; rm -rf .git/modules/sub`, `${R} main`, 'has not been cloned'],
  ])('%s: checkout %s is refused', async (script, line, cause) => {
    const repo = superproject.and(script).fresh();
    const before = snapshot(repo);
    const { exitCode, stderr } = await runEngine(repo, ['checkout', ...line.split(' ')]);
    expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: expect.stringContaining(cause) });
    expect(snapshot(repo)).toEqual(before);
  });

  test('a repository inside a submodule is put away before a file takes its place', async () => {
    const repo = superproject.and(embedded).fresh();
    expect(await runEngine(repo, ['checkout', R, 'file'])).toMatchObject({ exitCode: 0 });
    expect(await runEngine(repo, ['checkout', R, 'main'])).toMatchObject({ exitCode: 0 });
    expect(fs.readFileSync(`${repo}/sub/f`, 'utf8')).toBe('l1\n');
  });

  test('an edit to a file that the submodule does not change is carried along', async () => {
    const repo = superproject.and('put sub/g edited').fresh();
    expect(await runEngine(repo, ['checkout', R, 'changed'])).toMatchObject({
      exitCode: 0,
      stdout: 'M\tsub\n',
    });
    expect(['f', 'g'].map((name) => fs.readFileSync(`${repo}/sub/${name}`, 'utf8'))).toEqual([
      'l2\n',
      'edited\n',
    ]);
  });
});
