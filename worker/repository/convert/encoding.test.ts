import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

/** A text for each encoding, and the names that glibc's iconv, and so git, has for it. */
const SAMPLES = {
  'café \u0093': 'ISO-8859-1 ISO_8859-1:1987 ISO88591 latin-1 L1 CP819 8859_1 LATIN5 8859_9 CP920',
  'café “€”': 'CP1252 MS-ANSI windows-1252 CP1254 MS-TURK CP1250 MS-EE WINBALTRIM MAC MACINTOSH',
  Łódź: 'ISO-8859-2 8859_2 CP912 IBM912 LATIN7 L7 BALTIC ISO-IR-179',
  'œ€': 'LATIN-9 LATIN9 ISO-IR-203 ISO_8859-15:1998',
  ŵ: 'LATIN8 ISO-CELTIC ISO_8859-14',
  Привет: 'KOI8R KOI8U KOI8-R CP1251 MS-CYRL CP866 CP915 8859_5 MAC-CYRILLIC MACUK',
  Γειά: 'CP813 MS-GREEK ISO_8859-7:2003',
  שלום: 'CP916 8859_8',
  سلام: 'CP1089 MS-ARAB',
  ไทย: 'CP874 IBM874 TIS620 TIS-620 ISO-IR-166 ISO885911',
  '表示①～\\~': 'CP932 cp932 MS932 SJIS-WIN SJIS-OPEN WINDOWS-31J CSWINDOWS31J EUCJP-MS EUC-JP-MS EUCJP-WIN',
  '表示〜−¢¥‾': 'SJIS Shift_JIS MS_KANJI',
  '表示〜−¢': 'EUCJP EUC-JP UJIS ISO2022JP ISO-2022-JP',
  你好: 'CP936 MS936 WINDOWS-936 GB13000 GBK GB2312 EUC-CN EUCCN CN-GB GB18030 CP950 BIG-5 BIGFIVE BIG5HKSCS',
  안녕: 'CP949 UHC MSCP949 EUCKR EUC-KR',
};

function encoded(text: string, name: string) {
  const { status, stdout } = spawnSync('iconv', ['-f', 'UTF-8', '-t', name.replace('latin-1', 'L1')], {
    input: text,
  });
  expect(status, name).toBe(0);
  return stdout;
}

test('log reads a commit under each name of its encoding, as git does', async () => {
  const top = situation().fresh();
  const commits = Object.entries(SAMPLES).flatMap(([text, names]) =>
    names.split(' ').map((name) => ({ name, bytes: encoded(text, name) })),
  );
  // Git shows these as they are stored.
  commits.push(
    { name: 'no-such', bytes: Buffer.from([0xe9]) },
    { name: 'CP932', bytes: Buffer.from([0x81]) },
  );
  const stdin = Buffer.concat(
    commits.flatMap(({ name, bytes }) => [
      Buffer.from('commit refs/heads/main\ncommitter '),
      bytes.includes('<') ? Buffer.from('Name') : bytes,
      Buffer.from(` <a@b> 1 +0000\nencoding ${name}\ndata ${bytes.length}\n`),
      bytes,
      Buffer.from('\n'),
    ]),
  );
  expect(runGit(top, ['fast-import', '--quiet'], { stdin }).stderr).toBe('');
  fs.rmSync(`${top}/.git/index`, { force: true });
  const { out } = await imported(top);
  const line = 'log --format=%e:%an:%s';
  expect((await out(line)).split('\n')).toEqual(runGit(top, line.split(' ')).stdout.split('\n'));
});

describe('a commit in CP932', () => {
  const japanese = situation(`
    commit base a; git switch -qc topic
    for name in b c; do
      put $name $name; git add $name; tick; printf '表示 %s\\n\\n本文①\\n' $name | iconv -f UTF-8 -t CP932 >.git/message
      GIT_AUTHOR_NAME=$(printf 山田 | iconv -f UTF-8 -t CP932) git -c i18n.commitEncoding=CP932 commit -qF .git/message
    done
    git switch -q main; commit other; git switch -q topic
  `);
  const rewrites = [
    'commit --amend --no-edit',
    'commit --allow-empty -C HEAD~',
    'commit --allow-empty --fixup HEAD',
    ['switch -q main', 'cherry-pick -x topic'],
    ['switch -q main', 'cherry-pick -n topic', 'commit --no-edit'],
    'revert --no-edit HEAD',
    'rebase -q main',
    ['commit -q --allow-empty --fixup HEAD~', 'rebase -i --autosquash main'],
  ];
  japanese.each(['log', 'show', 'log --format=raw', 'shortlog HEAD', 'blame b', 'blame -p b', ...rewrites], {
    inStore: true,
  });

  describe('where new commits are to be in it too', () => {
    japanese
      .and('git config i18n.commitEncoding CP932; git config i18n.logOutputEncoding UTF-8')
      .each(rewrites, { inStore: true });
  });
});
