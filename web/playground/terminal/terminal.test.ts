import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineEditor, splitKeys } from './line-editor.ts';
import { Pager } from './pager.ts';
import { paint } from './paint.ts';

const UP = '\x1b[A';
const DOWN = '\x1b[B';
const LEFT = '\x1b[D';
const HOME = '\x1b[H';

test.each([
  [`ac${LEFT}b`, 'ab|c'],
  [`b${HOME}a\x05c`, 'abc|'],
  ['a👩‍👩‍👧e\u0301\x7f\x7f', 'a|'],
  ['git switch main \x17', 'git switch |'],
  ['one two three\x1bb\x1bb\x0b', 'one |'],
  [`one two${LEFT}\x15`, '|o'],
  [`draft${UP}${UP}${UP}`, 'first|'],
  [`draft${UP}${DOWN}${DOWN}`, 'draft|'],
  ['a\x1b[15~\x07b', 'ab|'],
  ['\x1b[200~a\tb\x1b[Ac\x03\x1b[201~', 'a b[Ac|'],
])('the keys %j leave the line %j', (keys, line) => {
  const editor = new LineEditor(['first', 'second']);
  for (const key of splitKeys(keys)) editor.press(key);
  expect(`${editor.before}|${editor.after}`).toBe(line);
});

test('control characters are spelled out', () => {
  expect(paint('a\x1b[31m\x07\rb\x9b\u202e\udcff\r\n')).toBe('a^[[31m^G^Mb<U+009B><U+202E><FF>\n');
});

test.each([
  ['hint: To go on, run `git rebase --continue`.', 'hint: To go on, run\nhint: `git rebase --continue`.'],
  [
    'hint: Try `git push --set-upstream origin main` now',
    'hint: Try\nhint: `git push --set-upstream origin main`\nhint: now',
  ],
  ['  (use "git restore <file>..." to discard)', '  (use "git restore <file>..."\n  to discard)'],
  ["fatal: it's not here, so use 'git add --all'", "fatal: it's not here, so use\n'git add --all'"],
  ["If you are sure, run 'git branch -D x'.", "If you are sure, run\n'git branch -D x'."],
  ['hint:   git config pull.rebase false  # merge', undefined],
  ['any other line, however long it may be', undefined],
])('advice is broken between words and commands: %s', (line, expected = line) => {
  for (const coloured of [false, true])
    expect(paint(line, coloured, 30).replace(/\x1b\[\d*m/g, '')).toBe(expected);
});

test('nothing but colours gets through, even in coloured output', () => {
  const unit = fc.constantFrom(...'\x1b[];0m2J\x07\r\n\b\x9b\x9dP\\', '\x1b[', 'error:');
  const property = fc.property(fc.string({ unit, maxLength: 30 }), fc.boolean(), (text, coloured) => {
    expect(paint(text, coloured).replace(/\x1b\[[\d;]*m|\n/g, '')).not.toMatch(/\p{Cc}/u);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a report shows its first page at once, takes keys while it grows, and is stopped by q', () => {
  let shown = '';
  const pager = new Pager({ write: (text) => (shown += text), drawLine: () => undefined }, () => 2);
  const short = pager.beginReport();
  pager.write('a\nb\nc\n');
  expect([shown, pager.isHolding]).toEqual(['a\nb\n', false]);
  short.end();
  expect(shown).toBe('a\nb\nc\n');

  shown = '';
  const long = pager.beginReport();
  for (let line = 0; line < 300; line++) pager.write(`${line}\n`);
  expect([shown, pager.isHolding]).toEqual(['0\n1\n', true]);
  for (const key of [' ', '\r', 'q']) pager.press(key);
  pager.write('late\n');
  expect([shown, pager.isHolding, long.signal.aborted]).toEqual(['0\n1\n2\n3\n4\n', false, true]);
});
