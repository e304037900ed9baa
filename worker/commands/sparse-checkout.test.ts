import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { addSparse, disableSparse, listSparse, setSparse } from './sparse-checkout.ts';

const project = situation(`
  put .gitignore '*.o'
  commit one a f1/a f2/a deep/a deep/d1/a deep/d1/dd/a deep/d2/a 'z*s/a' 'q\\b/a' é/a
  git switch -qc topic; git rm -q f2/a; commit two f1/a f1/new deep/d2/a; git switch -q main
`);
const cone = project.and('git sparse-checkout set f1');
const patterns = project.and(`git sparse-checkout set --no-cone '/*' '!f*/'`);
const refresh = true;
const sparse = (...lines: string[]) => lines.map((it) => (it.startsWith('$') ? it : `sparse-checkout ${it}`));

describe('from a full checkout', () => {
  project.each(
    [
      sparse('', 'bogus', 'list', 'add f1', 'reapply', 'disable'),
      sparse('init', 'list', 'init --no-cone', 'list'),
      sparse('set deep/d1 f1/ ./f2// deep/d1/dd', 'list', 'disable', 'init'),
      sparse(`set --skip-checks 'z*s' 'q\\b' é '!x' /f1 'a[b]?'`, 'list'),
      sparse('set .', `set ''`, `set ' f1 '`, 'set --odd f1', 'add -- deep'),
      sparse('set --no-cone'),
      sparse(`set --no-cone a f1 '!x' '#c' '' ' x ' /y/`, 'list', 'add b'),
      sparse('set --sparse-index f1', 'reapply --no-sparse-index'),
      [
        '-c core.ignoreCase=true sparse-checkout set DEEP/d1',
        '-c core.ignoreCase=true sparse-checkout add Deep',
      ],
    ],
    { refresh },
  );
  project.each([sparse('set --stdin f2', 'list'), sparse('set --no-cone --stdin')], {
    refresh,
    stdin: '"\\303\\251"\nf1\r\n\n/deep/d2/',
  });
  project.each([sparse('set d1 ../f1', 'add d2', 'add a', 'add ../../x', 'set --no-cone')], {
    refresh,
    cwd: 'deep',
  });
  project.and('git checkout -q --orphan unborn; rm .git/index').each([sparse('init', 'set f1')]);
});

describe('in a cone', () => {
  cone.each(
    [
      sparse('set a', 'add a', `add 'z*s'`, 'add /f2', `add '!f2'`, 'add ../x'),
      sparse('add deep/d1', 'add deep', 'reapply --no-cone', 'list'),
      sparse('$ rm .git/info/sparse-checkout', 'list', 'add f1', 'reapply'),
      ['switch topic', 'sparse-checkout add deep', 'switch main'],
      ['checkout topic -- .', 'restore --source=main .'],
      ['checkout -- f2', 'checkout --ignore-skip-worktree-bits -- f2', 'sparse-checkout reapply'],
      ['restore --ignore-skip-worktree-bits -s topic deep'],
      ['$ put f2/a mine', 'sparse-checkout add f2'],
      ['$ put deep/d2/a mine', 'switch topic'],
      ['-c sparse.expectFilesOutsideOfPatterns=true sparse-checkout add f2'],
    ],
    { refresh },
  );
  // Git complains here that it will not remove f2/a, which is not there.
  cone.each([['$ put deep/d2/a mine', 'switch -f topic']], { refresh, ownWords: ['stderr'] });
  cone.each([sparse('set --stdin')], { stdin: '"unclosed\n' });
  patterns.each([['switch topic'], sparse('add f1', 'list'), sparse('set --cone f2')], { refresh });
  project
    .and('git switch -qc flat; git rm -qr f1; commit flat f1; git sparse-checkout set --no-cone /a; mkdir f1')
    .each(['-c sparse.expectFilesOutsideOfPatterns=true sparse-checkout set /f1/'], { refresh });
  cone
    .and('commit three f1/a; git merge -q topic || :; git sparse-checkout set f2')
    .each(['checkout -f main'], { refresh });
  patterns.each([sparse('add d1')], { refresh, cwd: 'deep' });
});

