import { expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { imported } from '../../e2e/oracle/imported.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { formatPatches } from '../commandline/output/mail/series.ts';
import { decodeText } from '../primitives/text.ts';

const history = situation(`
  seq 20 >a; seq 30 50 >m; commit one dir/b; git tag one
  git mv m dir/n; chmod +x a; save 'Move... m: to dir/n, with a subject so long that it is folded, and cut in the name'
  save empty
  put a é; git add a; tick; git commit -q --author='Zoë "Z" Ünal <z@example.com>' -m 'Café_au lait?' -m 'Body é.'
  put dir/b b; git add dir; tick; git commit -q --author='J. Doe <j@example.com>' -m last -m 'A body.'
`);

history.each([
  'format-patch one',
  'format-patch --stdout --root HEAD --always',
  'format-patch -v2 --cover-letter -s --base=one -o ../out one..main',
  'format-patch -2 --stdout --from --to=a@b --to=c@d --cc=e@f --add-header="X: y" --in-reply-to=i@d',
  'format-patch -1 --stdout -k -p -U1 --zero-commit --no-signature',
  'format-patch -2 --rfc --start-number=9 --numbered-files --no-renames',
  '-c format.subjectPrefix=P -c format.suffix=.txt -c format.signature=me format-patch -N -2',
  'format-patch --stdout one -- dir',
  'format-patch HEAD',
  'format-patch -1 -k -n',
  'format-patch -1 --stdout -o x',
]);

test.each(['--thread', '--thread=deep --cover-letter', '--thread --in-reply-to=i@d'])('%s', async (words) => {
  const top = history.fresh();
  const argv = ['format-patch', '--stdout', '-2', ...words.split(' ')];
  const untimed = ({ stdout }) => stdout.replace(/\.\d+\.git\./g, '.TIME.git.');
  expect(untimed(await runEngine(top, argv))).toBe(untimed(runGit(top, argv)));
});

test("the typed call gives git's files", async () => {
  const top = history.fresh();
  const mails = await formatPatches(repositoryIn(top), { revisions: ['one'], coverLetter: true });
  expect(mails.map(({ name }) => `${name}\n`).join('')).toBe(sh(top, 'git format-patch --cover-letter one'));
  expect(mails.map(({ bytes }) => decodeText(bytes)).join('')).toBe(sh(top, 'cat 0*'));
});

test('an address cannot add a header', async () => {
  const options = { count: 1, to: ['a@b\nBcc: c@d'] };
  await expect(formatPatches(repositoryIn(history.fresh()), options)).rejects.toThrow(/line break/);
});

history
  .and(
    `
    put .gitattributes 'a diff=upper'; git config diff.upper.textconv 'tr a-z A-Z <'; put a text; git add .
    git -c i18n.commitEncoding=ISO-8859-1 commit -qm "$(printf 'caf\\351')"
    git branch other; git config branch.other.description 'What it is for.'; git switch -q --detach one
  `,
  )
  .each(['format-patch --cover-letter --stdout other~..other'], { needs: 'processes' });

const wide = history.and(`
  git notes add -m one -m two; git notes --ref=review add -m seen; git notes add -m alone HEAD~2
  seq 200 >long; git add long; tick; git commit -q -m long -m '# A last line that is no comment'
`);
const signed = history.and(`
  put a more; git add a; tick; git commit -qs -m signed; git commit -q --amend --no-edit --trailer Acked-by:me
`);
signed.each(['format-patch --stdout -1 -s']);
const printing = (...lines: string[]) => lines.map((it) => it.replace('+', 'format-patch --stdout '));

wide.each([
  printing('+-1', '+-1 --cover-letter', '+-1 --stat=50', '+-1 -s'),
  printing('-c format.signatureFile=a +-1', '-c format.signatureFile=a -c format.signature=me +-1'),
  printing('+-1 -U1', '+-1 --binary', '+-1 --patch', '+-1 -p -U1', '+-1 --numstat', '+-1 -p --stat'),
  printing('+-4 --notes --always', '+-2 --notes -p', '+-2 --notes=review', '+-2 --notes=* --no-merges'),
  printing(
    '-c format.notes +-2',
    '-c format.notes +-2 --no-notes',
    '-c format.notes=review +-2 --notes',
    '-c format.notes -c format.notes=false -c format.notes=review +-2',
  ),
]);

history
  .and(
    `
    git branch up HEAD~2; git branch -qu up; git switch -q up; git cherry-pick main >/dev/null; git switch -q main
    git config branch.main.description "$(printf 'A title\\n\\nAnd the rest.')"
  `,
  )
  .each([
    printing(
      '+--ignore-if-in-upstream up',
      '+--ignore-if-in-upstream up..main',
      '+--ignore-if-in-upstream -1',
    ),
    printing('+--base=auto up', '-c format.useAutoBase +up', '-c format.useAutoBase +--no-base up'),
    printing('+--base=up up', '+--base=main up', '-c format.useAutoBase=whenAble +up'),
    ['$ git branch --unset-upstream', ...printing('-c format.useAutoBase=whenAble +up')],
    printing(
      ...['subject', 'auto', 'none'].map((it) => `+--cover-letter --cover-from-description=${it} up`),
      '-c format.coverFromDescription=subject +--cover-letter up',
    ),
  ]);

test("the typed call takes `headers` as a mail's, and not as a request's", async () => {
  const { repo } = await imported(history.fresh());
  const [mail] = await repo.patch.format({ revisions: ['HEAD~..'], headers: ['X-Team: yard'] });
  expect(decodeText(mail.bytes)).toContain('\nX-Team: yard\n');
});
