import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

// Repositories as other programs, versions and settings leave them.

const base = situation(`
  seq 300 >long; commit one a same dir/b far/c
  git switch -qc topic; seq 301 >long; commit two a new far/c; git switch -q main
`);
const THERE_AND_BACK = [
  '$ put same edited',
  'switch topic',
  'restore -S -s main dir new',
  'checkout -f main',
];
const travels = (...setUps: string[]) => {
  for (const setUp of setUps) {
    for (const inStore of [false, true]) {
      test(`${setUp}${inStore ? ' (in a store)' : ''}`, () =>
        base.agrees([`$ ${setUp}`, ...THERE_AND_BACK], { inStore }));
    }
  }
};

describe('the index', () => {
  travels(
    'git update-index --index-version 4',
    'git update-index --skip-worktree dir/b',
    'git update-index --split-index; put dir/b staged; git add dir; git rm -q --cached same',
    'git sparse-checkout set --sparse-index dir 2>/dev/null',
    'git -c index.threads=2 -c index.recordEndOfIndexEntries=true update-index --force-untracked-cache; git status >/dev/null',
    'put dir/stale x; git add dir',
  );
});

describe('objects', () => {
  travels(
    'git repack -qd; commit more; git repack -qd',
    'git -c repack.useDeltaBaseOffset=false repack -qadf',
    'git -c pack.indexVersion=1 repack -qad',
    'git gc -q; git multi-pack-index write; git commit-graph write --reachable',
    'mv .git/objects ../shared; mkdir -p .git/objects/info; echo ../../../shared >.git/objects/info/alternates',
    'git rev-parse topic >.git/shallow',
    'mv .git ../elsewhere.git; echo "gitdir: ../elsewhere.git" >.git',
  );

  test.each([
    ['SHA-256', 'git config core.repositoryFormatVersion 1; git config extensions.objectFormat sha256'],
    ['reftable', 'git config extensions.refStorage reftable; git config core.repositoryFormatVersion 1'],
  ])('%s is refused by name', async (name, setUp) => {
    const repo = base.fresh();
    sh(repo, setUp);
    expect(await runEngine(repo, ['switch', 'topic'])).toMatchObject({
      exitCode: 128,
      stderr: expect.stringContaining(name),
    });
  });
});

describe('settings and surroundings', () => {
  base.each([
    ['$ put ../more "[core]" "abbrev = 11"; git config include.path ../../more', 'checkout topic^0'],
    [
      '$ put ../more "[core]" "abbrev = 11"; git config includeIf.onbranch:main.path ../../more',
      'checkout topic^0',
    ],
    ['$ git config extensions.worktreeConfig true; git config --worktree core.abbrev 9', 'checkout topic^0'],
    '-C dir -C ../far checkout topic c',
    '-C .. --git-dir=repo/.git --work-tree=repo switch topic',
    ['$ mkdir ../away', '--work-tree=../away checkout -f topic'],
    ['$ mkdir ../away; git config core.worktree ../../away', 'checkout topic -- .'],
    '--git-dir=missing switch topic',
  ]);
  const environments = [
    { GIT_DIR: '.git', GIT_WORK_TREE: '.' },
    { GIT_INDEX_FILE: '.git/refs/../index' },
    { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.abbrev', GIT_CONFIG_VALUE_0: '10' },
    { GIT_CONFIG_PARAMETERS: `'core.abbrev'='10'` },
    { GIT_COMMITTER_NAME: ' Odd <Name>. ', GIT_COMMITTER_DATE: '2005-04-07T22:13:13+05:30' },
  ];
  test.each(environments)('%j', (env) => base.agrees('checkout topic^0', { env }));
});

describe.each([false, true])('conversions (in a store: %s)', (inStore) => {
  const converting = situation(`
    put lf one two; printf 'one\\r\\ntwo\\n' >mixed; printf 'one\\n\\0' >binary; put id '$Id$'; put utf é; ln -s lf link
    put big.bin 'version https://git-lfs.github.com/spec/v1' 'oid sha256:00' 'size 1'; put run x; chmod +x run
    save plain; git tag plain
    git switch -q --orphan empty; save empty
  `);
  const attributes = [
    '* text=auto eol=crlf',
    '* text',
    '* -text',
    '* binary',
    '* eol=crlf',
    'id ident',
    'utf working-tree-encoding=UTF-16',
    'utf working-tree-encoding=ISO-8859-1',
    '*.bin filter=lfs diff=lfs -text',
  ];
  const settings = ['autocrlf=true', 'autocrlf=input', 'eol=crlf', 'symlinks=false', 'fileMode=false'];
  converting.each(
    attributes.map((rule) => [
      `$ put .git/info/attributes '${rule}'`,
      'switch -qc new plain',
      'switch -f empty',
      'restore -s plain .',
    ]),
    { inStore },
  );
  converting.each(
    settings.map((it) => [
      `$ git config core.${it.replace('=', ' ')}`,
      'switch -c new plain',
      '$ chmod -x run',
      'checkout',
    ]),
    { inStore },
  );
  base
    .and(
      `git switch -q topic; put .gitattributes 'a eol=crlf'; put far/.gitattributes 'c eol=crlf'; save rules; git switch -q main`,
    )
    .each([['switch topic', 'switch main'], 'checkout topic -- a far', 'checkout topic -- .'], { inStore });
});

describe.each([false, true])('odd names (in a store: %s)', (inStore) => {
  situation(`
    odd() { for name in 'sp ace' 'quo"te' "it's" 'back\\slash' -dash 'é/ü' 😀 ～ a.b a/b a0 "$(printf 'new\\nline')" "$(printf 'tab\\t')" "$(printf 'latin\\351')"; do put "./$name" $1; done; }
    commit plain; odd one; save one; git switch -qc topic; odd two; save two; git switch -q main; git tag plain main~
  `).each(
    [
      ['switch topic', 'checkout plain', 'checkout main .'],
      [
        '$ git read-tree topic; git checkout-index -af',
        'checkout',
        '-c core.quotePath=false checkout',
        'checkout plain',
      ],
    ],
    { inStore },
  );
});
