import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { decodeText } from '../primitives/text.ts';
import { listTree } from './ls-tree.ts';
import { readFile } from './read-file.ts';

const ZERO = '0'.repeat(40);
const MISSING = '1'.repeat(40);
const of =
  (command: string) =>
  (...texts: string[]) =>
    texts.map((text) => `${command} ${text}`);

// left and right each merged the other, so they have two merge bases.
const history = situation(String.raw`
  put .gitattributes '*.crlf eol=crlf'; ln -s a link; put run x; chmod +x run; commit one a dir/b dir/sub/c dir.txt "é\"" x.crlf
  git tag -a -m v1 v1; git tag light
  git switch -qc left; commit l; git switch -qc right main; commit r
  git merge -q --no-edit left; git switch -q left; git merge -q --no-edit right~; git switch -q main
  git update-index --add --cacheinfo 160000,${MISSING},mod; mkdir mod; git commit -qm two; git repack -qd
`);

describe('objects', () => {
  const tree = of('ls-tree');
  const cat = of('cat-file');
  const hash = of('hash-object');
  history.each([
    tree(
      'HEAD',
      '-r HEAD',
      '-rt HEAD',
      '-d HEAD',
      '-rd HEAD',
      '-lz v1',
      '--abbrev HEAD:dir',
      '--name-only HEAD',
      '--object-only --abbrev=5 HEAD',
    ),
    tree(
      'HEAD dir',
      'HEAD dir/',
      '-r HEAD dir',
      'HEAD dir/sub/c a nope',
      '-t HEAD dir/sub/c',
      'HEAD a/ mod/',
      'HEAD "*"',
      'HEAD dir dir/sub/',
    ),
    tree(
      '--format="%(path)%x09%(objectsize)%%%n%(objectmode)" HEAD',
      '--format="%(x)" HEAD',
      '-l --name-only HEAD',
      '-l --format=x HEAD',
      'nope',
      'HEAD:a',
      'HEAD :!a',
      '',
    ),
    of('-C dir ls-tree')(
      'HEAD',
      '-rt HEAD',
      'HEAD ..',
      '--full-name HEAD',
      '--full-tree HEAD',
      'HEAD ../a sub/',
      '--full-tree HEAD ../a',
    ),
    cat(
      '-t v1',
      '-s HEAD:a',
      '-p HEAD',
      '-p v1',
      '-p HEAD:',
      '-p :link',
      'commit v1',
      'tree v1',
      '-e HEAD',
      `-e ${MISSING}`,
      '--filters HEAD:x.crlf',
      '--filters --path=y.crlf :a',
    ),
    cat(
      '-t nope',
      '-p HEAD:nope',
      `-t ${MISSING}`,
      `-p ${MISSING}`,
      'blob HEAD',
      'x HEAD',
      '-t',
      '-t -s HEAD',
      'HEAD',
      '--batch HEAD',
      '--batch -t',
      '--buffer -t HEAD',
      '--filters HEAD',
    ),
    cat('--batch-all-objects --batch-check'),
    [
      '$ printf "a\\r\\n" >new.crlf; git cat-file commit HEAD >c',
      ...hash(
        'a new.crlf',
        '--no-filters new.crlf',
        '--path=a new.crlf',
        '-t commit c',
        '-t tag a',
        '--literally -t tag a',
        'nope',
        'dir',
        '-t x a',
      ),
      '-C .. hash-object repo/new.crlf',
    ],
    ['$ put new stored', 'hash-object -w new', '$ git cat-file -p $(git hash-object new)'],
  ]);
  history.each([cat('--batch', '--batch-check', '--batch-check="%(objecttype) <%(rest)>"')], {
    stdin: 'HEAD:a\nnope\nv1 and more\n\n',
  });
  history.each(
    [
      [
        "$ put .git/info/attributes '* diff=up'; git config diff.up.textconv 'tr a-z A-Z <'",
        ...cat('--textconv :a', '--textconv :link'),
      ],
    ],
    { needs: 'processes' },
  );
  history.each([cat('--batch-command --buffer', '--batch-command')], {
    stdin: 'info HEAD\ncontents HEAD:a\nflush\n',
  });
  history.each([hash('--stdin a', '--stdin-paths', '--stdin --stdin-paths')], { stdin: 'a\n"dir/\\142"\n' });
});

describe('merge-base', () => {
  history.each([
    of('merge-base')(
      'main left',
      '--all left right',
      'main left right',
      '--octopus -a left right left~',
      '--independent v1 left left~ main',
      '--is-ancestor v1 main',
      '--is-ancestor main v1',
    ),
    of('merge-base')(
      'main',
      'main nope',
      'main HEAD:a',
      '--is-ancestor a b c',
      '-a --independent main',
      '--octopus --independent',
      '--fork-point nope',
    ),
    [
      '$ git branch -f right v1; git branch fork right@{1}',
      ...of('merge-base --fork-point')('right fork', 'right', 'light left'),
    ],
  ]);
});

