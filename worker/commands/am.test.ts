import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { imported } from '../../e2e/oracle/imported.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { comparable, situation } from '../../e2e/oracle/oracle.ts';
import { am } from './am.ts';

/** Git prints its advice to stdout here. Ours is in hints. */
const ADVICE =
  /^(When you have|If you prefer|To restore|To record|If there is nothing|already introduced|You should|You might).*\n/gm;

function each(where, cases, options = {}) {
  for (const steps of cases) {
    test(steps.join(' ; '), async () => {
      const { git, engine } = await where.compare(steps, { refresh: true, ...options });
      const view = ({ outputs, state }) => ({
        outputs: outputs.map((it) => comparable({ ...it, stdout: it.stdout.replace(ADVICE, '') })),
        state,
      });
      expect(view(engine)).toEqual(view(git));
    });
  }
}

const series = situation(`
  seq 20 >a; put d d; commit base x; git switch -qc topic
  put new new; chmod +x x; git add .; git commit -q --author='Zoë Ünal <z@example.com>' -m '[tag] Café' -m 'Body é.'
  sed -i s/^2$/two/ a; rm d; save second
  git mv x y; printf 'a\\0b' >bin; save third
  git format-patch --stdout main >../box; git format-patch -q --cover-letter -o ../out main; git switch -q main
`);
const clashing = series.and('sed -i s/^2$/ours/ a; save ours');
const RESOLVE = '$ put a resolved; git add a';

describe('a series that applies', () => {
  each(series, [
    ['am ../box'],
    ['am -s -q --keep-non-patch --committer-date-is-author-date ../box'],
    ['am -k --exclude=new ../out/0001-tag-Caf.patch'],
    ['am ../out/0000-cover-letter.patch ../box', 'am --skip'],
    ['am --empty=drop ../out/0000-cover-letter.patch'],
    ['am ../out/0000-cover-letter.patch', 'am --continue'],
    ['am ../box', 'am -3 ../out/0002-second.patch'],
    ['$ sed -i s/^5$/five/ a; save near', 'am -3 ../box'],
    ["$ sed -i 's/$/\\r/' ../box", 'am ../box'],
    ["$ printf '\\357\\273\\277' | cat - ../box >../bom", 'am ../bom'],
    ['$ sed -i s/^5$/five/ a; save near', 'am -3 ../box', 'checkout -m a'],
    ['$ sed -i s/^5$/five/ a; git rm -q d; save near', 'am -3 ../box'],
    ['$ git mv a moved; save moved', 'am -3 ../box'],
    ['$ git am -q ../out/000[12]*; put x x more; save more', 'am -3 ../out/0003-third.patch'],
    ['am --abort'],
    ['$ put ../nothing', 'am ../nothing'],
    ['am --empty=keep ../out/0000-cover-letter.patch'],
    ['$ mkdir -p ../dir/new ../dir/cur; cp ../out/000[123]* ../dir/new', 'am ../dir'],
    ['$ git format-patch --root --stdout topic >../all; git switch -q --orphan fresh', 'am ../all'],
    ['$ put x edited; put mine mine', 'am ../box', 'am --abort'],
  ]);
});

describe('a series that stops', () => {
  each(clashing, [
    [
      'am -s --whitespace=fix -C3 ../box',
      'am --show-current-patch',
      'am --show-current-patch=diff',
      'am ../box',
    ],
    ['am ../box', 'am --continue', RESOLVE, 'am --continue'],
    ['am --reject ../box'],
    ['am -3 ../box', 'am --continue'],
    ['am -3 ../box', 'am --skip'],
    ['am -3 ../box', 'am --abort'],
    ['am ../box', 'am --quit'],
    // Git begins and we finish, and the reverse.
    ['$ git am -3 -s ../box >/dev/null || :', RESOLVE, 'am --continue'],
    ['am -3 -s ../box', RESOLVE, '$ git am --continue'],
  ]);
});

describe('hooks', () => {
  const hook = (name, body) => `$ put .git/hooks/${name} '#!/bin/sh' '${body}'; chmod +x .git/hooks/${name}`;
  const editing = hook('applypatch-msg', 'echo "$1" >>"$1"');
  const cases = [
    [editing, hook('post-applypatch', 'git rev-parse HEAD >>../seen'), 'am ../box'],
    [hook('applypatch-msg', 'exit 1'), 'am ../box'],
    [hook('pre-applypatch', 'exit 1'), 'am ../box'],
  ];
  each(series, cases, { needs: 'processes' });
});

