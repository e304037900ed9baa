import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { applyHunks, listHunks } from './hunk.ts';

const committed = situation(`
  seq 40 >f; : >empty; ln -s f link; printf '\\0a' >binary; commit one gone d/g
  git switch -qc other; commit two d/g new; git switch -q main
`);
const edited = committed.and(`sed -i 's/^2$/two/; s/^6$/six/; s/^20$/twenty/' f`);
const answering = (...keys: string[]) => ({ stdin: keys.map((key) => `${key}\n`).join(''), refresh: true });

describe('the dialogue', () => {
  const everyKind = committed.and(`
    rm gone empty; echo more >>d/g; printf '\\0b' >binary
    put new added; : >new-empty; git add -N new new-empty
  `);
  everyKind.each(['checkout -p', 'checkout -p HEAD', 'restore -p -s other'], answering(...'yyyyyyyyyyyy'));
  everyKind.each(['checkout -p binary', 'checkout -p f', 'restore -p nothing', 'restore -p'], answering());
  everyKind.each(['checkout -p', 'checkout -p other -- g'], { ...answering('y', 'n'), cwd: 'd' });
  everyKind.each(['checkout -p --overlay', 'checkout -p -m', 'checkout -p -f', 'restore -p --no-worktree']);
  committed.and('chmod +x f; echo more >>f').each(['checkout -p', 'restore -p -s @'], answering('y', 'n'));
  committed.and('rm link; put link file').each(['checkout -p'], answering('n', 'y'));
  committed
    .and('put d/g staged; git add d; put d/g edited')
    .each(['checkout -p HEAD'], answering('y', '?', 'y'));
  committed.and('put d/g staged; git add d; put d/g edited').each(['restore -p -SW'], answering('y', 'n'));
  committed
    .and(
      `put .gitattributes 'f text eol=crlf'; rm f; git checkout -q f; sed -i 's/^2\\r/two\\r/; s/^30/x/' f`,
    )
    .each(['restore -p'], answering('y', 'n'));
  committed
    .and(`seq 300 >f; save long; sed -i 's/0$/ changed/' f`)
    .each(['checkout -p'], answering('y', 'n', 'g', '', '25', 'g', '30', 'y', 'g31', 'q'));
  edited.each(['checkout -p'], answering('/', 'twen+ty', 'y', '/', '', '/'));
  edited.each(['-c diff.algorithm=patience checkout -p'], answering('s', 'n', 'y', 'y'));
  edited.each(['-c color.interactive=always -c color.diff=never checkout -p'], answering('k', 's', 'q'));
});

describe('editing a hunk', () => {
  const editing = (script: string, ...keys: string[]) => ({
    ...answering('e', ...keys),
    env: { GIT_EDITOR: `sed -i '${script}'` },
    // Git leaves its copy of the hunk behind.
    ignore: /addp-hunk-edit/,
  });
  edited.each(['checkout -p'], editing('/^-6/d; s/^+six/ six/', 'n'));
  edited.each(['checkout -p'], editing('s/^-2$/-another/; /^@@/d', 'K', 'q'));
  edited.each(['checkout -p'], editing('d', 'n', 'y'));
  edited.each(['checkout -p'], editing('s/^@@.*/@@ broken/', 'n', 'q'));
  edited.each(['restore -p -s @'], editing('s/^+2$/+2\\n+and more/', 'y'));
  edited.each(['checkout -p'], editing('s/^ 4/ wrong/', 'y', 'n', 'q'));
});

describe('the typed calls', () => {
  const read = (repo: string) =>
    fs
      .readFileSync(`${repo}/f`, 'utf8')
      .split('\n')
      .filter((line) => /[a-z]/.test(line));

  test('discard a part of a split hunk, and a whole one', async () => {
    const repo = edited.fresh();
    const { files, reversed } = await listHunks(repositoryIn(repo), { action: 'restore' });
    const [file] = files;
    expect({ reversed, parts: file.hunks.map(({ parts }) => parts.length) }).toEqual({
      reversed: true,
      parts: [2, 0],
    });
    const hunks = [file.hunks[1], file.hunks[0].parts[0]];
    const outcome = await applyHunks(repositoryIn(repo), { action: 'restore', files: [{ ...file, hunks }] });
    expect(outcome).toEqual({ files: [{ path: 'f', action: 'written' }], staged: [] });
    expect(read(repo)).toEqual(['six']);
  });

  test('stage an edited hunk', async () => {
    const repo = edited.fresh();
    const [file] = (await listHunks(repositoryIn(repo), { action: 'stage', paths: ['f'] })).files;
    const lines = file.hunks[1].lines.map((line) => ({ ...line, text: line.text.replace('twenty', 'XX') }));
    await applyHunks(repositoryIn(repo), {
      action: 'stage',
      files: [{ ...file, hunks: [{ ...file.hunks[1], lines }] }],
    });
    expect(runGit(repo, ['show', ':f']).stdout).toBe(sh(repo, 'seq 40 | sed s/^20$/XX/'));
    expect(read(repo)).toEqual(['two', 'six', 'twenty']);
  });

  test('turn a file back into the symlink that it was', async () => {
    const repo = committed.and('rm link; put link file').fresh();
    const { files } = await listHunks(repositoryIn(repo), { action: 'restore' });
    await applyHunks(repositoryIn(repo), { action: 'restore', files });
    expect(fs.readlinkSync(`${repo}/link`)).toBe('f');
  });

  test('refuse a file that has changed since it was listed', async () => {
    const repo = edited.fresh();
    const { files } = await listHunks(repositoryIn(repo), { action: 'restore' });
    fs.appendFileSync(`${repo}/f`, 'later\n');
    await expect(applyHunks(repositoryIn(repo), { action: 'restore', files })).rejects.toMatchObject({
      code: 'changed-meanwhile',
      paths: ['f'],
    });
    expect(read(repo)).toEqual(['two', 'six', 'twenty', 'later']);
  });
});
