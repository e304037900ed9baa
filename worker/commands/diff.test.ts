import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { runGit, sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { unloadLibgit2 } from '../libgit2/libgit2.ts';
import { diff } from './diff.ts';

const everyKind = situation(String.raw`
  seq 1 100 >num; seq 200 260 >moved; mkdir -p d/e; seq 300 400 >d/e/f; seq 500 700 >rewrite
  put 'sp ace' a b; put é x; put exe x; put type t; put gone g; put empty; ln -s num link
  printf 'a\0b' >bin; printf 'no newline' >open; printf 'a\r\nb\r\n' >crlf
  put ws 'a b' c d; put prose 'the quick brown fox' 'jumps over' '' 'the lazy dog'
  block() { printf '\t%s\n' 'a_long_line_that_will_move();' 'and_another_that_goes_with_it();'; }
  { printf '/* about */\nint one(void)\n{\n'; seq 1 6; printf '}\n\nint two(void)\n{\n'; block; seq 7 12; echo '}'; } >code.c
  save one; git tag v1

  sed -i 's/^50$/fifty/; s/^3$/three/' num; git mv moved d/moved; echo 261 >>d/moved
  cp d/e/f copy; echo x >>d/e/f; seq 1000 1200 >rewrite; cp ws ws2
  put 'sp ace' a c; put é y; chmod +x exe; ln -sf num type; rm gone; put empty2; put new n; ln -sf exe link
  printf 'a\0bc' >bin; printf 'still none' >open; printf 'a\r\nc\r\n' >crlf
  put ws 'a  b' 'c ' "$(printf ' \td')"; put prose 'the slow brown fox, yes' jumps '' 'a lazy dog' more
  { printf '/* about */\nint one(void)\n{\n'; seq 1 5; printf '}\n\nint two(void)\n{\n'; seq 7 12; block; printf '}\n\n'; } >code.c
  save two
`);

const edited = everyKind.and(`
  echo staged >>num; git add num; echo unstaged >>num; git mv d/e/f d/g
  rm new; put intended hi; git add -N intended; chmod +x ws
`);

const conflicted = situation(String.raw`
  { echo head; seq 1 9; echo middle; seq 10 20; } >f; put del a; put g 1; printf 'a\0' >bin; save base
  git switch -qc side; sed -i 's/^5$/theirs/; s/^18$/eighteen/' f; put del b; put both side; put g 2; printf 'b\0' >bin; save side
  git switch -q main; sed -i 's/^5$/ours/; s/^11$/eleven/' f; rm del; put both main; printf 'c\0' >bin; save main
  git merge -q side || true
`);

describe('between commits', () => {
  const options = [
    '-p --stat --summary',
    '--stat=60,10,3',
    '--stat-graph-width=5 --compact-summary',
    '--numstat -z',
    '--shortstat',
    '--raw --abbrev=12',
    '--name-status -z',
    '--dirstat',
    '--dirstat=lines,0',
    '--color --stat -p',
    '-w',
    '-b --stat',
    '--ignore-blank-lines',
    '-Ithree -I^3$',
    '-U0',
    '-W',
    '-R',
    '-C',
    '-C -C --summary',
    '-M99% --raw',
    '-B -p --stat --summary',
    '-l1 --raw',
    '-D --no-renames',
    '--check --color',
    '--exit-code --stat',
    '--quiet',
    '--word-diff',
    '--word-diff=bad',
    '--word-diff=porcelain',
    '--color-words=.',
    '--color --color-moved',
    '--color --color-moved=dimmed-zebra',
    '--color --ws-error-highlight=all',
    '--full-index --no-prefix',
    '--line-prefix=ab --stat',
    '--diff-filter=AD',
    '-Sfifty',
    '-Gthr+ee --pickaxe-all --raw',
    '--relative=d',
    '--rotate-to=num --raw',
    '-a -- bin',
    '--name-only --name-status',
  ];
  everyKind.each(options.map((words) => `diff v1 HEAD ${words}`));
  everyKind.each([
    'diff v1...HEAD --stat',
    'diff v1:num HEAD:ws',
    'diff v1:d HEAD:d',
    '-c core.quotePath=false -c diff.renames=copies diff v1 HEAD --summary',
    'diff-tree HEAD',
    'diff-tree -t v1 HEAD',
    'diff-tree --root -r --no-commit-id --name-only v1',
    'diff-tree --pretty --stat -M HEAD',
  ]);

  test('a binary patch applies, forwards and back', async () => {
    const directory = everyKind.fresh();
    const { stdout } = await runEngine(directory, ['diff', '--binary', 'v1', 'HEAD']);
    sh(directory, 'git apply -R --cached; git diff --quiet --cached v1', { stdin: stdout });
    sh(directory, 'git apply --cached; git diff --quiet --cached HEAD', { stdin: stdout });
    expect(stdout).toContain('GIT binary patch\nliteral 4\n');
  });
});

describe('with the index and the work tree', () => {
  edited.each([
    'diff',
    'diff --cached',
    'diff HEAD',
    'diff --raw -- num ws',
    'diff v1:num num',
    '-c diff.mnemonicPrefix diff --cached -R',
    'diff --merge-base v1 --stat',
    'diff --cached --ita-visible-in-index --raw',
    'diff-index --cached -M HEAD',
    'diff-files -p intended',
    'diff nope',
    'diff num nope',
    'diff num --stat',
    'diff --cached v1 HEAD',
    'diff --no-index ws ws2',
    'diff --no-index --stat /dev/null ws',
    'diff --no-index --name-status d .git/info',
    'diff --no-index ws nope',
  ]);
  edited.each(['diff HEAD .', 'diff --relative --stat v1'], { cwd: 'd' });
  edited.each(['diff HEAD', 'diff --stat']);

  test('two files are compared outside any repository', async () => {
    const directory = temporaryDirectory();
    sh(directory, 'put a/x 1 2; put b/x 1 3; put b/y 4');
    expect(await runEngine(directory, ['diff', 'a', 'b'])).toEqual(runGit(directory, ['diff', 'a', 'b']));
  });
});

describe('in a conflict', () => {
  conflicted.each([
    'diff',
    'diff -c --color',
    'diff --numstat',
    'diff --name-status --diff-filter=U',
    'diff --cached',
    'diff HEAD',
    'diff --theirs',
    'diff --check',
    'diff-files -c --raw',
    'log --merge --oneline --left-right -p',
  ]);
});

describe('of a merge', () => {
  const merged = conflicted.and(
    `sed -i '/^[<=>]/d; s/^20$/evil/' f; put both main; put evil e; chmod +x g; save merge`,
  );
  merged.each(['log --graph --cc --stat'], { ownGraph: true });
  merged.each([
    'show',
    'show -c --stat -p',
    'show --raw',
    'show -U0 --cc --combined-all-paths',
    'show -m --oneline',
    'log --first-parent -p',
    'log --diff-merges=1',
    'diff HEAD^!',
    'diff-tree -c HEAD',
  ]);
});

describe('of a submodule', () => {
  situation(`
    git init -q sub; (cd sub; commit a; commit b); git add sub 2>/dev/null; save one
    (cd sub; commit c); save two
    (cd sub; git reset -q --hard HEAD~; commit d; put a.txt dirty; put untracked)
  `).each([
    'diff',
    'diff --submodule=diff',
    'diff --ignore-submodules',
    'diff --ignore-submodules=none --submodule',
    'log -p --submodule',
  ]);
});

describe('with drivers', () => {
  situation(String.raw`
    put .gitattributes '*.py diff=python' '*.rs diff=rust' '*.md diff=markdown' '*.ini diff=ini' '*.up diff=up' '*.dat -diff'
    git config diff.ini.xfuncname '^\[(.*)\]'; git config diff.up.textconv 'tr a-z A-Z <'
    body() { printf '%s\n' "$@"; seq -f '        %g' 1 8; }
    body 'class A:' '    async def f(self):' >a.py; body 'impl A {' '    pub(crate) fn f() {' >a.rs
    body '## Title' prose >a.md; body '[section]' key >a.ini; body lower >a.up; body data >a.dat
    save one; sed -i s/7/seven/ a.*
  `).each(['diff', 'diff --no-textconv a.up'], { needs: 'processes' });
});

describe('the typed call', () => {
  test('gives each file with its hunks', async () => {
    const { files } = await diff(repositoryIn(everyKind.fresh()), {
      commit: 'HEAD',
      paths: ['bin', 'open', 'moved', 'd/moved'],
      context: 0,
    });
    expect(files).toMatchObject([
      { path: 'bin', status: 'modified', binary: true, hunks: [] },
      { path: 'd/moved', status: 'renamed', before: { path: 'moved', kind: 'file' }, similarity: 98 },
      {
        path: 'open',
        hunks: [
          {
            oldStart: 1,
            newCount: 1,
            lines: [
              { kind: '-', text: 'no newline' },
              { kind: '+', text: 'still none' },
            ],
          },
        ],
      },
    ]);
  });

  test('tells staged changes from the rest', async () => {
    const repo = repositoryIn(edited.fresh());
    const listed = async (options = {}) =>
      (await diff(repo, options)).files.map(({ status, path }) => `${status} ${path}`);
    expect(await listed()).toEqual(['added intended', 'deleted new', 'modified num', 'modified ws']);
    expect(await listed({ staged: true })).toEqual(['renamed d/g', 'modified num']);
    expect(await listed({ from: 'HEAD', to: 'v1', paths: ['type'] })).toEqual(['type-changed type']);
  });

  test('lists an unmerged file once, against our side', async () => {
    const { files } = await diff(repositoryIn(conflicted.fresh()), { paths: ['both'] });
    expect(files.map(({ status }) => status)).toEqual(['unmerged']);
    expect(files[0]?.hunks[0]?.lines.slice(0, 2)).toEqual([
      { kind: '+', text: '<<<<<<< HEAD\n' },
      { kind: ' ', text: 'main\n' },
    ]);
  });

  test('finds renames without libgit2', async () => {
    unloadLibgit2();
    const repo = repositoryIn(everyKind.fresh(), { outside: (question) => expect.fail(question) });
    const { files } = await diff(repo, { commit: 'HEAD', hunks: false });
    expect(files.find(({ path }) => path === 'd/moved')).toMatchObject({ status: 'renamed', hunks: [] });
  });

  test.each([
    [{ from: 'nope' }, 'unknown-revision'],
    [{ to: 'HEAD' }, 'invalid-argument'],
    [{ commit: 'HEAD', staged: true }, 'invalid-argument'],
    [{ context: -1 }, 'invalid-argument'],
  ])('refuses %j', async (options, code) => {
    await expect(diff(repositoryIn(everyKind.fresh()), options as never)).rejects.toMatchObject({ code });
  });
});