describe('refs', () => {
  const update = of('update-ref');
  const symbolic = of('symbolic-ref');
  const show = of('show-ref');
  history.each([
    update(
      'refs/heads/new v1^0',
      '-m "a  reason" HEAD left main',
      `--create-reflog refs/x v1 ${ZERO}`,
      'refs/y HEAD ""',
      '--no-deref HEAD right',
      'ORIG_HEAD v1',
    ),
    update(
      '-d refs/heads/left',
      '-d refs/tags/v1 v1',
      '-d refs/nope',
      `refs/tags/light ${ZERO}`,
      '-m gone -d HEAD',
    ),
    update(
      'refs/x nope',
      'refs/x HEAD nope',
      'refs/x HEAD HEAD',
      `HEAD left ${ZERO}`,
      'refs/heads/main left right',
      '-d refs/heads/main left',
      'refs/heads/x HEAD:a',
      `refs/x ${MISSING}`,
      'a..b HEAD',
      '-d config',
      '-d refs/../config',
      'refs/heads/main/x HEAD',
      'refs/x',
    ),
    symbolic(
      'HEAD',
      '--short HEAD',
      'refs/a refs/heads/left',
      '-m why HEAD refs/a',
      'HEAD',
      '--no-recurse HEAD',
      'HEAD refs/heads/right',
      '-d refs/a',
    ),
    symbolic(
      'refs/heads/main',
      '-q refs/heads/main',
      'HEAD main',
      'HEAD refs/a..b',
      '-d HEAD',
      '-d refs/heads/main',
      'a..b',
      '',
    ),
    show(
      '',
      '--head --heads',
      '--tags -d',
      '-s',
      '--hash=8 -d v1',
      '--abbrev heads/main ain',
      '-q nope',
      '--verify HEAD refs/tags/v1',
      '--verify main',
      '--verify -q main',
      '--verify',
    ),
    of('check-ref-format')(
      'a/b',
      'a',
      '--allow-onelevel a',
      'a/b.lock',
      'a/.b',
      'a/@{b',
      '"a/*"',
      '--refspec-pattern "a/*b"',
      '--normalize //a//b',
      '--branch @{-1}',
      '--branch -x',
      '--branch HEAD',
    ),
    [
      'pack-refs',
      '$ cat .git/packed-refs; find .git/refs | sort',
      'pack-refs --all --no-prune',
      '$ cat .git/packed-refs; find .git/refs | sort',
    ],
  ]);
  history.each(['show-ref --exclude-existing=refs/h'], {
    stdin: 'x refs/heads/main\nx refs/heads/new^{}\nrefs/tags/new\nrefs/h..\n',
  });

  test.each([
    'create refs/a HEAD\nupdate "refs/heads/left" right left\ndelete refs/tags/v1\nverify refs/nope\noption no-deref\nupdate HEAD left\n',
    'create refs/a HEAD\nverify refs/heads/left right\n',
    'start\ncreate refs/a HEAD\nprepare\ncommit\nstart\ncreate refs/b HEAD\nabort\nstart\ncreate refs/c HEAD\n',
    'start\ncreate refs/heads/main HEAD\ncommit\n',
    'create refs/a HEAD\ndelete refs/a\n',
    'update HEAD left\nupdate refs/heads/main right\n',
    'create refs/a HEAD\ncreate refs/a/b HEAD\n',
    'create refs/a HEAD extra\n',
    'update refs/a nope\n',
    'nope\n',
    'update refs/a\0HEAD\0\0delete refs/heads/left\0left\0',
    'update refs/a\0HEAD\0',
  ])('update-ref --stdin: %j', (stdin) =>
    history.agrees(`update-ref --stdin${stdin.includes('\0') ? ' -z' : ''}`, { stdin }),
  );
});

describe('reading without a checkout', () => {
  test('a file comes from any revision or side of a conflict', () => {
    const repo = repositoryIn(
      history
        .and(
          'git switch -qc other; commit theirs a; git switch -q main; commit ours a; git merge -q other || :',
        )
        .fresh(),
    );
    const text = (options: Parameters<typeof readFile>[1]) => {
      const file = readFile(repo, options);
      return file && decodeText(file.bytes);
    };
    const stages = ['base', 'ours', 'theirs', 'staged'] as const;
    expect(stages.map((stage) => text({ path: 'a', stage }))).toEqual([
      'one\n',
      'ours\n',
      'theirs\n',
      undefined,
    ]);
    expect(text({ path: 'x.crlf', revision: 'v1' })).toBe('one\n');
    expect(text({ path: 'x.crlf', stage: 'staged', convert: true })).toBe('one\r\n');
    expect(text({ path: 'l.txt', revision: 'v1' })).toBeUndefined();
    expect(() => text({ path: 'dir', revision: 'v1' })).toThrow("'dir' is a directory, not a file");
    expect(() => text({ path: 'a', revision: 'nope' })).toThrow(
      expect.objectContaining({ code: 'unknown-revision' }),
    );

    readFile(repo, { path: 'a', revision: 'v1' })?.bytes.fill(0);
    expect(text({ path: 'a', revision: 'v1' })).toBe('one\n');
  });

  test('a tree is listed with the kind of each entry', () => {
    const repo = repositoryIn(history.fresh());
    const kinds = (options: Parameters<typeof listTree>[1]) =>
      Object.fromEntries(listTree(repo, options).map(({ path, kind }) => [path, kind]));
    expect(kinds({})).toMatchObject({
      a: 'file',
      dir: 'directory',
      link: 'symlink',
      mod: 'submodule',
      run: 'executable',
    });
    expect(kinds({ revision: 'v1', path: 'dir', recursive: true })).toEqual({
      'dir/b': 'file',
      'dir/sub': 'directory',
      'dir/sub/c': 'file',
    });
    expect(() => kinds({ path: 'nope' })).toThrow("path 'nope' does not exist in 'HEAD'");
  });
});
