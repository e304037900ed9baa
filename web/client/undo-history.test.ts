import { describe, expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const project = situation('commit one a dir/b; git branch topic; git tag v1; commit two a');

/** A clone whose last command, `reset --hard`, discarded an edit. */
async function afterDiscarding() {
  const { git } = await imported(project.fresh());
  const run = (line: string) => git.run(line.split(' '), { cwd: '/copy' });
  await git.run(['clone', '/app', '/copy']);
  await run('config test.key value');
  await run('undo --clear');
  await git.fs.promises.writeFile('/copy/a', 'precious');
  await run('reset --hard');
  const repo = git.repo('/copy');
  return {
    git,
    repo,
    run,
    labels: async () => (await repo.history.list()).map(({ label }) => label),
    read: () => git.fs.promises.readFile('/copy/a', 'utf8'),
  };
}

describe('a command that changes nothing', () => {
  const lines =
    `fetch, fetch --all --prune --tags, fetch origin topic, remote update, remote prune origin, pull,
    pull --rebase, push, merge HEAD, merge v1, rebase origin/main, rebase v1, reset, reset --hard, reset --soft HEAD,
    reset -- a, switch main, checkout main, checkout -f, checkout -B main, checkout ., restore ., restore -SW .,
    add -A, add --renormalize ., commit -am nothing, stash, stash clear, clean -fdx, config test.key value,
    branch -u origin/main, tag -f v1 v1, update-ref refs/heads/main HEAD, symbolic-ref HEAD refs/heads/main,
    remote set-url origin /app, remote set-head origin main, init, read-tree HEAD, checkout-index -af, write-tree,
    update-index --refresh, submodule update --init, worktree prune, reflog expire --all --expire=never,
    status`.split(/,\s+/);

  test('leaves no entry, and is not in the way of undo', async () => {
    const { run, labels, read } = await afterDiscarding();
    for (const line of lines) expect((await run(line)).exitCode, line).toBeLessThan(2);
    expect(await labels()).toEqual(['reset --hard']);
    expect(await run('undo')).toMatchObject({ exitCode: 0 });
    expect(await read()).toBe('precious');
  });

  test.each(['gc', 'pack-refs --all', 'sparse-checkout set dir'])('is %s, the second time', async (line) => {
    const { run, labels } = await afterDiscarding();
    await run(line);
    await run(line);
    expect(await labels()).toEqual([line, 'reset --hard']);
  });

  test('does not end redo', async () => {
    const { repo, read } = await afterDiscarding();
    await repo.undo();
    await repo.fetch();
    await repo.fetch();
    await repo.redo();
    expect(await read()).toBe('two\n');
  });

  test("is not one that removes a user's file with the name of one of git's", async () => {
    const { git, repo, labels } = await afterDiscarding();
    await git.fs.promises.writeFile('/copy/FETCH_HEAD', 'mine');
    await repo.clean();
    expect(await labels()).toEqual(['clean', 'reset --hard']);
  });
});

describe('a full history', () => {
  test('lets go of discarded work last', async () => {
    const { git, repo, run, labels, read } = await afterDiscarding();
    await git.fs.promises.writeFile('/copy/new', 'untracked');
    await repo.clean();
    await git.fs.promises.writeFile('/copy/dir/b', 'staged');
    await run('add dir');
    await run('checkout -f');
    for (let count = 0; count < 110; count++) await repo.tag.create({ name: `t${count}` });
    expect((await labels()).slice(96)).toEqual(['tag create t13', 'checkout -f', 'clean', 'reset --hard']);
    for (let count = 0; count < 99; count++) await repo.undo();
    expect(await git.fs.promises.readFile('/copy/dir/b', 'utf8')).toBe('staged');
    // The entry of `add` has left, so what it staged counts as a later edit.
    await expect(repo.undo()).rejects.toMatchObject({ code: 'would-lose-work', paths: ['.git/index'] });
    await repo.undo({ laterEdits: 'overwrite' });
    expect(await read()).toBe('precious');
  });

  test('of discarded work still has room for the latest commands', async () => {
    const { git, repo, labels } = await afterDiscarding();
    for (let count = 0; count < 100; count++) {
      await git.fs.promises.writeFile('/copy/a', `edit ${count}`);
      await repo.restore({ paths: ['a'] });
    }
    for (const name of ['x', 'y']) await repo.tag.create({ name });
    expect((await labels()).slice(0, 3)).toEqual(['tag create y', 'tag create x', 'restore a']);
  });
});

test('a group with amend joins the latest step if that has its label, and cwd says whose history has it', async () => {
  const { git, repo, labels, read } = await afterDiscarding();
  const files = git.fs.promises;
  const save = (label, work) =>
    git.group((group) => work(group.fs.promises), { label, amend: true, cwd: '/copy' });
  const before = await read();
  await save('first', (fs) => fs.writeFile('/elsewhere', ''));
  await save('typing', (fs) => Promise.all([fs.writeFile('/copy/a', 'x'), fs.writeFile('/copy/brief', '')]));
  await save('typing', (fs) => Promise.all([fs.rm('/copy/dir', { recursive: true }), fs.rm('/copy/brief')]));
  await save('typing', (fs) => fs.writeFile('/copy/a', 'xy'));
  expect(await labels()).toEqual(['typing', 'first', 'reset --hard']);

  await repo.undo();
  expect([await read(), await files.readdir('/copy/dir')]).toEqual([before, ['b']]);
  await repo.redo();
  expect([await read(), await files.readdir('/copy')]).toEqual(['xy', ['.git', 'a']]);
});
