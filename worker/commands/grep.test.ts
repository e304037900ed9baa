import { describe, expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { downloadsDuring, filtering } from '../../e2e/partial.ts';
import { served } from '../../e2e/served.ts';
import { Random } from '../../e2e/random/random.ts';

const project = situation(`
  put a 'one foo' two three four 'foo_bar foo' 'Foo (x)' 'a+b a*b' '' '-dash' last
  put dir/é foo 'bar 12'; put dir/sub/deep 'foo bar'; put none nothing; printf 'foo\\r\\nend foo' >crlf
  printf 'foo\\0\\nfoo\\n' >binary; put marked foo; put .gitattributes 'marked -diff'; put .gitignore '*.log'
  put gone foo; ln -s foo link; put kept.log foo; git add -f kept.log; save one
  put none 'staged foo'; git add none; put none 'edited foo'; rm gone; put new foo; put x.log foo; put ../patterns two '' last
`);

const lines = (...all: string[]) => [all.map((line) => `grep ${line}`)];

describe('where it searches', () => {
  project.each(lines('foo', '--cached foo', '--untracked foo', '--untracked --no-exclude-standard -l foo'));
  project.each(
    lines('foo HEAD', 'foo HEAD:dir HEAD:a', 'foo dir', 'foo HEAD -- "*é" a', 'foo -- :!dir', '-- -dash'),
  );
  project.each(
    lines('--max-depth 0 foo', '--max-depth 0 foo dir', '--max-depth=1 foo HEAD', '--no-recursive foo'),
  );
  project.each(lines('foo', 'foo HEAD', '--full-name foo', 'foo ..', '--untracked foo ..'), { cwd: 'dir' });
  project
    .and(
      'save two; git switch -qc other HEAD~; put none other; save other; git merge main >/dev/null || true',
    )
    .each(lines('-n -e foo -e other none', '--cached foo'));
});

describe('what it prints', () => {
  project.each(
    lines('-n --column foo', '-c foo', '-l foo', '-L bar', '-h foo', '-q foo', '-q absent', '-on "fo*"'),
  );
  project.each(lines('-I foo', '-a foo', '-zn foo', '-zl foo', '-zc foo', '-m1 foo', '-vc foo', '-hc foo'));
  project.each(
    lines('-I -1 foo', '-I -nA1 foo', '-I -C3 -B1 foo', '-I --heading --break -n -A1 foo', '-m1 -A4 foo a'),
  );
  project.each(
    lines('--color -In -A1 -e foo -e bar', '--color -c foo', '--color -l foo', '--color -v -1 foo a'),
  );
});

describe('the function that a line is in', () => {
  const code = situation(`
    put a.c '#include <x>' '' 'int f()' '{' ' hit;' ' b;' '' ' hit;' '}' 'int e();' 'int g()' ' hit' 'int h() hit' ' d' ' hit'
    put b.py ' hit' 'class A:' '  def b():' '    x' '    hit'; put c.own 'one' ' 1:' ' hit'
    put .gitattributes '*.py diff=python' '*.own diff=own'; git config diff.own.xfuncname '^ [0-9]:'; save one
  `);
  code.each(
    lines('-p hit', '-pn -C1 hit', '-pn -B2 hit', '-pn -A3 hit', '-pn -A1 -B3 hit', '-pv hit', '-po hit'),
  );
  code.each(lines('-p --color --column hit HEAD', '-pn --heading --break hit', '-pc hit', '-pz -m2 hit'));
  code.each(
    lines('-W hit', '-Wn --color b', '-Wn -m1 hit HEAD', '-Wn --heading --break x', '-Wc hit', '-Wv hit'),
  );

  test('-W prints what git prints of random functions', () => {
    const random = new Random(4);
    const line = () => random.pick(['f()', 'f() x', '', '', ' ', ' a', ' a', ' x', '// a', '// x', '}']);
    const script = [...'abcdefghijkl'].map(
      (path) => `put ${path} '${random.times(1, 25, line).join("' '")}'`,
    );
    const contexts = ['', '-A1', '-B1', '-B3', '-C2', '-p', '-m1', '-m2 -A2'];
    return situation(`${script.join('\n')}; save one`).agrees(contexts.map((it) => `grep -Wn ${it} x`));
  });
});

describe('patterns', () => {
  situation(`put names 'Ondřej Čertík' 'ÉCOLE été' '漢字 кот_1' '1 — 2'; save one`).each(
    lines(
      ...['\\w', '\\W', ...['alpha', 'alnum', 'upper', 'graph', 'print'].map((name) => `[[:${name}:]]`)].map(
        (set) => `-oE '${set}+'`,
      ),
      "-oE '[^[:alpha:] ]+'",
      "-oE '[[:lower:]]+k'",
    ),
    { env: { LC_ALL: 'C.UTF-8' } },
  );
  project.each(lines('-iw foo', '-F a*b', 'a+b', '-E "a+b|t(wo|h)"', "'t\\(wo\\|h\\)'", 'foo$', '""', '*b'));
  project.each(
    lines("-P '\\d+?'", "'\\<foo\\>'", "'[[:digit:]]\\{2\\}'", '-f ../patterns', '(x)', '-oE "f|foo|fo"'),
  );
  project.each(
    lines('-e foo --and -e bar', '-e foo --and --not ( -e bar --or -e one )', '--all-match -e foo -e two'),
  );
  test('an empty line is found, but not the one that git sees after the last newline', async () => {
    const { git, engine } = await project.compare(['grep -n ^$ a']);
    expect(git.outputs[0]?.stdout).toBe('a:8:\na:11:\n');
    expect(engine.outputs[0]?.stdout).toBe('a:8:\n');
  });
  project.each(
    lines('-L --all-match -e foo -e two', '-vL --all-match -e foo -e bar', '-L --all-match -e two'),
  );
  project.each([['-c grep.patternType=extended -c grep.lineNumber grep "two|last"']]);
  project.each(
    lines('', '-e a --and', '( -e a', '--not', '-e a )', '--and -e a', 'a zz', 'a zz --', '--cached a HEAD'),
  );
  project.each(lines("'\\('", '-E "a{2"', '-e [', "'a\\'"), { ownWords: ['stderr'] });
});

test.each([1, 2, 3])('random searches of random files print what git prints, seed %i', (seed) => {
  const random = new Random(seed);
  const line = () => random.times(0, 8, () => random.pick([...'aabbAc  _.*(1'])).join('');
  const script = ['a', 'b', 'd/c'].map((path) => `put ${path} '${random.times(1, 12, line).join("' '")}'`);
  const atom = (mark: string): string =>
    random.weighted(
      [8, () => random.pick([...'abc .', '[ab]', '[^a]', '[[:upper:]]', '\\.', '\\*', '\\w'])],
      [1, () => `${mark}(${sequence(mark)}${mark}|${sequence(mark)}${mark})`],
    );
  const repeat = (mark: string) =>
    random.pick(['', '', '', '', '*', `${mark}+`, `${mark}?`, `${mark}{1,2${mark}}`]);
  const sequence = (mark: string) => random.times(1, 3, () => atom(mark) + repeat(mark)).join('');
  const steps = random.times(40, 40, () => {
    const kind = random.pick(['-G', '-E', '-P', '-F']);
    const pattern = () => [
      '-e',
      [...random.maybe(0.15, '^'), sequence(kind === '-G' ? '\\' : ''), ...random.maybe(0.15, '$')].join(''),
    ];
    return [
      'grep',
      kind,
      ...['-i', '-v', '-n', '-A1', '-B2', '-m2', '-p'].flatMap((option) => random.maybe(0.2, option)),
      ...random.maybe(0.4, random.pick(['-w', '--color', '-c', '-l', '-L', '--heading', '--break'])),
      ...pattern(),
      ...random.maybe(
        0.3,
        ...random.pick([[], ['--and'], ['--and', '--not'], ['--all-match']]),
        ...pattern(),
      ),
      ...random.maybe(0.2, 'HEAD'),
    ];
  });
  return situation(`${script.join('\n')}; save one`).agrees(steps);
});

describe('the typed call', () => {
  const plain = situation(`put a 'é foo foo' next 'foo bar'; put b foo; save one`);

  test('gives ranges and context, and streams the same files', async () => {
    const { repo } = await imported(plain.fresh());
    const heard: unknown[] = [];
    const onMatches = (files: readonly unknown[]) => heard.push(...files);
    const { files } = await repo.grep({ patterns: ['fo*'], not: ['bar'], after: 1, onMatches });
    expect(files.map(({ path }) => path)).toEqual(['a', 'b']);
    expect(files[0]?.lines).toEqual([
      {
        number: 1,
        text: 'é foo foo',
        isContext: false,
        ranges: [
          { start: 2, end: 5 },
          { start: 6, end: 9 },
        ],
      },
      { number: 2, text: 'next', isContext: true, ranges: [] },
    ]);
    expect(heard).toEqual(files);
    expect(await repo.grep({ patterns: ['foo'], limit: 1 })).toMatchObject({
      files: [{ count: 1 }],
      reachedLimit: true,
    });
    await expect(repo.grep({ patterns: ['\\(o\\)\\1'] })).rejects.toMatchObject({ code: 'unsupported' });
  });

  test('quotes a bad pattern only as it was given', async () => {
    const { repo } = await imported(plain.fresh());
    await expect(repo.grep({ patterns: ['foo('], kind: 'extended', ignoreCase: true })).rejects.toMatchObject(
      {
        message: "'foo(': missing closing )",
      },
    );
  });

  test('downloads in one request what a lazy clone lacks of the files that it searches', async () => {
    const { git, url, dir, server } = await served({ from: filtering });
    const repo = await git.clone({ url, dir, lazy: true });
    for (const scope of [{ paths: ['src/f1*'] }, { revisions: ['HEAD'] }]) {
      const heard: unknown[] = [];
      const search = async () => {
        const { files } = await repo.grep({
          patterns: ['first'],
          ...scope,
          onMatches: (some) => heard.push(...some),
        });
        expect(heard).toEqual(files);
      };
      expect(await downloadsDuring(server, search)).toBe(1);
      expect(heard.length).toBeGreaterThan(10);
    }
  });

  test('ends on a pattern that backtracking would never finish', async () => {
    const { repo, write } = await imported(plain.fresh());
    await write('b', 'a'.repeat(5000));
    expect((await repo.grep({ patterns: ['^(a*)*[bc]$'], kind: 'perl' })).files).toEqual([]);
  });

  test('keeps no text that is out of date, or that an earlier search had no use for', async () => {
    const { repo, write, out } = await imported(plain.fresh());
    await write('text', 'needle\n');
    await write('binary', 'needle\0');
    for (const line of ['add .', 'commit -qm more', 'rm -q text binary', 'reset -q --hard']) await out(line);
    const found = async (options = {}) =>
      (await repo.grep({ patterns: ['needle'], ...options })).files.map(({ path }) => path);
    expect(await found({ binary: 'skip' })).toEqual(['text']);
    expect(await found()).toEqual(['binary', 'text']);
    expect(await found({ binary: 'skip' })).toEqual(['text']);
    await write('text', 'hay\n');
    expect(await found()).toEqual(['binary']);
    expect(await found({ staged: true })).toEqual(['binary', 'text']);
  });

  test('is aborted in the middle of a file, after its first matches have come', async () => {
    const { repo, write } = await imported(plain.fresh());
    // Each match here takes a look at all the rest of the line.
    await write('b', 'o'.repeat(1_000_000));
    const controller = new AbortController();
    const { signal } = controller;
    const search = repo.grep({
      patterns: ['o.*x|o'],
      kind: 'extended',
      signal,
      onMatches: () => controller.abort(),
    });
    await expect(search).rejects.toMatchObject({ code: 'aborted' });
    expect((await repo.head()).branch).toBe('main');
  });
});
