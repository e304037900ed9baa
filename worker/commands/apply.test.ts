import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { apply } from './apply.ts';

const refresh = { refresh: true };
const base = situation(`
  seq 20 >a; seq 30 50 >m; put x x; put d d; put 'dir/with space' 1; put dir/é 1; put kind file
  { printf '\\0'; seq 900; } >bin; save one
  sed -i 's/^2$/two /;s/^18$/e/' a; echo >>a; git mv m dir/n; chmod +x x; rm d kind; ln -s a kind; put new new
  put empty; printf 2 >'dir/with space'; put dir/é 2; echo more >>bin; save two
  git diff --binary HEAD~ >../p; git diff HEAD~ >../no-binary; git diff HEAD~ -- a >../a; git diff -U0 HEAD~ -- a >../u0
  git reset -q --hard HEAD~
`);

describe('a patch with every kind of change', () => {
  base.each(
    [
      'apply -v ../p',
      'apply --index ../p',
      'apply --cached ../p',
      'apply -3 ../p',
      'apply --check ../p',
      'apply --stat --numstat --summary ../p',
      'apply --whitespace=fix ../p',
      'apply --whitespace=error ../p',
      'apply --exclude=dir/é --include=dir/* -v ../p',
      'apply ../no-binary',
      'apply -p3 ../p',
      'apply missing',
      'apply --reject -3 ../p',
      'apply --unidiff-zero ../u0',
      ['apply ../p', 'apply ../a', 'apply --index ../a'],
      ['apply --index ../p', 'apply -R --index ../p'],
      ['$ git reflog expire --expire=now --all; git prune', 'apply ../p'],
      ['$ mkdir sub; cp a sub', 'apply --directory=sub ../a'],
      ['$ sed -i s/^15$/f/ a', 'apply ../a', 'apply -v -C1 ../a'],
      ['$ sed -i "s/^2$/2x/;s/^9$/9\\n9b/" a; chmod +x a', 'apply --reject ../p'],
      ['$ sed -i s/^2$/2x/ a; put new other; git add .', 'apply -3 --check ../p', 'apply -3 ../p'],
    ],
    refresh,
  );
  base.each(['apply -v ../../p'], { cwd: 'dir' });
});

describe('patches as people save them', () => {
  const changed = (script: string, line = 'apply ../q') => [`$ { ${script}; } <../a >../q`, line];
  base.each([
    changed("sed 's/$/\\r/'"),
    changed("printf '\\357\\273\\277'; cat"),
    changed("sed 's/^/> /'"),
    changed('sed "s/two /two/" | head -c -1'),
    changed('head -n 7'),
    changed('tail -n +5'),
    changed("sed 's/^+e$/+e\\n+f/'", 'apply --recount ../q'),
    changed('seq 2 21 >a.new; diff -u a a.new | cut -f1; rm a.new'),
    ["$ sed -i 's/$/\\r/' a; sed '5,$s/$/\\r/' ../a >../q", 'apply ../q'],
    ["$ sed -i 's/$/\\r/' a", 'apply ../a', 'apply --ignore-whitespace ../a'],
    ["$ sed -i 's/$/\\r/' a", '-c core.autocrlf=true apply ../a'],
  ]);

  test.each([
    ["sed 's/$/\\r/'", /From line 6 .* CRLF/],
    ["sed 's/^/> /'", /Line 1 is quoted/],
    ['head -c -1', /no newline/],
    ["sed 's/^/\\x1b[1m/'", /colour/],
    ['iconv -t UTF-16', /UTF-16/],
  ])('the error names the cause: %s', async (script, hint) => {
    const top = base.fresh();
    sh(top, `${script} <../a >../q`);
    expect((await runEngine(top, ['apply', '../q'])).stderr).toMatch(hint);
  });
});

