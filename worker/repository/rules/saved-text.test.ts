import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runEngine } from '../../../e2e/oracle/engine.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

/** Each file that people edit, with a line whose outcome hangs on its first and its last line. */
const FILES = [
  { path: '.gitignore', text: 'first\nlast\n', line: 'check-ignore -v first last' },
  { path: '.gitattributes', text: 'first a\nlast b=c\n', line: 'check-attr -a first last' },
  { path: '.gitmodules', text: '[submodule "s"]\npath = sub\nurl = /somewhere\n', line: 'submodule init' },
  { path: '.git/included', text: '[a]\nb = c\n', line: 'config a.b' },
  {
    path: '.git/info/sparse-checkout',
    text: '/a\n/b\n',
    line: '-c core.sparseCheckout sparse-checkout reapply',
  },
  { path: 'list', text: 'a\nb\n', line: 'rm --cached --pathspec-from-file=list' },
];

const SAVINGS: Record<string, (text: string) => string> = {
  'a byte order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'blank lines': (text) => text.replaceAll('\n', '\n\n'),
  'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
  'no final newline': (text) => text.trimEnd(),
};

const project = situation(`
  commit one a b c; git config include.path included
  mkdir sub; git update-index --add --cacheinfo 160000,${'1'.repeat(40)},sub; git commit -qm sub
`);

describe.each(FILES)('$path', ({ path, text, line }) => {
  test.each(Object.entries(SAVINGS))('with %s is read as git reads it', (_name, save) =>
    project.agrees([`$ printf %s "$TEXT" >${path}`, line], { env: { TEXT: save(text) }, refresh: true }),
  );

  test('in UTF-16, with or without its mark, is named as such', async () => {
    for (const bytes of [Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      const repo = project.fresh();
      fs.writeFileSync(`${repo}/${path}`, bytes);
      expect((await runEngine(repo, line.split(' '))).stderr).toContain('saved as UTF-16');
    }
  });
});

test('rules whose lines end in CR alone are named as such', async () => {
  const repo = project.fresh();
  fs.writeFileSync(`${repo}/.gitignore`, 'first\rlast\r');
  expect((await runEngine(repo, ['check-ignore', 'last'])).stderr).toContain('ends its lines with CR alone');
});
