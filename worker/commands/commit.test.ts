import { describe, expect, test } from 'vitest';
import { invocationAt, repositoryIn, runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { ENV, runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { inputFrom } from '../commandline/input.ts';
import { runInStore } from '../engine/run-in-store.ts';
import { writeText } from '../storage/files.ts';
import { commit } from './commit.ts';

const staged = situation(`
  commit one a b dir/c; commit two a
  put a edited; rm b; put new new; git add new; put untracked
  put ../spaced '' '  subject  ' '' '' 'body ' '# note'; put ../template '# fill in' text; printf 'caf\\351\\n' >../latin
`);

/** On a disk, a commit that fails leaves COMMIT_EDITMSG. A store takes all of it back. */
const LEAVES_ITS_MESSAGE = { needs: 'a disk' } as const;

describe('what is committed', () => {
  staged.each([
    'commit -m x',
    'commit -am x',
    'commit -m x a b',
    'commit -m x -i a',
    'commit --amend --only -m x',
    ['$ git checkout -q --detach', 'commit -m x'],
    ['commit --dry-run', 'commit --short -a', 'commit --porcelain a', 'commit --amend --dry-run'],
    [
      'commit -m x untracked',
      'commit -a a',
      'commit -o',
      'commit -a -i',
      'commit -amend',
      'commit --reset-author',
    ],
  ]);
  staged.each(['commit -m x ../a'], { cwd: 'dir' });
  staged.each(['commit -p -m x'], { stdin: 'y\nn\n' });
  staged.each(["commit -p -m ''"], { stdin: 'y\nn\n', ...LEAVES_ITS_MESSAGE });
  staged.each([['$ git add -N untracked', 'commit -m x', 'commit -m y']], LEAVES_ITS_MESSAGE);
  staged.each(['commit --interactive -m x'], { stdin: 'u\n*\nq\n' });
  situation().each([['commit -m x', 'commit --amend', '$ put a a; git add a', 'commit -e -m x']]);
});

describe('the message', () => {
  staged.each(['commit'], LEAVES_ITS_MESSAGE);
  staged.each(["-c trailer.r.key='Reported-by: ' -c trailer.r.cmd='echo to' commit -m x --trailer r=me"], {
    needs: 'processes',
  });
  staged.each([
    'commit -vv -e -m x -m y',
    'commit -F ../spaced',
    'commit -F ../spaced --cleanup=verbatim',
    'commit -F ../spaced --cleanup=scissors -e',
    "-c core.commentChar=auto commit -e -v -m '#1'",
    ['commit -t ../template -s', 'commit -t ../template --allow-empty-message'],
    ['commit -C HEAD~', 'commit --amend --reset-author'],
    'commit -c HEAD~ --no-status',
    'commit --fixup HEAD -m more',
    ['commit --fixup amend:HEAD~', 'commit --fixup reword:HEAD'],
    'commit --squash HEAD -C HEAD',
    ["commit -s -m x -m 'Acked-by: A'", 'commit --amend -s'],
    "-c trailer.ifExists=replace commit -e -m x -m 'A: 1' --trailer a=2 --trailer 'B: 3'",
    "commit -m x --author 'A B <c@d>' --date '2005-04-07T22:13:13 +0200'",
    ['commit -m x --author nobody', 'commit -m x --author auth'],
    ['-c i18n.commitEncoding=ISO-8859-1 commit -F ../latin', 'commit --amend --no-edit'],
    [
      'commit -F ../spaced -m x',
      'commit -F nope',
      'commit --fixup bad:HEAD',
      'commit --cleanup=bad',
      'commit -C nope',
    ],
  ]);
});

describe('concluding', () => {
  const diverged = situation(
    'commit base a; git switch -qc side; commit side a; git switch -q main; commit main a',
  );
  diverged.each([
    ['$ git merge side || :', 'commit -m x', 'commit -m x a', 'commit --amend', 'commit -a'],
    ['$ git merge side || :', 'commit -a --cleanup=scissors'],
    ['$ git merge --squash side || :', 'commit -a --no-edit'],
    ['$ git cherry-pick side || :', 'commit -a'],
    ['$ git rev-parse HEAD~ >.git/MERGE_HEAD', 'commit -m x'],
    ['$ commit more b; put b edited; git merge --autostash side || :; git add a', 'commit -m x'],
  ]);
});

describe('hooks', () => {
  staged
    .and(
      `for hook in pre-commit prepare-commit-msg commit-msg post-commit post-rewrite; do
        put .git/hooks/$hook '#!/bin/sh' '{ echo "\${0##*/} $* $GIT_AUTHOR_DATE"; git diff --cached --name-only; cat; } >>../log'
        chmod +x .git/hooks/$hook
      done`,
    )
    .each(
      [
        'commit -m x a',
        'commit --amend -a',
        'commit -n -t ../template',
        ["$ echo 'git add a' >>.git/hooks/pre-commit", 'commit -m x'],
        ["$ echo 'echo more >>$1' >>.git/hooks/commit-msg", 'commit -m x'],
        ["$ echo 'exit 1' >>.git/hooks/commit-msg", 'commit -am x'],
      ],
      { needs: 'processes' },
    );
});

describe('signing', () => {
  test('hands the commit to the program, and stores what that prints', async () => {
    const dir = staged.fresh();
    sh(dir, `put ../sign '#!/bin/sh' 'cksum; echo "$*"'; chmod +x ../sign`);
    await runEngine(dir, ['-c', 'gpg.program=../sign', 'commit', '-Smy-key', '-m', 'x']);
    const signed = runGit(dir, ['cat-file', 'commit', 'HEAD']).stdout;
    const sum = sh(dir, 'cksum', { stdin: signed.replace(/^gpgsig .*\n .*\n/m, '') });
    expect(signed).toContain(`\ngpgsig ${sum} -bsau my-key\n\nx\n`);
  });
  staged.each(['-c gpg.program=false commit -S -m x'], { needs: 'processes' });
  staged.each(['-c commit.gpgSign commit --no-gpg-sign -m x']);
});

describe('while the editor is open', () => {
  staged.each(['commit'], { env: { GIT_EDITOR: 'git add a; echo message >' }, needs: 'processes' });
  staged.each(['commit'], {
    env: { GIT_EDITOR: 'git commit -qm other; echo message >' },
    needs: 'processes',
  });
  staged.each(['commit'], { env: { GIT_EDITOR: 'false' }, needs: 'processes' });

  test('what another program stages is not overwritten', async () => {
    const dir = staged.fresh();
    const GIT_EDITOR = 'GIT_INDEX_FILE=.git/index git add untracked; echo message >';
    const { stderr } = await runEngine(dir, ['commit', '-a'], { env: { GIT_EDITOR } });
    expect(stderr).toContain('the index was changed');
    expect(runGit(dir, ['status', '-s']).stdout).toBe(' M a\n D b\nA  new\nA  untracked\n');
  });

  test('a file that is saved in a store does not bring the question back', async () => {
    const dir = staged.fresh();
    const store = await storeFrom(dir);
    let asked = 0;
    const edit = async () => {
      await store.transact((volume) => writeText(volume, `${dir}/saved${++asked}`, ''));
      return 'typed\n# comment\n';
    };
    const terminal = {
      interactive: false,
      columns: 80,
      write: () => undefined,
      ...inputFrom(new Uint8Array()),
    };
    expect(
      await runInStore(store, invocationAt(dir, { edit, env: { ...ENV, EDITOR: undefined } }), terminal, [
        'commit',
      ]),
    ).toBe(0);
    expect(asked).toBe(1);
    expect((await runEngine(dir, ['log', '-1', '--format=%B'], { store })).stdout).toBe('typed\n\n');
  });
});

describe('typed', () => {
  test('the outcome holds the commit that git then sees', async () => {
    const dir = staged.fresh();
    const author = { name: 'New\nLine', email: 'n@example.com' };
    const { commit: made, branch, previous } = await commit(repositoryIn(dir), { message: 'x', author });
    expect(runGit(dir, ['log', '-1', '--format=%H %P %an']).stdout).toBe(`${made.oid} ${previous} NewLine\n`);
    expect(branch).toBe('main');
    expect(runGit(dir, ['fsck', '--strict']).exitCode).toBe(0);
  });

  test.each([
    ['empty-message', { message: ' \n' }],
    ['nothing-to-commit', { message: 'x', includeStaged: false }],
    ['pathspec-no-match', { message: 'x', paths: ['untracked'] }],
    ['unsupported', { message: 'x', sign: true }],
    ['invalid-argument', { message: 'a\0b' }],
  ])('a refusal has the code %s, and stages nothing', async (code, options) => {
    const dir = staged.fresh();
    await expect(commit(repositoryIn(dir), { all: !('paths' in options), ...options })).rejects.toMatchObject(
      { code },
    );
    expect(runGit(dir, ['status', '-s', '-uno']).stdout).toBe(' M a\n D b\nA  new\n');
  });
});
