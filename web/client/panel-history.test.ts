import { expect, test } from 'vitest';
import { imported, openEmpty } from '../../e2e/oracle/imported.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const diverged = situation(`
  put old 1 2 3 4 5; commit one c
  git switch -qc side; commit a; commit b c; commit d
  git switch -q main; git mv old new; commit two c
  put new 1 2 3 4 5 6; save three
  mkdir dir; git mv new dir/newer; put dir/newer 1 2 3 4 5 6 7; save four; commit five
`);

test("a file's log has its path at each commit", async () => {
  const dir = diverged.fresh();
  const { repo } = await imported(dir);
  const { commits } = await repo.log({ paths: ['dir/newer'], follow: true });
  const rows = commits.map(({ oid, file: { status, similarity, before, path } }) => {
    const change =
      status === 'renamed'
        ? `R${String(similarity).padStart(3, '0')}\t${before.path}`
        : status[0].toUpperCase();
    return `${oid}\n\n${change}\t${path}\n`;
  });
  expect(rows.join('')).toBe(sh(dir, 'git log --follow --name-status --format=%H dir/newer'));
  const page = await repo.log({ paths: ['dir/newer'], follow: true, skip: 3 });
  expect(page.commits).toMatchObject([{ file: { path: 'old', status: 'added' } }]);
});

test('commits ahead and behind are those of rev-list', async () => {
  const dir = diverged.fresh();
  const { repo } = await imported(dir);
  for (const [revision, base] of [
    ['main', 'side'],
    ['side', 'HEAD~2'],
    ['HEAD~', 'HEAD'],
    ['HEAD', 'main'],
  ]) {
    const { ahead, behind } = await repo.revision.compare({ revision, base });
    expect(`${ahead}\t${behind}\n`).toBe(sh(dir, `git rev-list --left-right --count ${revision}...${base}`));
  }
});

test("status tells how far a rebase has come, be it ours or either kind of git's", async () => {
  const dir = diverged.fresh();
  const [onto, commit] = sh(dir, 'git rev-parse main side~').split('\n');
  const progress = { branch: 'side', onto, step: 2, total: 3, commit };
  const { repo } = await imported(dir);
  await repo.switch({ branch: 'side' });
  await repo.rebase.start({ upstream: 'main', committer: { name: 'Bot', email: 'bot@example.com' } });
  expect((await repo.status()).rebase).toEqual(progress);
  expect((await repo.log({ maxCount: 1 })).commits).toMatchObject([
    { author: { name: 'Author' }, committer: { name: 'Bot' } },
  ]);
  await repo.rebase.abort();
  expect(await repo.status()).not.toHaveProperty('rebase');

  for (const kind of ['--merge', '--apply']) {
    sh(diverged.fresh(), `git rebase ${kind} main side || :`);
    expect((await (await imported(dir)).repo.status()).rebase).toEqual(progress);
  }
});

test('an unborn HEAD has no history and no files, however it is named', async () => {
  const git = await openEmpty();
  const repo = await git.init({ dir: '/app' });
  const files = [{ path: 'o', content: 'o' }];
  const { commit } = await repo.branch.commit({ name: 'other', message: 'other', files, expected: null });
  await git.fs.promises.writeFile('/app/a', '1\n2\n');
  const logOf = async (revision) => (await repo.log({ revisions: [revision] })).commits.map(({ oid }) => oid);

  for (const head of ['HEAD', '@', 'main', 'refs/heads/main']) {
    await repo.add();
    for (const range of [head, `^${head}`, `other..${head}`, 'other..'])
      expect(await logOf(range), range).toEqual([]);
    for (const range of [`${head}..other`, `other...${head}`])
      expect(await logOf(range), range).toEqual([commit.oid]);
    expect((await repo.log({ all: true, graph: true, trunk: head })).commits).toHaveLength(1);
    expect(await repo.revision.compare({ revision: head, base: 'other' })).toEqual({ ahead: 0, behind: 1 });
    expect(await repo.revision.listMergeBases({ revisions: ['other', head] })).toEqual([]);
    expect(await repo.revision.resolve({ revision: head })).toBeUndefined();
    expect(await repo.tree.list({ revision: head })).toEqual([]);
    expect((await repo.object.readTree({ revision: head })).entries).toEqual([]);
    expect(await repo.file.read({ revision: head, path: 'a' })).toBeUndefined();
    expect(await repo.file.diff({ from: head, path: 'a', content: '' })).toMatchObject({ status: 'added' });
    for (const sides of [{}, { staged: true }, { to: 'other' }]) {
      expect((await repo.diff({ from: head, ...sides })).files).toMatchObject([{ status: 'added' }]);
    }
    await repo.restore({ source: head, staged: true, paths: ['a'] });
    expect(await repo.status()).toMatchObject({ changes: [], untracked: ['a'] });
  }

  await repo.add();
  const scope = { action: 'restore', staged: true };
  const listing = await repo.hunk.list(scope);
  expect(listing).toMatchObject({ reversed: true, files: [{ path: 'a' }] });
  await repo.line.unstage({ files: [{ ...listing.files[0], added: [1] }] });
  await repo.hunk.apply({ ...scope, files: (await repo.hunk.list(scope)).files });
  expect(await repo.status()).toMatchObject({ changes: [], untracked: ['a'] });

  await expect(repo.log({ revisions: ['HEAD..typo'] })).rejects.toMatchObject({ code: 'unknown-revision' });
  await expect(repo.tag.create({ name: 'v1' })).rejects.toMatchObject({ code: 'unknown-revision' });
  await expect(repo.stash.push()).rejects.toMatchObject({ code: 'unborn-branch' });
  expect(await git.run(['log', 'HEAD'], { cwd: '/app' })).toMatchObject({ exitCode: 128 });
});
