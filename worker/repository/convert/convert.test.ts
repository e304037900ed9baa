import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runEngine } from '../../../e2e/oracle/engine.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { joinLines } from '../../primitives/text.ts';

const empty = situation();

/** Gives each content each set of attributes, and converts it both ways with git and with the engine. */
async function expectAgreement(
  attributes: string[],
  contents: (string | Buffer)[],
  settings: string[][] = [[]],
  write = ['-w'],
) {
  const repo = empty.fresh();
  fs.writeFileSync(`${repo}/.gitattributes`, joinLines(attributes.map((text, at) => `${at}-* ${text}`)));
  const paths = attributes.flatMap((_, row) =>
    contents.map((content, column) => {
      fs.writeFileSync(`${repo}/${row}-${column}`, content);
      return `${row}-${column}`;
    }),
  );
  const blobs = runGit(repo, ['hash-object', '-w', '--no-filters', ...paths]).stdout.split('\n');
  const stdin = joinLines(paths.map((path, at) => `${blobs[at]} ${path}`));
  for (const setting of settings) {
    for (const line of [
      ['hash-object', ...write, ...paths],
      ['cat-file', '--batch', '--filters'],
    ]) {
      const argv = [...setting.flatMap((it) => ['-c', it]), ...line];
      const [ours, theirs] = [await runEngine(repo, argv, { stdin }), runGit(repo, argv, { stdin })].map(
        (output) => ({
          ...output,
          stderr: output.stderr.replace(/^hint:.*\n/gm, ''),
        }),
      );
      expect(ours, `${line[0]} with ${setting.join(' ')}`).toEqual(theirs);
    }
  }
}

describe('conversions', () => {
  test('line endings, under every mix of attributes and config', () => {
    const kinds = ['', 'text', '-text', 'text=auto', 'crlf', '-crlf', 'crlf=input', 'binary', 'text=other'];
    const contents = [
      '',
      'a\nb\n',
      'a\r\nb\r\n',
      'a\r\nb\nc',
      'a\rb\r\n',
      'a\r\n\0\n',
      'a\r\n\x1a',
      '\x01\x02\n',
      `${'a'.repeat(200)}\x01\r\n`,
      'a\r\r\n',
      '\n',
    ];
    const settings = ['false', 'true', 'input'].flatMap((autocrlf) =>
      ['lf', 'crlf'].map((eol) => [`core.autocrlf=${autocrlf}`, `core.eol=${eol}`]),
    );
    return expectAgreement(
      kinds.flatMap((kind) => [kind, `${kind} eol=lf`, `${kind} eol=crlf`]),
      contents,
      settings,
    );
  });

  test('core.safecrlf refuses what would not come back', async () => {
    const settings = [['core.safecrlf=true'], ['core.safecrlf=false']];
    await expectAgreement(['eol=lf'], ['a\n', 'a\r\n'], settings);
    await expectAgreement(['eol=crlf'], ['a\r\n', 'a\r\nb\n'], settings);
  });

  test('ident', () => {
    const contents = [
      '$Id$\n',
      '$Id: old $ $Id:x$ $Id:$',
      '$Id: two words $',
      '$Id: open\n$',
      '$Id $Id$Id$',
      '$$Id$$',
      '\0$Id$',
      Buffer.from('\xff$Id$', 'latin1'),
    ];
    return expectAgreement(['ident', 'ident eol=crlf', '-ident'], contents);
  });

  test('working-tree-encoding', async () => {
    const names = [
      'UTF-16',
      'utf-16le',
      'UTF-16BE',
      'UTF-16LE-BOM',
      'UTF-32',
      'UTF-32BE',
      'ISO-8859-1',
      'KOI8-R',
      'SHIFT-JIS',
      'UTF-8',
      'nope',
    ];
    const wide = (text: string) => Buffer.from(text, 'utf16le');
    const contents = [
      '',
      'café\n',
      'мир\n',
      'あ\n',
      '😀\n',
      wide('\ufeffa\r\né'),
      wide('a\n'),
      wide('\ufeffa\n').swap16(),
      Buffer.from([0x82, 0xa0, 0x0a]),
    ];
    await expectAgreement(
      names.map((name) => `working-tree-encoding=${name}`),
      contents,
      [[]],
      [],
    );
    await expectAgreement(['working-tree-encoding=UTF-16 eol=crlf'], [wide('\ufeffa\r\n'), wide('no mark')]);
  });

  test('filter programs, in the bin', () =>
    expectAgreement(
      ['filter=up', 'filter=broken', 'filter=unknown'],
      ['aB\n'],
      [
        [
          'filter.up.clean=tr a-z A-Z',
          'filter.up.smudge=cat; echo %f',
          'filter.broken.clean=cat >/dev/null; exit 3',
        ],
      ],
    ));

  describe('with text=auto, a file that was staged with CRLF keeps it', () => {
    situation(
      String.raw`printf 'a\r\n' >old; save one; put .gitattributes '* text=auto'; printf 'b\r\n' | tee old >new`,
    ).each(['add .', '-c core.safecrlf=false add --renormalize .']);
  });
});
