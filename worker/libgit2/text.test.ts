import * as fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runGit, sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { Fingerprint } from '../diff/similarity.ts';
import type { Hunk } from './hunks.ts';
import { loadLibgit2, type DiffOptions } from './libgit2.ts';
import type { TextMerge } from './merge-text.ts';

const libgit2 = await loadLibgit2({ outside: (_question, answer) => answer() });
const CASES = Number(process.env.TEXT_CASES ?? 120);
const LINES = [
  '\n',
  '\n',
  '}\n',
  '  }\n',
  'a\n',
  'b\n',
  ' b \n',
  'b\r\n',
  '  if (x) {\n',
  '    y;\n',
  '\ty;\n',
].concat(['function f() {\n', `_${'é'.repeat(50)}\n`, 'caf\udce9\n', '=======\n', '<<<<<<< ours\n']);

/** A text, and some versions of it with lines replaced, perhaps without the last newline. */
function families(versions: number, seed: number) {
  const lines = (maxLength: number) => fc.array(fc.constantFrom(...LINES), { maxLength, size: 'max' });
  const splices = fc.array(fc.tuple(fc.nat(40), fc.nat(3), lines(4)), { maxLength: 4 });
  const family = fc.tuple(
    lines(40),
    fc.array(fc.tuple(splices, fc.nat(9)), { minLength: versions, maxLength: versions }),
  );
  return fc.sample(family, { seed, numRuns: CASES }).map(([base, changes]) => [
    encodeText(base.join('')),
    ...changes.map(([edits, ending]) => {
      const text = edits
        .reduce((all, [at, count, added]) => all.toSpliced(at, count, ...added), base)
        .join('');
      return encodeText(ending === 5 ? text.slice(0, -1) : text);
    }),
  ]);
}

function writeSide(directory: string, texts: Uint8Array[], prefix = '') {
  fs.mkdirSync(directory, { recursive: true });
  texts.forEach((text, i) => fs.writeFileSync(`${directory}/${prefix}${i}`, text));
}