describe('a directory that leaves the cone', () => {
  project.each(
    [
      sparse('$ put f1/a edited', 'set f2', '$ git restore f1', 'reapply'),
      sparse('$ put f1/a staged; git add f1', 'set f2'),
      sparse('$ rm f1/a', 'set f2'),
      sparse(
        '$ put f1/x.o; put f2/x.o; put f2/new; put deep/d1/x.o; put other/x.o; mkdir f1/empty',
        'set deep/d2',
      ),
      sparse('$ put f1/x.o', 'set --no-cone /f2'),
      sparse('$ put f1/x.o; commit three deep/d2/a; git merge -q topic || :', 'set', 'disable'),
      sparse('$ git init -q f1/sub; (cd f1/sub; commit s); git add f1/sub 2>/dev/null; put f1/x.o', 'set f2'),
    ],
    { refresh },
  );
});

describe('a pattern file that is written by hand', () => {
  const afterTop = [
    '/f1/\n!/f1/*/\n/f1/',
    '!/f1/*/',
    '/f1/**',
    '/f*/',
    '/f1',
    'f1/',
    '/f\\1/',
    '!/f1/',
    '/f1/*/',
    '/',
  ];
  const files = [
    ...afterTop.map((it) => `/*\n!/*/\n${it}\n`),
    '/*\n',
    '!/*\n',
    '',
    '/deep/d1/',
    '/*\r\n!/*/\r\n/f2/\r\n',
  ];
  test.each(files)('%j', async (text) => {
    const written = cone.and(`printf %s '${text}' >.git/info/sparse-checkout`);
    await written.agrees('sparse-checkout list');
    // Git reads the file several times in one command, and complains each time.
    await written.agrees(['switch topic', 'sparse-checkout add f2'], { refresh, ownWords: ['stderr'] });
  });
});

describe('a sparse index', () => {
  const listing = '$ git ls-files --sparse --stage -t';
  project.each(
    [
      sparse('set --sparse-index deep/d1', listing, 'add f1', listing, 'reapply --no-sparse-index', listing),
      ['sparse-checkout init --sparse-index', 'switch topic', listing, 'sparse-checkout disable', listing],
      sparse('$ put f1/a edited', 'set --sparse-index', listing),
    ],
    { refresh },
  );
});

describe('settings', () => {
  project.each(
    [
      ['$ git worktree add -q ../other topic', '-C ../other sparse-checkout set f1', 'sparse-checkout list'],
      [
        '$ git clone -q --bare . ../b.git; git -C ../b.git worktree add -q ../w',
        '-C ../w sparse-checkout init',
      ],
      ['$ git clone -q --bare . ../b.git', '-C ../b.git sparse-checkout set f1'],
      ['$ git clone -q --no-checkout . ../c', '-C ../c sparse-checkout set f1', '-C ../c checkout main'],
    ],
    { refresh },
  );
  cone.each([sparse('$ touch .git/info/sparse-checkout.lock', 'set f2')], { refresh, ownWords: ['stderr'] });
});

test('the typed calls tell what was hidden and what was left', () => {
  const root = project.and('put f2/a edited').fresh();
  expect(listSparse(repositoryIn(root))).toEqual({ mode: 'off', paths: [] });
  const { files, exceptions } = setSparse(repositoryIn(root), { paths: ['deep', 'é', 'q\\b'] });
  expect(files.map(({ path, action }) => `${action} ${path}`)).toEqual(['removed f1/a', 'removed z*s/a']);
  expect(exceptions).toEqual([{ kind: 'modified', path: 'f2/a' }]);
  addSparse(repositoryIn(root), { paths: ['f1'] });
  expect(listSparse(repositoryIn(root))).toEqual({ mode: 'cone', paths: ['deep', 'f1', 'q\\b', 'é'] });
  expect(disableSparse(repositoryIn(root)).files).toEqual([{ path: 'z*s/a', action: 'written' }]);
});

test.each([['a'], ['x\n/f2']])('a refused directory %j starts no sparse checkout', (path) => {
  const root = project.fresh();
  expect(() => setSparse(repositoryIn(root), { paths: [path] })).toThrow(
    expect.objectContaining({ code: 'invalid-argument' }),
  );
  expect(fs.existsSync(`${root}/.git/config.worktree`)).toBe(false);
});
