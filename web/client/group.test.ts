import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { GitServer } from '../../e2e/git-server.ts';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { keptFiles } from '../../e2e/random/prompts.ts';

let git, repo, files;

beforeEach(async () => {
  git = await openEmpty();
  files = git.fs.promises;
  repo = await git.init({ dir: '/app' });
  await commitFile(git, 'a', 'one');
  await repo.history.clear();
});

async function commitFile(handle, name, message) {
  await handle.fs.promises.writeFile(`/app/${name}`, `${message}\n`);
  await handle.repo('/app').add({ paths: [name] });
  return handle.repo('/app').commit({ message });
}

const subjects = async (handle = git) => (await handle.run(['log', '--format=%s'], { cwd: '/app' })).stdout;
const labels = async () => (await repo.history.list()).map(({ label }) => label);

test('a group is seen by nobody until it is stored, in one change, and is undone as one', async () => {
  const heard = [];
  git.watch((change) => heard.push(change));
  const work = async (group) => {
    await group.run(['switch', '-c', 'topic'], { cwd: '/app' });
    const { commit } = await commitFile(group, 'b', 'two');
    await group.fs.promises.writeFile('/app/a', 'edited\n');
    expect([await subjects(group), await subjects()]).toEqual(['two\none\n', 'one\n']);
    return commit.oid;
  };
  const oid = await git.group(work, { label: 'Start a topic' });
  expect(await repo.head()).toMatchObject({ branch: 'topic', oid });
  expect(heard).toMatchObject([{ repositories: [{ paths: ['a', 'b'] }] }]);
  expect(await labels()).toEqual(['Start a topic']);

  await repo.undo();
  expect(await repo.head()).toMatchObject({ branch: 'main' });
  expect(await files.readdir('/app')).toEqual(['.git', 'a']);
  expect(await files.readFile('/app/a', 'utf8')).toBe('one\n');
  await repo.redo();
  expect(await files.readFile('/app/a', 'utf8')).toBe('edited\n');
});

test('a group of writes alone can be undone, and one that changes nothing leaves no entry', async () => {
  await git.group(({ fs }) => fs.promises.rename('/app/a', '/app/b'));
  await git.group((group) => group.repo('/app').status());
  expect(await labels()).toEqual(['group']);
  await repo.undo();
  expect(await files.readdir('/app')).toEqual(['.git', 'a']);
});

test('a group starts in its turn, and takes in the calls that it did not await', async () => {
  files.writeFile('/app/a', 'two\n');
  await git.group((group) => {
    group.fs.promises.cp('/app/a', '/app/b');
    group.repo('/app').add({ paths: ['b'] });
    group.repo('/app').commit({ onEdit: () => new Promise((resolve) => setTimeout(resolve, 5, 'two')) });
  });
  expect((await git.run(['show', 'HEAD:b'], { cwd: '/app' })).stdout).toBe('two\n');
});

test('a last write that is not awaited is stored too', async () => {
  await git.group(({ fs }) => void fs.promises.writeFile('/app/late', 'late'));
  expect(await files.readFile('/app/late', 'utf8')).toBe('late');
});

test('a throw stores nothing, and a call that fails by itself changes nothing', async () => {
  const cause = new Error('changed my mind');
  const work = (group) => commitFile(group, 'b', 'two').then(() => Promise.reject(cause));
  await expect(git.group(work)).rejects.toBe(cause);
  expect(await files.readdir('/app')).toEqual(['.git', 'a']);

  await git.group(async (group) => {
    await group.fs.promises.writeFile('/app/a', 'edited\n');
    await expect(group.repo('/app').commit({ all: true, message: '' })).rejects.toThrow();
  });
  expect((await git.run(['status', '-s'], { cwd: '/app' })).stdout).toBe(' M a\n');
});

test('what is saved meanwhile stays, unless the group wrote it too', async () => {
  await git.group(async (group) => {
    await commitFile(group, 'b', 'two');
    await files.writeFile('/app/a', 'saved\n');
  });
  expect((await git.run(['status', '-s'], { cwd: '/app' })).stdout).toBe(' M a\n');

  const clashing = git.group(async (group) => {
    await commitFile(group, 'a', 'three');
    await files.writeFile('/app/a', 'saved again\n');
  });
  await expect(clashing).rejects.toMatchObject({ code: 'changed-meanwhile', paths: ['/app/a'] });
  expect(await subjects()).toBe('two\none\n');
});

