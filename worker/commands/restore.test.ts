import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { checkoutPaths } from './checkout.ts';
import { restore } from './restore.ts';

const base = situation(`
  put .gitattributes '*.c kind=code'
  commit one a b.c dir/c.c dir/D dir/sub/e 'st*r' star 'sp ace' topic-file
  git switch -qc topic; git rm -qr dir/sub; commit two a b.c dir/c.c new/f; git switch -q main
`);
const edited = base.and(
  `for f in a b.c dir/c.c dir/D dir/sub/e 'st*r' star 'sp ace'; do put "$f" edited; done`,
);

describe('a revision or a path', () => {
  edited.each([
    'checkout a',
    'checkout a b.c',
    'checkout topic a',
    'checkout topic a b.c',
    'checkout -- topic',
    'checkout a --',
    'checkout topic main -- a',
    'checkout -- a -- b.c',
    'checkout topic^{tree} a',
    'checkout topic:dir c.c',
    'checkout topic:a a',
    'checkout main...topic a',
    'restore -s main...topic a',
    'restore -s missing a',
    'restore -s topic:a a',
    'restore topic',
    'restore',
    ['$ git branch a topic', 'checkout a b.c', 'checkout -- a', 'checkout a -- b.c'],
    'checkout :/',
    'checkout :/a',
    "checkout ''",
    'checkout -q a',
  ]);
  edited.each(
    [
      'checkout c.c',
      'checkout ../a',
      'checkout .',
      'checkout ..',
      'checkout ../..',
      'checkout topic ../new',
      'restore /elsewhere',
      'restore sub/../D',
      'checkout sub/',
      'checkout D/',
    ],
    { cwd: 'dir' },
  );
  test('an absolute path', () => edited.agrees([['restore', `${edited.fresh()}/dir/D`]]));
});

describe('pathspec magic', () => {
  const pathspecs = [
    '*.c',
    ':(glob)*.c',
    ':(glob)**/*.c',
    'st*r',
    ':(literal)st*r',
    ':(icase)DIR/d',
    ':!dir',
    ':(top,exclude)a',
    ':(attr:kind=code)',
    ':(bad)a',
    ':(glob,literal)a',
  ];
  edited.each(pathspecs.map((pathspec) => [['restore', pathspec]]));
  edited.each(pathspecs.map((pathspec) => [['checkout', 'topic', pathspec]]));
  edited.each(
    ['literal', 'glob', 'noglob', 'icase'].map((kind) => `--${kind}-pathspecs restore 'st*r' 'dir/*'`),
  );
  edited.each(["restore 'st*r'"], { env: { GIT_LITERAL_PATHSPECS: '1' } });
});

describe('--pathspec-from-file', () => {
  const lists = [
    'a\nsp ace\n',
    'a\r\nsp ace\r\n',
    'a',
    '"sp\\040ace"\n',
    '"unclosed\n',
    'a\n\nb.c\n',
    '',
    'a\nmissing\n',
  ];
  for (const stdin of lists) {
    test(JSON.stringify(stdin), () => edited.agrees('restore --pathspec-from-file=-', { stdin }));
  }
  edited.each(
    [
      'restore --pathspec-from-file=- --pathspec-file-nul',
      'checkout topic --pathspec-from-file=- --pathspec-file-nul',
    ],
    { stdin: 'a\0sp ace\0' },
  );
  edited
    .and('put ../list a dir')
    .each([
      'checkout --pathspec-from-file=../list',
      'checkout --pathspec-from-file=../list topic',
      'checkout --pathspec-from-file=../list -- a',
      'checkout --pathspec-from-file=../list --detach',
      'restore --pathspec-from-file=../list -p',
      'restore --pathspec-file-nul a',
      'restore --pathspec-from-file=../missing',
      '-C dir restore --pathspec-from-file=../../list',
    ]);
  edited.each(['checkout --pathspec-from-file=- topic']);
});

describe('overlay', () => {
  base
    .and('put staged new; git add staged; put dir/intended x; git add -N dir')
    .each([
      'checkout topic .',
      'checkout --no-overlay topic .',
      'checkout topic dir/sub',
      'checkout --no-overlay topic dir/sub',
      'restore -s topic .',
      'restore -s topic --overlay .',
      'restore -s topic -S .',
      'restore -s topic -SW .',
      'restore -S staged',
      'restore -SW .',
      'restore dir',
      'restore -S dir/intended',
      'checkout --no-overlay -- .',
      'restore --no-worktree a',
    ]);
  base.each([
    ['$ rm -r dir; put dir file', 'restore dir/D'],
    ['$ rm a; put a/inner x', 'checkout a'],
    [
      '$ git rm -qr dir; commit flat dir',
      'restore -s main~1 dir',
      'switch -fd main~1',
      'restore -s main dir/D dir',
    ],
    ['$ git rm -qr dir; commit flat dir', 'checkout main~1 dir', 'restore -s main -S .'],
  ]);
});

