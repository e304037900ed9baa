import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { GitServer } from '../../e2e/git-server.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { GitError, openGit } from './index.ts';

let git, repo, files;

beforeEach(async () => {
  git = await openGit({
    user: { name: 'Tester', email: 'tester@example.com' },
    config: { 'init.defaultBranch': 'main' },
  });
  files = git.fs.promises;
  repo = await git.init({ dir: '/app' });
  await files.writeFile('/app/a', 'one\n');
  await repo.add({ paths: ['a'] });
  await repo.commit({ message: 'one' });
});
afterEach(() => git.close());

/** An `onEdit` that never answers, and a promise of its being asked. */
function absentPerson() {
  let onEdit;
  const asked = new Promise((resolve) => (onEdit = () => new Promise(() => resolve())));
  return { onEdit, asked };
}

describe('calls', () => {
  it('take effect in the order in which they are made, awaited or not', async () => {
    files.writeFile('/app/a', 'two\n');
    repo.commit({ message: 'two', all: true });
    git.run(['tag', 'v2'], { cwd: '/app' });
    files.writeFile('/app/a', 'three\n');
    repo.restore({ paths: ['a'], source: 'v2' });
    expect(await files.readFile('/app/a', 'utf8')).toBe('two\n');
  });

  it('keep the options that they were made with', async () => {
    const names = ['kept'];
    await repo.branch.create({ name: 'kept' });
    const deleting = repo.branch.delete({ names });
    names[0] = 'other';
    expect(await deleting).toMatchObject([{ name: 'kept' }]);
  });

  it('refuse a directory that is not there, rather than work in the repository above it', async () => {
    await expect(git.repo('/app/typo').reset({ mode: 'hard' })).rejects.toMatchObject({
      code: 'not-a-repository',
    });
    expect(await git.run(['status'], { cwd: '/app/typo' })).toMatchObject({ exitCode: 128 });
  });

  it('take hunks back as they were listed', async () => {
    await files.writeFile('/app/a', 'zero\none\ntwo\n');
    const [file] = (await repo.hunk.list({ action: 'stage' })).files;
    await repo.hunk.apply({ action: 'stage', files: [file] });
    const { bytes } = await repo.file.read({ path: 'a', stage: 'staged' });
    expect(new TextDecoder().decode(bytes)).toBe('zero\none\ntwo\n');
  });
});

describe('a person', () => {
  it('edits a message, while other calls go on', async () => {
    const onEdit = async ({ purpose, text }) => `${purpose} on ${(await repo.head()).branch}\n\n${text}`;
    const { commit } = await repo.commit({ allowEmpty: true, onEdit });
    expect(commit.message).toBe('commit-message on main\n');
  });

  it('cancels by throwing', async () => {
    const cause = new Error('closed the dialog');
    const onEdit = () => Promise.reject(cause);
    await expect(repo.commit({ allowEmpty: true, onEdit })).rejects.toMatchObject({ code: 'aborted', cause });
    expect((await repo.log()).commits).toHaveLength(1);
  });

  it("fails as git's editor does, by throwing `program-failed`", async () => {
    const cause = new GitError('program-failed', 'no ink');
    const onEdit = () => Promise.reject(cause);
    const committing = repo.commit({ allowEmpty: true, onEdit });
    await expect(committing).rejects.toMatchObject({ code: 'program-failed', message: 'no ink', cause });

    await repo.switch({ create: 'side' });
    await repo.commit({ allowEmpty: true, message: 'Side' });
    await repo.switch({ branch: 'main' });
    const merge = async (error: Error) => {
      const options = { cwd: '/app', onEdit: () => Promise.reject(error) };
      const { exitCode } = await git.run(['merge', '--no-ff', '--edit', 'side'], options);
      return [exitCode, (await files.readdir('/app/.git')).includes('MERGE_HEAD')];
    };
    expect(await merge(new Error('cancelled'))).toEqual([128, false]);
    expect(await merge(cause)).toEqual([1, true]);
  });

  it('answers a prompt after seeing it', async () => {
    await files.writeFile('/app/a', 'two\n');
    let seen = '';
    const onInput = () => (seen.includes('Discard this hunk') ? 'y' : 'n');
    await git.run(['restore', '-p'], { cwd: '/app', onInput, onOutput: (text) => (seen += text) });
    expect(await files.readFile('/app/a', 'utf8')).toBe('one\n');
  });

  it('is not waited for after an abort', async () => {
    const { onEdit, asked } = absentPerson();
    const controller = new AbortController();
    const committing = repo.commit({ allowEmpty: true, onEdit, signal: controller.signal });
    await asked;
    controller.abort('bored');
    await expect(committing).rejects.toMatchObject({ code: 'aborted', cause: 'bored' });
  });

  it('is not waited for by close', async () => {
    const { onEdit, asked } = absentPerson();
    const committing = repo.commit({ allowEmpty: true, onEdit }).catch(({ code }) => code);
    await asked;
    await git.close();
    expect(await committing).toBe('closed');
    await expect(repo.head()).rejects.toMatchObject({ code: 'closed' });
    await expect(files.readdir('/')).rejects.toMatchObject({ code: 'closed' });
  });
});

it('tells a watcher of a change before the call resolves, until it stops', async () => {
  const heard = [];
  const stop = git.watch((change) => heard.push(change));
  await files.writeFile('/app/a', 'two\n');
  const { commit, previous } = await repo.commit({ message: 'two', all: true });
  const moved = { name: 'refs/heads/main', before: previous, after: commit.oid };
  expect(heard).toMatchObject([
    { foreign: false, paths: ['/app/a'], repositories: [{ dir: '/app', paths: ['a'], refs: [] }] },
    { repositories: [{ paths: [], indexChanged: true, refs: [moved], head: { oid: commit.oid } }] },
  ]);
  stop();
  await files.unlink('/app/a');
  expect(heard).toHaveLength(2);
});

describe('a server', () => {
  let root, server, url;
  const onAuth = () => ({ username: 'me', password: 'secret' });

  beforeAll(async () => {
    root = temporaryDirectory();
    sh(root, 'git init -q work; cd work; commit one a; git clone -q --bare . ../app.git');
    server = await GitServer.start(root, { login: 'me:secret' });
    url = `${server.url}/app.git`;
  });
  afterAll(() => server.close());

  it('gets credentials from onAuth', async () => {
    await expect(git.clone({ url, dir: '/clone' })).rejects.toMatchObject({ code: 'unauthorized' });
    const clone = await git.clone({ url, dir: '/clone', onAuth });
    expect(await clone.head()).toMatchObject({ branch: 'main' });
  });

  it('makes a push reject if it refuses one ref, and what it took is remembered', async () => {
    const clone = await git.clone({ url, dir: '/clone', onAuth });
    await clone.commit({ amend: true, message: 'rewritten' });
    const pushing = clone.push({ refspecs: ['main', 'main:taken'], onAuth });
    await expect(pushing).rejects.toMatchObject({ code: 'push-rejected' });
    expect(await clone.revision.resolve({ revision: 'origin/taken' })).toBeDefined();
  });

  it('is not reached by a preview', async () => {
    server.requests.length = 0;
    expect((await git.preview(['clone', url, '/clone'])).outcome.exitCode).toBe(128);
    expect(server.requests).toEqual([]);
  });
});
