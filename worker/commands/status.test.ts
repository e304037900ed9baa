import { describe, expect, test, vi } from 'vitest';
import { invocationAt, repositoryIn, runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { disk } from '../../e2e/oracle/snapshot.ts';
import { openRepository } from '../repository/discovery.ts';
import { writeText } from '../storage/files.ts';
import { status } from './status.ts';

const HINTS = 'git config advice.statusHints true';

const everyChange = situation(`
  ${HINTS}; commit one a b c dir/d 'sp ace' ü; seq 20 >big; ln -s a link; save two
  put a edited; rm b ü link; put link; chmod +x c
  put new new; git add new; put intended i; git add -N intended
  git mv big bigger; echo 21 >>bigger; git mv 'sp ace' 'sp aces'
  put .gitignore '*.o' build; put u; put loose/x; put loose/x.o; put build/f; put objects/y.o; mkdir empty
`);

describe('with a deleted file that is like an unmerged one', () => {
  const STATUSES = ['status', 'status --porcelain=2', 'status -s --no-renames', 'status -s -M100%'];
  situation(`
    ${HINTS}; commit one; git switch -qc topic; commit two p/x; git switch -q main; commit three p
    git merge topic || true
  `).each([['reset -q -- p', ...STATUSES, 'status -s p', '$ put p~HEAD unlike', 'status -s']]);
  situation(`
    ${HINTS}; seq 20 >a; seq 20 >twin; seq 40 60 >other; commit one b
    git switch -qc topic; commit two b; git switch -q main; commit three b; git merge topic || true
  `).each([
    ['$ mv a b; rm other', ...STATUSES, '$ echo 21 >>b', ...STATUSES, '$ rm twin', 'status -s'],
    [
      '$ mv a b; cp b c; git add -N c',
      'status -s',
      '-c status.renames=copies status -s',
      '$ rm b',
      'status -s',
    ],
  ]);
});

describe('with every kind of change', () => {
  everyChange.each([
    ['status', 'status -s', 'status -z', 'status --porcelain=2 -b', 'status --porcelain=v2 -z'],
    ['status --ignored', 'status -s --ignored -uall', 'status -s --ignored=matching', 'status -uno'],
    ['status -s --no-renames', 'status -s -M100%', 'status -s loose/x dir', "status -s --ignored '*.o'"],
    ['status -v', 'status -vv', 'status --column', '-c status.displayCommentPrefix status --column'],
    ['-c color.ui=always status', '-c color.status=always -c color.status.header=blue status -sb'],
    ['-c status.short -c status.branch status', '-c status.short status --no-short -uno'],
    ['status --porcelain=3', 'status --long -z', 'status -ubad', 'status --ignored=matching -uno'],
  ]);
  everyChange.each([['status', 'status -s', 'status --porcelain', 'status --porcelain=2']], { cwd: 'dir' });

  test('the typed outcome tells the two sides of each path apart', () => {
    const { branch, changes, untracked, ignored } = status(repositoryIn(everyChange.fresh()), {
      ignored: 'traditional',
    });
    expect(branch).toBe('main');
    expect(changes.map(({ path, staged, unstaged, from }) => [path, staged, unstaged, from])).toEqual([
      ['a', undefined, 'modified', undefined],
      ['b', undefined, 'deleted', undefined],
      ['bigger', 'renamed', 'modified', 'big'],
      ['c', undefined, 'modified', undefined],
      ['intended', undefined, 'added', undefined],
      ['link', undefined, 'type-changed', undefined],
      ['new', 'added', undefined, undefined],
      ['sp aces', 'renamed', undefined, 'sp ace'],
      ['ü', undefined, 'deleted', undefined],
    ]);
    expect(untracked).toEqual(['.gitignore', 'loose/', 'u']);
    expect(ignored).toEqual(['build/', 'loose/x.o', 'objects/']);
  });
});

describe('in corners', () => {
  const one = situation(`${HINTS}; commit one a dir/b`);
  const formats = ['status', 'status --porcelain=2 -b'];
  situation(HINTS).each([formats, ['$ put a; git add a', ...formats]]);
  one.each([
    ['$ git mv a b; mv b c; git add -N c', ...formats],
    ['$ put n 1; git add -N n; rm n', ...formats],
    ['$ rm a; put a/f', ...formats, 'status -s -uall'],
    [
      '$ cp a copy; echo more >>a; git add .',
      '-c status.renames=copies status',
      '-c diff.renames=copies status -s',
    ],
    [
      '$ git tag v1; git checkout -q v1',
      'status',
      '$ git commit -q --allow-empty -m x',
      'status',
      'status -sb',
    ],
    ['$ put a x; git stash -q', 'status --show-stash', 'status --show-stash --porcelain=2'],
    ['$ git sparse-checkout set', 'status'],
    ['$ git init -q nested; put nested/f', 'status -s -uall'],
  ]);
});

describe('between two branches', () => {
  const diverged = situation(`
    ${HINTS}; commit base both ours theirs; put moved 1 2 3; save moved
    git switch -qc side; commit side both ours added; git rm -q theirs; git mv moved left; save left; commit last
    git switch -q main; commit main both theirs added; git rm -q ours; git mv moved right; save right
  `);
  const editing = (line: number) =>
    `$ GIT_SEQUENCE_EDITOR='sed -i ${line}s/pick/edit/' git rebase -qi HEAD~3`;
  diverged.each([
    ['$ git branch -qu side', 'status', 'status -sb', 'status --no-ahead-behind', 'status -b --porcelain=2'],
    ['$ git branch -qu side; git update-ref -d refs/heads/side', 'status', 'status -sb'],
    ['$ git merge side || :', 'status', 'status -s', 'status --porcelain=2', '$ git add .', 'status'],
    ['$ git cherry-pick side~2 || :', 'status', '$ git add .', 'status'],
    ['$ git cherry-pick side~2 side || :', 'status', '$ git commit -qam x', 'status'],
    ['$ git revert main~3 || :', 'status'],
    ['$ git rebase side || :', 'status', 'status -sb', '$ git add .', 'status'],
    ['$ git rebase --apply side || :', 'status'],
    [editing(1), 'status', '$ git reset -q HEAD~', 'status'],
    ['$ git format-patch -1 side~2 --stdout | git am || :', 'status'],
    ['$ git bisect start HEAD HEAD~3', 'status'],
  ]);
});

describe('with submodules', () => {
  const formats = ['status', 'status -s', 'status --porcelain', 'status --porcelain=2'];
  const summary = '-c status.submoduleSummary status';
  situation(`
    ${HINTS}; git init -q ../library; (cd ../library; commit first f; commit second f)
    git submodule -q add ../library one; git submodule -q add ../library two; save modules
  `).each([
    ['$ put one/new; put two/f edited', ...formats, 'status -s -uno', 'status -s --ignore-submodules=dirty'],
    ['$ git -C one checkout -q HEAD~', ...formats, summary, '-c submodule.one.ignore=all status -s'],
    ['$ git -C one checkout -q HEAD~; git add one; git rm -q two', summary, 'status --ignore-submodules'],
  ]);
});

describe('the index', () => {
  const touched = situation('commit one a; touch -d 2001-01-01 a');

  test('gets fresh stamps for files that were only touched', async () => {
    const repo = touched.fresh();
    await runEngine(repo, ['status']);
    expect(runGit(repo, ['diff-files', '--name-only']).stdout).toBe('');
  });

  test.each([
    ['--no-optional-locks', ':'],
    ['--no-pager', 'touch .git/index.lock'],
  ])('is left alone by %s status after %s', async (option, script) => {
    const repo = touched.fresh();
    sh(repo, script);
    const before = disk.readFile(`${repo}/.git/index`);
    expect(await runEngine(repo, [option, 'status', '-s'])).toEqual({ exitCode: 0, stdout: '', stderr: '' });
    expect(disk.readFile(`${repo}/.git/index`)).toEqual(before);
  });
});

describe('in a store', () => {
  const nested = situation('commit one top deep/er/a deep/er/b deep/c other/d');

  async function open() {
    const dir = nested.fresh();
    const store = await storeFrom(dir);
    const short = async (...options: string[]) =>
      (await runEngine(dir, [...options, 'status', '-s'], { store })).stdout;
    await short();
    expect(await short()).toBe('');
    return { dir, store, short };
  }

  test('only the directories that have changed are entered again', async () => {
    const { dir, store } = await open();
    await store.transact((volume) => writeText(volume, `${dir}/deep/c`, 'two\n'));
    const directories = ['', '/deep', '/deep/er', '/other'];
    const { changes, entered } = await store.transact((volume) => {
      const lookUps = directories.map((path) => vi.spyOn(volume.list(dir + path) ?? expect.fail(), 'get'));
      const { changes } = status(openRepository(invocationAt(dir, { volume })));
      return { changes, entered: directories.filter((_, at) => lookUps[at].mock.calls.length > 0) };
    });
    expect(changes.map(({ path }) => path)).toEqual(['deep/c']);
    expect(entered).toEqual(['', '/deep']);
  });

  test('what is remembered of a directory does not follow it to the place of its parent', async () => {
    const dir = situation('commit one outer/inner/a').fresh();
    const store = await storeFrom(dir);
    const short = async () => (await runEngine(dir, ['status', '-s'], { store })).stdout;
    await short();
    expect(await short()).toBe('');
    await store.transact((volume) => {
      volume.rename(`${dir}/outer/inner`, `${dir}/moved`);
      volume.rename(`${dir}/moved`, `${dir}/outer`);
    });
    sh(dir, 'mv outer/inner moved; rmdir outer; mv moved outer');
    expect(await short()).toBe(sh(dir, 'git status -s'));
  });

  test('what is remembered of a directory does not outlive a change to the index, the rules or the config', async () => {
    const { dir, store, short } = await open();
    await runEngine(dir, ['rm', '--cached', 'deep/er/a'], { store });
    expect(await short()).toBe('D  deep/er/a\n?? deep/er/a\n');
    await store.transact((volume) => writeText(volume, `${dir}/.git/info/exclude`, 'a\n'));
    expect(await short()).toBe('D  deep/er/a\n');
    await store.transact((volume) => volume.chmod(`${dir}/other/d`, 0o755));
    expect(await short('-c', 'core.fileMode=false')).toBe('D  deep/er/a\n');
    expect(await short()).toBe('D  deep/er/a\n M other/d\n');
  });

  test('a status of some paths does not hide the others from the next', async () => {
    const { dir, store, short } = await open();
    await store.transact((volume) => writeText(volume, `${dir}/deep/er/b`, 'two\n'));
    expect((await runEngine(dir, ['status', '-s', 'deep/c'], { store })).stdout).toBe('');
    expect(await short()).toBe(' M deep/er/b\n');
  });
});