test('a change of mode or time alone is stored, though other files were saved meanwhile', async () => {
  await git.group(async ({ fs }) => {
    await fs.promises.chmod('/app/a', 0o600);
    await fs.promises.utimes('/app/a', 1, 2);
    await files.writeFile('/app/b', '');
  });
  expect(await files.stat('/app/a')).toMatchObject({ mode: 0o100600, mtimeMs: 2000 });
});

test('a group relies on the HEAD that any of its calls read, also at a prompt', async () => {
  const tagging = git.group(async (group) => {
    await group.run(['tag', '-a', 'v1'], { cwd: '/app', onEdit: () => 'typed\n' });
    await repo.commit({ allowEmpty: true, message: 'meanwhile' });
  });
  const { paths, hint } = await tagging.catch((error) => error);
  expect(paths).toEqual(['/app/.git/refs/heads/main']);
  expect(await files.readFile(keptFiles(hint)[0], 'utf8')).toBe('typed\n');
});

test('a group that throws keeps what was typed in it, and says where', async () => {
  let hint = '';
  const work = async (group) => {
    await group.repo('/app').commit({ allowEmpty: true, onEdit: () => 'typed\n' });
    throw new Error('failed');
  };
  await expect(git.group(work, { onWarning: (message) => (hint += message) })).rejects.toThrow('failed');
  expect(await files.readFile(keptFiles(hint)[0], 'utf8')).toBe('typed\n');
});

test('a group inside a group is taken back by itself', async () => {
  await git.group(async (group) => {
    await group.group((inner) => commitFile(inner, 'b', 'kept'));
    const failing = group.group((inner) => commitFile(inner, 'c', 'dropped').then(() => Promise.reject(1)));
    await expect(failing).rejects.toBe(1);
  });
  expect(await subjects()).toBe('kept\none\n');
  expect(await labels()).toEqual(['group']);
});

test('an abort ends a group and the prompt that is open in it', async () => {
  const controller = new AbortController();
  let committing;
  const work = async (group) => {
    await commitFile(group, 'b', 'two');
    const onEdit = () => new Promise(() => controller.abort('bored'));
    committing = group.repo('/app').commit({ allowEmpty: true, onEdit });
    await committing;
  };
  await expect(git.group(work, { signal: controller.signal })).rejects.toMatchObject({
    code: 'aborted',
    cause: 'bored',
  });
  await expect(committing).rejects.toMatchObject({ code: 'aborted' });
  expect(await subjects()).toBe('one\n');
});

test('a handle is refused once its group has ended, and so is a group that outlives the store', async () => {
  const handle = await git.group((group) => group);
  await expect(handle.fs.promises.writeFile('/app/late', '')).rejects.toMatchObject({ code: 'closed' });
  await expect(handle.repo('/app').head()).rejects.toMatchObject({ code: 'closed' });
  await expect(git.group(() => git.close())).rejects.toMatchObject({ code: 'closed' });
});

test('the undo history can be listed in a group, and not changed', async () => {
  await repo.branch.create({ name: 'topic' });
  await git.group(async (group) => {
    const inside = group.repo('/app');
    expect(await inside.history.list()).toHaveLength(1);
    await expect(inside.undo()).rejects.toMatchObject({ code: 'unsupported' });
    await expect(inside.history.clear()).rejects.toMatchObject({ code: 'unsupported' });
  });
  expect(await labels()).toEqual(['branch create topic']);
});

test('the store cannot be repaired from inside a group', async () => {
  await expect(git.group((group) => group.repairStore())).rejects.toMatchObject({ code: 'unsupported' });
});

test('bad arguments are refused by name', async () => {
  await expect(git.group({})).rejects.toMatchObject({ code: 'invalid-argument' });
  await expect(git.group(() => 1, { name: 'x' })).rejects.toMatchObject({ code: 'unknown-option' });
});

describe('with a server', () => {
  let server;

  beforeAll(async () => {
    const root = temporaryDirectory();
    sh(root, 'git init -q work; cd work; commit one a; git clone -q --bare . ../app.git');
    server = await GitServer.start(root);
  });
  afterAll(() => server.close());

  test('a group may clone, and its push is refused before anything is sent', async () => {
    await git.group(async (group) => {
      const clone = await group.clone({ url: `${server.url}/app.git`, dir: '/clone' });
      await clone.commit({ allowEmpty: true, message: 'two' });
      await expect(clone.push()).rejects.toMatchObject({ code: 'unsupported' });
      await files.writeFile('/meanwhile', '');
    });
    expect(server.requests.filter(({ path }) => path.endsWith('/git-receive-pack'))).toEqual([]);
    await git.repo('/clone').push();
    expect((await git.run(['status', '-sb'], { cwd: '/clone' })).stdout).toBe('## main...origin/main\n');
  });
});