describe('conflicts', () => {
  const conflicted = situation(`
    seq 9 >both; commit base ours-only theirs-only clean; printf '\\0base' >binary; save binary
    git switch -qc side; sed -i '2s/.*/same/; 3s/.*/theirs/' both; printf '\\0theirs' >binary; git rm -q ours-only; commit theirs theirs-only added
    git switch -q main; sed -i '2s/.*/same/; 3s/.*/ours/' both; printf '\\0ours' >binary; git rm -q theirs-only; commit ours ours-only added
    git merge side >/dev/null || :
    put both scribble; put clean scribble
  `);
  const sides = ['--ours', '--theirs'].flatMap((side) => [
    `${side} both`,
    `${side} .`,
    `${side} --no-overlay .`,
    `${side} --overlay ours-only`,
  ]);
  const lines = [
    '.',
    '-m both added',
    '-m binary',
    '-m .',
    '--conflict=diff3 both',
    '--conflict=zdiff3 both',
    '--ours -m both',
    ...sides,
  ];
  conflicted.each(['checkout', 'restore'].flatMap((verb) => lines.map((line) => `${verb} ${line}`)));
  conflicted.each([
    'checkout -f .',
    'checkout -fq .',
    'restore --ignore-unmerged .',
    'restore -S both',
    'restore -S .',
    'restore -SW .',
    'restore -s side .',
    'checkout side both',
    'checkout --ours side both',
    'restore -S --ours both',
    'restore -S -m both',
    '-c merge.conflictStyle=diff3 checkout -m both',
    '-c merge.conflictStyle=diff3 checkout --conflict=merge both',
    ['$ git add both added', 'checkout -m both', 'restore -m added'],
    ['$ git rm -qf both', 'checkout -m both'],
    ['$ git add -u; git commit -qm merged', 'checkout -m both'],
    ['$ put .gitattributes "both conflict-marker-size=12"', 'checkout -m both'],
    ['$ put .gitattributes "both merge=union" "added -merge"', 'checkout -m both added'],
    ['$ put .gitattributes "both eol=crlf"', 'checkout -m both'],
  ]);
  conflicted.each(
    [
      [
        `$ put .gitattributes "both merge=mine"; git config merge.mine.driver 'cat %B %O >%A'`,
        'checkout -m both',
      ],
    ],
    { needs: 'processes' },
  );
});

test('one path that matches nothing means that none is written', async () => {
  const { stderr } = await edited.agrees('restore a missing b.c gone');
  expect(stderr.match(/did not match/g)).toHaveLength(2);
});

test('a file that is right already is not touched', async () => {
  const repo = base.fresh();
  await runEngine(repo, ['checkout', '-f']);
  const stamp = () => fs.statSync(`${repo}/dir/D`, { bigint: true }).ctimeNs;
  const before = stamp();
  for (const line of ['restore .', 'checkout topic dir', 'restore -s main -SW .'])
    await runEngine(repo, line.split(' '));
  expect(stamp()).toBe(before);
});

test.each([false, true])(
  'a path comes back as it is staged, not as it was committed (in a store: %s)',
  async (inStore) => {
    const versions = situation('commit v1 f; put f v2; git add f; put f v3');
    const { engine } = await versions.compare(['restore f'], { inStore });
    expect(engine.state['repo/f']).toBe('v2\n');
  },
);

test('the typed calls say what they wrote, staged and removed', async () => {
  expect(await restore(repositoryIn(base.fresh()), { source: 'topic', paths: ['dir/sub', 'new'] })).toEqual({
    files: [
      { path: 'dir/sub/e', action: 'removed' },
      { path: 'new/f', action: 'written' },
    ],
    staged: [],
    conflicts: [],
    ignored: [],
  });
  expect(await checkoutPaths(repositoryIn(base.fresh()), { source: 'topic', paths: ['new'] })).toMatchObject({
    staged: ['new/f'],
  });
  await expect(restore(repositoryIn(base.fresh()), { paths: ['a', 'x', 'y'] })).rejects.toMatchObject({
    code: 'pathspec-no-match',
    paths: ['x', 'y'],
  });
});