describe('whitespace', () => {
  situation(`
    put w 'one ' two three four five 'six ' seven; save one
    printf 'one \\n \\ttwo\\n         three\\n\\tfour \\t\\na \\nb \\nc \\nd \\nfive\\nsix \\nseven\\n' >w; git diff >../p; git checkout -q w
  `).each([
    'apply ../p',
    'apply --whitespace=error ../p',
    'apply --whitespace=error-all ../p',
    'apply --whitespace=fix ../p',
    '-c core.whitespace=indent-with-non-tab apply --whitespace=fix ../p',
    '-c core.whitespace=tab-in-indent,tabwidth=4 -c apply.whitespace=fix apply ../p',
    ['$ sed -i "s/ $//" w', 'apply ../p', 'apply --whitespace=fix ../p'],
    ['apply ../p', 'apply -R ../p'],
  ]);
});

describe('paths that trade places', () => {
  situation(`
    seq 30 >a; seq 40 70 >b; seq 80 99 >c; put f f; put d/x x; mkdir sub
    git update-index --add --cacheinfo 160000,${'1'.repeat(40)},sub; save one
    mv a t; mv b a; mv t b; cp c copy; echo edit >>c; rm -r f d; put f/y y; put d d
    git update-index --cacheinfo 160000,${'2'.repeat(40)},sub; save two
    git diff -B -C HEAD~ HEAD >../p; git reset -q --hard HEAD~
  `).each(
    ['apply --index ../p', 'apply --cached ../p', 'apply --exclude=sub ../p', 'apply --summary ../p'],
    refresh,
  );
});

describe('a patch cannot reach what it should not', () => {
  const creating = (path: string, mode = '100644') =>
    `diff --git a/${path} b/${path}\nnew file mode ${mode}\n--- /dev/null\n+++ b/${path}\n@@ -0,0 +1 @@\n+..\n\\ No newline\n`;
  const copying = (path: string) => `diff --git a/${path} b/copy\ncopy from ${path}\ncopy to copy\n`;

  test.each([
    [creating('../out'), 'unsafe-path'],
    [creating('.git/hooks/post-commit'), 'unsafe-path'],
    [creating('.GIT/config2'), 'unsafe-path'],
    [copying('../p'), 'unsafe-path'],
    [copying('link/p'), 'patch-does-not-apply'],
    [creating('link/out'), 'patch-does-not-apply'],
    [creating('up', '120000') + creating('up/out'), 'patch-does-not-apply'],
    [creating('up/out') + creating('up', '120000'), 'would-lose-work'],
    [creating('dir'), 'would-lose-work'],
    [creating('a/below'), 'would-lose-work'],
  ])('%#: nothing is changed, even on a disk', async (hostile, code) => {
    const top = base.fresh();
    fs.symlinkSync('..', `${top}/link`);
    const patch = creating('harmless') + hostile;
    await expect(apply(repositoryIn(top), { patch })).rejects.toMatchObject({ code });
    expect(sh(top, 'git status -s; ls ..')).toBe('?? link\na\nno-binary\np\nrepo\nu0\n');
  });
});

test('the typed call tells which hunks were rejected', async () => {
  const top = base.fresh();
  sh(top, 'sed -i s/^2$/2x/ a');
  const outcome = await apply(repositoryIn(top), { patch: fs.readFileSync(`${top}/../a`), reject: true });
  expect(outcome.clean).toBe(false);
  expect(outcome.patched).toEqual([{ path: 'a', result: 'partial', hunks: 2, rejectedHunks: [1] }]);
  expect(outcome.whitespaceErrors[0]).toEqual({
    path: 'a',
    line: 8,
    text: 'two ',
    added: true,
    problems: ['blank-at-eol'],
  });
});

test('a new file can be marked as to be added', async () => {
  const top = base.fresh();
  await runEngine(top, ['apply', '-N', '--include=new', '../p']);
  expect(sh(top, 'git status -s')).toBe(' A new\n');
});

situation(`
  commit one d/f; git rm -qr d; put d file; git add d; git diff --cached >../patch; git reset -q --hard
`).each(['apply -v ../../patch'], { cwd: 'd' });
