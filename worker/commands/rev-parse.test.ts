import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { resolve } from './rev-parse.ts';

const parse = (...texts: string[]) => texts.map((text) => `rev-parse ${text}`);

const history = situation(`
  commit one a dir/b; git tag -a -m v1 v1; git tag -m outer outer v1 2>/dev/null
  git switch -qc topic; commit 'fix: a thing!' a; commit more c; git switch -q main; commit two d
  tick; git merge -q --no-edit topic; commit three e
  git remote add origin .; git fetch -q origin; git remote set-head origin main; git branch -q -u origin/topic
  git switch -q --detach v1; git switch -q topic; git switch -q main
`);

describe('the names of gitrevisions(7)', () => {
  history.each([
    parse(
      'HEAD @ main heads/main refs/heads/main origin origin/topic v1 FETCH_HEAD ORIG_HEAD main-worktree/HEAD',
    ),
    ['$ git rev-parse --short=4 main; git describe main', 'rev-parse --disambiguate=4b82'],
    parse(
      'HEAD^ HEAD^^2 HEAD~^2~ HEAD~3 HEAD^0 v1^0 v1~0 @~~ HEAD~1^1',
      'HEAD^2',
      'HEAD~9',
      '--verify HEAD^{tree}^',
      'HEAD~99999999999',
    ),
    parse(
      'outer outer^{} outer^{tag} outer^{commit} outer^{tree} outer^{object} HEAD:a^{blob}',
      '--verify HEAD^{tag}',
      '--verify v1^{blob}',
      'HEAD^{nope}',
    ),
    parse(
      ':/fix ":/^t.o" :/thing! :/!-e HEAD^{/fix:} topic^{/one}~0 HEAD^{/}',
      ':/!!',
      ':/!x',
      'topic^{/three}',
      '":/("',
    ),
    parse(
      'HEAD:a HEAD: HEAD:dir HEAD:dir/ v1:dir/b :a :0:dir/b HEAD^{/one}:a main@{1}:a',
      'HEAD:nope',
      'v1:e',
      'nope:a',
      ':1:a',
      ':nope',
      'HEAD:a/',
    ),
    ['HEAD:./b HEAD:../a :./b HEAD:./', 'HEAD:b', ':b', 'HEAD:../../a'].map(
      (text) => `-C dir rev-parse ${text}`,
    ),
    parse(
      '@{0} @{1} HEAD@{1} main@{2} @@{3} @{-1} @{-2} @{-1}~ @{-1}@{1}',
      'main@{9}',
      '@{-9}',
      '@{-0}',
      'v1@{1}',
      '-q --verify main@{9}',
    ),
    parse(
      'main@{1700000250} "main@{2023-11-14 22:18:30}" main@{now} HEAD@{yesterday} main@{1.year.ago}',
      'main@{2001-01-01T00:00:00}',
      'main@{nonsense}',
    ),
    parse(
      '@{u} main@{UPSTREAM} @{u}~ @{u}@{0}',
      '--symbolic-full-name @{u} @{-1}',
      'topic@{u}',
      'nope@{u}',
      '@{push}',
      'refs/heads/main@{u}',
    ),
    ['current', 'upstream', 'nothing', 'matching'].map(
      (mode) => `-c push.default=${mode} rev-parse --abbrev-ref @{push}`,
    ),
    parse(
      'topic..main ..topic topic.. topic...main~2 ...topic ^topic HEAD~^@ HEAD~^! HEAD~^- HEAD~^-2',
      '--symbolic v1..topic HEAD~^!',
      'HEAD^-2',
      'topic..nope',
    ),
    [
      '$ git tag topic v1; git branch $(git rev-parse v1^0) 2>/dev/null',
      ...parse(
        'topic heads/topic',
        '--abbrev-ref topic heads/topic',
        '--abbrev-ref=loose tags/topic',
        '--abbrev-ref=strict tags/topic',
      ),
      '-c core.warnAmbiguousRefs=false rev-parse topic',
    ],
    [
      '$ git merge -q --squash v1; git checkout -q v1; commit other a; git merge topic >/dev/null || :',
      ...parse(':1:a :2:a :3:a MERGE_HEAD', ':a', '@{u}'),
    ],
  ]);

  test('short ids and the output of describe', async () => {
    // These two blobs' ids share their first four digits.
    const colliding = history.and('for n in 195 389; do echo $n | git hash-object -w --stdin; done');
    const head = repositoryIn(colliding.fresh()).refs.resolve('HEAD') ?? '';
    await colliding.agrees(
      parse(
        `${head.slice(0, 4)} ${head.toUpperCase()} v1-5-g${head.slice(0, 7)}`,
        head.slice(0, 3),
        '6bb2',
        '6bb2f9',
        '--disambiguate=6bb2',
        '--short=4 6bb2f9',
      ),
    );
  });

  test('the typed call says what kind of object and which ref is meant', () => {
    const repo = repositoryIn(history.fresh());
    expect(resolve(repo, { revision: '@{u}' })).toEqual({
      oid: repo.refs.resolve('refs/heads/topic'),
      type: 'commit',
      ref: 'refs/remotes/origin/topic',
    });
    expect(resolve(repo, { revision: 'v1:a' })).toMatchObject({ type: 'blob', ref: undefined });
    expect(resolve(repo, { revision: 'nope' })).toBeUndefined();
    expect(resolve(repo, { revision: `:/${'}^'.repeat(50_000)}` })).toBeUndefined();
  });
});

