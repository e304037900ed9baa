import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { writeText } from '../storage/files.ts';
import { add } from './add.ts';

const edited = situation(`
  commit one a b dir/c; ln -s a link; save two
  put a edited; rm b; put new; put dir/new; put .gitignore '*.o' build; put x.o; put build/f; mkdir empty
`);

describe('with edits, removals, new and ignored files', () => {
  edited.each([
    'add -v .',
    'add -nv -A',
    'add -uv',
    'add -v --ignore-removal .',
    'add x.o build/f new',
    'add -fv build',
    "add '*.o'",
    "add ':!a'",
    ['add -N new', 'add -N .'],
    ['add --chmod=+x a new', 'add --chmod=-x a link'],
    ['add --refresh -v .', 'add --refresh new'],
    'add -n --ignore-missing y.o build/g nope',
    [
      'add',
      'add nope',
      'add -u new',
      'add -A -u',
      'add --chmod=x a',
      'add ../out',
      'add .git/config',
      'add empty',
    ],
    ['$ rm -r dir; put dir', 'add dir'],
    ['$ rm a; put a/f', 'add a'],
    ['$ mv dir real; ln -s real dir', 'add dir/c', 'add -A'],
    ['$ git config core.fileMode false; git update-index --chmod=+x a; chmod +x new', 'add a new'],
    ['$ git config core.symlinks false; rm link; put link b', 'add link'],
    ["$ printf 'a\\r\\n' >crlf; save crlf; echo '* text=auto' >.gitattributes", 'add --renormalize .'],
    ["$ printf 'a\\r\\nb\\n' >mixed", 'config core.autocrlf true', '-c core.safecrlf add mixed', 'add mixed'],
    [
      '$ git init -q bare; git init -q inner; (cd inner; commit x)',
      'add .',
      'add --ignore-errors .',
      'add inner/x.txt',
    ],
  ]);
  edited.each(['add -v .', 'add -A'], { cwd: 'dir' });
  edited.each(['add --pathspec-from-file=-'], { stdin: 'a\n"dir/n\\145w"\n' });

  test('the typed outcome names what was staged and what was left out', () => {
    const { staged, ignored } = add(repositoryIn(edited.fresh()), { paths: ['a', 'b', 'x.o', 'new'] });
    expect(staged).toEqual([
      { path: 'a', action: 'added' },
      { path: 'b', action: 'removed' },
      { path: 'new', action: 'added' },
    ]);
    expect(ignored).toEqual(['x.o']);
  });
});

describe('in a conflict', () => {
  situation(`
    commit base a b; git switch -qc side; commit side a b; git switch -q main; commit main a; git rm -q b; save gone
    git merge side || :
  `).each(['add a', ['$ rm b', 'add -uv']]);
});

describe('in a sparse checkout', () => {
  situation('commit one in/a out/b; git sparse-checkout set in').each([
    ['add out/b', 'add --refresh out', 'add --chmod=+x out/b', 'add .'],
    ['$ put out/b edited', 'add -A'],
    ['$ put out/new; put out/b edited', 'add .', 'add out/b', 'add --sparse .'],
  ]);
});

describe('by hand', () => {
  const changes = situation(`
    seq 3 >ab; seq 3 >ac; printf 'a\\0' >bin; seq 2 >gone; save one
    seq 4 >ab; git add ab; seq 2 5 >ab; echo 1 >>ac; printf 'b\\0' >bin; rm gone; touch u1 v2
  `);
  const tour = 'zz\nd\n1\nu\n2 zz\n-2\nbi 4\n\nr\n*\na\nv\n\np\n1\n\ny\ns\nq\n';
  changes.each(['add -i'], { stdin: tour });
  changes.each(['add -i'], { stdin: tour });
  test('the help screens explain each command and key, and change nothing', async () => {
    const stdin = '?\nh\nu\n?\n1\n\np\n1\n\n?\ny\nq\n';
    const { stdout } = (await changes.compare(['add -i'], { stdin })).engine.outputs[0] ?? expect.fail();
    const topics = ['status', 'diff', 'update', 'patch', 'add untracked', 'revert', '2-5', ...'ynadqe'];
    for (const topic of topics) expect(stdout).toContain(`\n  ${topic}  `);
    expect(stdout).toContain("Type a command's number");
    expect(stdout).not.toContain('Move, and answer later');
    await changes.agrees('add -i', { stdin, ownWords: ['stdout'] });
  });
  changes.each(['add -p', 'add -p -n'], { stdin: 'y\nn\ny\n' });
  changes.each(['add -e ab ac'], { env: { GIT_EDITOR: 'sed -i /^+5/d' } });
  // A store takes back all of a command that fails, the emptied patch too.
  changes.each(['add -e ab'], { env: { GIT_EDITOR: ': >' }, needs: 'a disk' });
});

describe('an edit of the same length, in the same tick as the file was staged', () => {
  const one = situation('commit one a');

  test('is noticed on a disk, by us and by git', async () => {
    const dir = one.fresh();
    const { volume } = repositoryIn(dir);
    for (const text of ['two\n', 'six\n', 'ten\n']) {
      writeText(volume, `${dir}/a`, text);
      expect((await runEngine(dir, ['add', '-v', 'a'])).stdout).toBe("add 'a'\n");
    }
    writeText(volume, `${dir}/a`, 'new\n');
    await runEngine(dir, ['commit', '-m', 'ten']);
    expect(runGit(dir, ['status', '-s']).stdout).toBe(' M a\n');
  });

  test('is noticed by a git that compares whole seconds, after we write the index in a later one', async () => {
    const dir = one.fresh();
    sh(
      dir,
      `git config core.trustctime false; git config core.checkStat minimal
      put a two; touch -d @1700000000.1 a; git add a; touch -d @1700000000.2 .git/index
      put a six; touch -d @1700000000.3 a`,
    );
    await runEngine(dir, ['commit', '-m', 'two']);
    expect(runGit(dir, ['status', '-s']).stdout).toBe(' M a\n');
  });

  test('is noticed in a store, and not overwritten', async () => {
    const dir = one.fresh();
    const store = await storeFrom(dir);
    const run = (...argv: string[]) => runEngine(dir, argv, { store });
    await store.transact((volume) => {
      writeText(volume, `${dir}/a`, 'two\n');
      add(repositoryIn(dir, { volume }));
      writeText(volume, `${dir}/a`, 'six\n');
    });
    await run('commit', '-m', 'two');
    expect((await run('status', '-s')).stdout).toBe(' M a\n');
    expect((await run('reset', '--keep', 'HEAD~')).stderr).toContain("Entry 'a' not uptodate");
    expect((await run('rm', 'a')).stderr).toContain('has local modifications');
  });
});

test('what was staged survives a switch to a branch at the same commit', () =>
  edited.agrees(['add new a', 'switch -c twin', 'switch main', 'status -s', 'commit -m kept'], {}));