function format(hunks: Hunk[]) {
  const range = (start: number, count: number) => (count === 1 ? start : `${start},${count}`);
  return hunks
    .flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldCount)} +${range(hunk.newStart, hunk.newCount)} @@`,
      hunk.heading ? ` ${hunk.heading}\n` : '\n',
      ...hunk.lines.map(
        ({ kind, text }) => kind + text + (text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'),
      ),
    ])
    .join('');
}

describe('hunks are those of git diff', () => {
  const pairs = families(1, 1).map(([before, after]) => ({ before, after }));
  const directory = temporaryDirectory();
  writeSide(
    `${directory}/a`,
    pairs.map((pair) => pair.before),
  );
  writeSide(
    `${directory}/b`,
    pairs.map((pair) => pair.after),
  );

  test.each<[string, DiffOptions]>([
    ['-U3', {}],
    ['-U0', { context: 0 }],
    ['-U1 --inter-hunk-context=3', { context: 1, interHunkContext: 3 }],
    ['--no-indent-heuristic', { indentHeuristic: false }],
    ['--minimal', { algorithm: 'minimal' }],
    ['--patience', { algorithm: 'patience' }],
    ['--histogram', { algorithm: 'histogram' }],
    ['-w', { ignoreWhitespace: 'all' }],
    ['-b', { ignoreWhitespace: 'change' }],
    ['--ignore-space-at-eol', { ignoreWhitespace: 'at-eol' }],
    ['--ignore-cr-at-eol', { ignoreWhitespace: 'cr-at-eol' }],
    ['--ignore-blank-lines', { ignoreBlankLines: true }],
  ])('%s', (flags, options) => {
    const expected = pairs.map(() => '');
    const { stdout } = runGit(directory, ['diff', '--no-index', ...flags.split(' '), 'a', 'b']);
    for (const patch of stdout.split('diff --git a/a/').slice(1)) {
      expected[parseInt(patch)] = /\n(@@[^]*)/.exec(patch)?.[1] ?? '';
    }
    expect(expected.filter(Boolean).length).toBeGreaterThan(CASES / 2);
    expect(libgit2.diff(pairs, options).map(format)).toEqual(expected);
  });
});

describe('merged texts', () => {
  const empty = new Uint8Array();
  const [one, two] = ['one\n', 'two\n'].map(encodeText);
  const triples = [[empty, one, two], [one, empty, two], [one, two, empty], ...families(2, 2)];
  const directory = temporaryDirectory();
  sh(directory, 'git init -q');
  const [base] = ['base', 'ours', 'theirs'].map((branch, side) => {
    sh(directory, side === 0 ? 'git switch -qc base' : `git switch -qc ${branch} base`);
    writeSide(
      directory,
      triples.map((triple) => triple[side]),
    );
    return sh(directory, `save ${branch}; git rev-parse --short HEAD`).trim();
  });

  function expectFiles(options: Partial<TextMerge>, labels: TextMerge['labels']) {
    const merges = triples.map(([base, ours, theirs]) => ({ base, ours, theirs, labels, ...options }));
    const files = triples.map((_, i) => decodeText(fs.readFileSync(`${directory}/${i}`)));
    expect(
      libgit2.mergeTexts(merges).map(({ bytes, conflicted }) => [decodeText(bytes), conflicted]),
    ).toEqual(files.map((text) => [text, text.includes('> theirs')]));
  }

  test.each<[string, Partial<TextMerge>]>([
    ['merge', {}],
    ['-c merge.conflictStyle=diff3 merge', { style: 'diff3' }],
    ['-c merge.conflictStyle=zdiff3 merge', { style: 'zdiff3' }],
    ['merge -Xours', { favor: 'ours' }],
    ['merge -Xtheirs', { favor: 'theirs' }],
    ['merge -Xignore-space-change', { ignoreWhitespace: 'change' }],
  ])('are those of git %s', (line, options) => {
    sh(directory, `git checkout -qf --detach ours; git ${line} --no-commit theirs || true`);
    expectFiles({ algorithm: 'histogram', ...options }, { base, ours: 'HEAD', theirs: 'theirs' });
  });

  test('are those of git checkout -m, with any marker size', () => {
    sh(directory, `git checkout -qf --detach ours; put .git/info/attributes '* conflict-marker-size=12'`);
    sh(directory, 'git merge -s recursive --no-commit theirs || git checkout --conflict=diff3 .');
    expectFiles({ style: 'diff3', markerSize: 12 }, { base: 'base', ours: 'ours', theirs: 'theirs' });
  });

  test('can keep both sides, and leave binary files alone', () => {
    const labels = { base: '', ours: '', theirs: '' };
    const [union, binary] = libgit2.mergeTexts([
      { base: empty, ours: one, theirs: two, labels, favor: 'union' },
      { base: empty, ours: one, theirs: Uint8Array.of(0), labels },
    ]);
    expect(union).toEqual({ bytes: encodeText('one\ntwo\n'), conflicted: false, binary: false });
    expect(binary).toEqual({ bytes: one, conflicted: true, binary: true });
  });
});

test("similarity is git's", () => {
  const pairs = families(1, 3).filter(([before, after]) => Buffer.compare(before, after) !== 0);
  const directory = temporaryDirectory();
  sh(directory, 'git init -q');
  writeSide(
    directory,
    pairs.map(([before]) => before),
    'a',
  );
  writeSide(
    directory,
    pairs.map(([, after]) => after),
    'b',
  );
  const trees = sh(directory, 'git hash-object -w ' + pairs.map((_, i) => `a${i} b${i}`).join(' '))
    .trim()
    .split('\n')
    .map((oid, i) => `100644 blob ${oid}\t${i % 2}\n`);
  const ids = runGit(directory, ['mktree', '--batch'], { stdin: trees.join('\n') }).stdout;
  const stdin = ids.replace(/(\w+)\n(\w+)\n/g, '$1 $2\n');
  const { stdout } = runGit(directory, ['diff-tree', '--stdin', '-M1%', '--name-status'], { stdin });
  const expected = stdout
    .split(/^\w{40} \w{40}\n/m)
    .slice(1)
    .map((text) => Number(/^R(\d+)/.exec(text)?.[1] ?? 0));
  expect(pairs.map(([a, b]) => Math.floor(new Fingerprint(a).similarity(new Fingerprint(b))))).toEqual(
    expected,
  );
});