describe('rev-parse', () => {
  history.each([
    parse(
      '--verify HEAD',
      '--verify nope',
      '-q --verify nope',
      '--verify HEAD v1',
      '--verify',
      '--verify --default v1',
      '--verify ^HEAD',
      '--verify --end-of-options HEAD',
      'HEAD --verify',
      '--short HEAD',
      '--short=2 v1',
    ),
    parse(
      '--abbrev-ref HEAD origin HEAD~',
      '--symbolic-full-name HEAD v1 HEAD~',
      '--not HEAD ^v1',
      '--sq HEAD -- "it\'s"',
      '--sq-quote a "b c"',
      '--default v1 a',
    ),
    parse(
      '--symbolic --all',
      '--symbolic --branches --tags=v* --remotes=origin',
      '--symbolic --exclude=m* --branches --branches',
      '--symbolic --glob=heads --glob=refs/t*',
      '--abbrev-ref --exclude=refs/r* --all',
    ),
    parse(
      'HEAD a dir/b',
      'a nope',
      'a HEAD',
      'nope --',
      'HEAD -- nope',
      '--foo --max-count=1 HEAD a',
      '--revs-only --foo --max-count=1 HEAD a',
      '--no-revs --foo -3 HEAD a',
      '--flags --foo a',
      '--no-flags --foo a',
    ),
    parse(
      '--since=2020-01-01T00:00:00 --until=@1600000000',
      '--resolve-git-dir .git',
      '--resolve-git-dir dir',
      '--show-object-format',
    ),
  ]);

  const places =
    '--git-dir --absolute-git-dir --git-common-dir --git-path HEAD --git-path refs/heads --git-path logs/HEAD --git-path info/sparse-checkout --show-prefix --show-cdup --is-inside-git-dir --is-inside-work-tree --is-bare-repository --is-shallow-repository --show-superproject-working-tree --show-toplevel';
  history
    .and(
      'git worktree add -q ../w; git clone -q --bare . ../bare; git submodule -q add "$PWD/../bare" dir/sub',
    )
    .each([
      ...['.', 'dir', '.git', '.git/refs', '../w/dir', '../bare', 'dir/sub', '..'].map(
        (directory) => `-C ${directory} rev-parse ${places}`,
      ),
      `-C dir rev-parse --path-format=relative ${places} --path-format=absolute ${places}`,
      `-C .. --git-dir=repo/.git --work-tree=repo rev-parse ${places}`,
      '-c core.hooksPath=elsewhere rev-parse --git-path hooks/x',
    ]);
});