describe('mails as mailers send them', () => {
  const diff = 'diff --git a/d b/d\n--- a/d\n+++ b/d\n@@ -1 +1 @@\n-d\n+é\n';
  const date = 'Date: Thu, 7 Apr 2005 22:13:13 +0200\n';
  const base64 = (text) => Buffer.from(text).toString('base64');
  const mails = {
    'quoted-printable Latin-1': `From: =?ISO-8859-1?Q?Ren=E9?= <r@x>\n${date}Subject: Re: [PATCH] =?UTF-8?B?w6k=?=\n =?UTF-8?q?t=C3=A9?= two\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\nd=E9j=\n=E0\n---\n${diff}`,
    'an attachment': `From: r@x (R X)\n${date}Subject: s\nContent-Type: multipart/mixed; boundary="b"\n\npreamble\n--b\nContent-Type: text/plain\n\nbody\n--b\nContent-Transfer-Encoding: base64\n\n${base64(diff)}\n--b--\n`,
    'headers in the body': `From: "X, \\"R\\"" <r@x>\n${date}Message-Id: <i@d>\nSubject: s\n\nchat\n-- >8 --\nFrom: O <o@x>\nSubject: real\n\nbody\n${diff}`,
    'a quoted name': `From: "X, \\"R\\" Y" <r@x>\n${date}Subject: s\n\n${diff}`,
    'a quoted patch': `From: R <r@x>\n${date}Subject: s\n\n${diff.replace(/^(?=.)/gm, '> ')}`,
    'no last newline': `From: R <r@x>\n${date}Subject: s\n\n${diff.trimEnd()}`,
  };
  for (const [name, stdin] of Object.entries(mails))
    describe(name, () => each(series, [['am -c -m']], { stdin }));
  describe('a last line that looks like a comment', () =>
    each(series, [['am -s']], { stdin: `From: R <r@x>\n${date}Subject: s\n\nbody\n# 12\n---\n${diff}` }));
});

test('aborting on a new branch leaves it with no commit', async () => {
  const top = series.fresh();
  sh(top, 'git format-patch --root -1 --stdout main >../root; git switch -q --orphan fresh');
  expect((await runEngine(top, ['am', '../root', '../root'])).stdout).toMatch(/failed at 0002/);
  await runEngine(top, ['am', '--abort']);
  expect(sh(top, 'git status -sb; ls')).toBe('## No commits yet on fresh\n');
});

test('staged changes are refused before anything is written', async () => {
  const top = series.fresh();
  sh(top, 'put d staged; git add d');
  expect(await runEngine(top, ['am', '../box'])).toMatchObject({
    exitCode: 128,
    stderr: expect.stringMatching(/Dirty index/),
  });
  expect(fs.existsSync(`${top}/.git/rebase-apply`)).toBe(false);
});

test('a stop is an outcome that names the mail', async () => {
  const top = clashing.fresh();
  const { commits, stop } = await am(repositoryIn(top), {
    mails: [fs.readFileSync(`${top}/../box`)],
    threeWay: true,
  });
  expect(commits).toEqual([sh(top, 'git rev-parse HEAD').trim()]);
  expect(stop).toMatchObject({
    reason: 'conflict',
    number: 2,
    total: 3,
    subject: 'second',
    conflicts: ['a'],
  });
});

test('a patch that is quoted in a reply is named as the cause', async () => {
  const mails = ['From: R <r@x>\nSubject: s\n\n> diff --git a/d b/d\n'];
  const { stop } = await am(repositoryIn(series.fresh()), { mails });
  expect(stop?.message).toMatch(/Line 4 is quoted/);
});

test('a series can be previewed and undone', async () => {
  const { repo } = await imported(series.fresh());
  const before = await repo.head();
  const mails = (await repo.patch.format({ revisions: ['main..topic'] })).map(({ bytes }) => bytes);
  await repo.preview.am.start({ mails });
  expect(await repo.head()).toEqual(before);
  expect((await repo.am.start({ mails })).commits).toHaveLength(3);
  await repo.undo();
  expect(await repo.head()).toEqual(before);
});

test('a byte order mark before a mail on stdin is named as the cause', async () => {
  const stdin = '\ufeffFrom: R <r@x>\nSubject: s\n\ndiff --git a/d b/d\n';
  expect((await runEngine(series.fresh(), ['am'], { stdin })).stderr).toMatch(/byte order mark/);
});
