import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { GitError, openGit } from './index.ts';

let git;

beforeEach(async () => {
  git = await openGit({
    user: { name: 'Tester', email: 'tester@example.com' },
    config: { 'init.defaultBranch': 'main' },
  });
});
afterEach(() => git.close());

describe('options from plain JavaScript', () => {
  it.each([
    ['topic', 'invalid-argument', 'repo.switch takes an object of options, not this string'],
    [{}, 'invalid-argument', "repo.switch needs 'branch' or 'create' or 'detach' or 'orphan'"],
    [{ brnach: 'a' }, 'unknown-option', "repo.switch has no option 'brnach'"],
    [{ branch: 1 }, 'invalid-argument', "repo.switch: 'branch' must be a string, not a number"],
    [{ branch: null }, 'invalid-argument', "repo.switch: 'branch' must be a string, not null"],
    [
      { branch: 'a', create: 'b' },
      'invalid-argument',
      "repo.switch: 'branch' and 'create' cannot be used together",
    ],
    [
      { branch: 'a', localChanges: 'force' },
      'invalid-argument',
      /'localChanges' must be 'discard' or 'keep' or 'merge'/,
    ],
    [{ branch: 'a', signal: {} }, 'invalid-argument', /'signal' must be an AbortSignal, not an object/],
  ])('refuses %j', async (options, code, message) => {
    const repo = await git.init({ dir: '/app' });
    const error = await repo.switch(options).catch((it) => it);
    expect(error).toBeInstanceOf(GitError);
    expect(error.code).toBe(code);
    expect(error.message).toMatch(message);
  });

  it('looks inside arrays and objects', async () => {
    await expect(git.repo('/').restore({ paths: ['a', 2] })).rejects.toThrow("'paths[1]' must be a string");
    await expect(git.repo('/').restore({ paths: 'a' })).rejects.toThrow("'paths' must be an array");
    await expect(openGit({ user: { name: 'a' } })).rejects.toThrow("openGit needs 'user.email'");
    await expect(git.run(['version'], { env: { A: 1 } })).rejects.toThrow("'env.A' must be a string");
    await expect(git.run('status')).rejects.toThrow('as an array of strings');
  });

  it.each([
    ['topic', 'invalid-argument', 'repo.log takes an object of options, not this string'],
    [null, 'invalid-argument', 'repo.log takes an object of options, not null'],
    [{ maxcount: 1 }, 'unknown-option', "repo.log has no option 'maxcount'"],
    [{ headers: {} }, 'unknown-option', "repo.log has no option 'headers'"],
    [{ onDone() {} }, 'unknown-option', "repo.log has no option 'onDone'"],
    [{ maxCount() {} }, 'invalid-argument', "repo.log: 'maxCount' must be a number, not a function"],
    [{ maxCount: Symbol() }, 'invalid-argument', "repo.log: 'maxCount' must be a number, not a symbol"],
    [{ paths: new Set() }, 'invalid-argument', "repo.log: 'paths' must be an array, not an object"],
    [{ paths: new Array(1) }, 'invalid-argument', "repo.log: 'paths[0]' must be a string, not undefined"],
    [{ signal: {} }, 'invalid-argument', "repo.log: 'signal' must be an AbortSignal, not an object"],
  ])('refuses %j alike in a call that the worker checks', async (options, code, message) => {
    const error = await git
      .repo('/')
      .log(options)
      .catch((it) => it);
    expect(error).toBeInstanceOf(GitError);
    expect({ code: error.code, message: error.message }).toEqual({ code, message });
  });

  it("takes a framework's proxies, with whatever else they hold, as they were at the call", async () => {
    const repo = await git.init({ dir: '/app' });
    await git.fs.promises.writeFile('/app/a', 'one\n');
    const paths = new Proxy(['a'], {});
    const adding = repo.add({ paths, signal: new AbortController().signal, onWarning() {} });
    paths[0] = 'missing';
    await adding;
    await git.fs.promises.writeFile('/app/a', 'two\n');
    const { files } = await repo.hunk.list({ action: 'stage' });
    Object.assign(files[0], { siblings: files, render() {}, open: new WeakSet() });
    await repo.hunk.apply(new Proxy({ action: 'stage', files }, {}));
    expect((await git.run(['show', ':a'], { cwd: '/app' })).stdout).toBe('two\n');
  });

  it('takes an undefined option as not given', async () => {
    const repo = await git.init({ dir: '/app', bare: undefined });
    await repo.switch({ branch: undefined, create: 'topic' });
    expect(await repo.head()).toMatchObject({ branch: 'topic' });
  });
});

describe('a preview', () => {
  it('reports a typed call or a line, and changes nothing', async () => {
    const repo = await git.init({ dir: '/app' });
    const head = { before: { branch: 'main' }, after: { branch: 'topic' } };
    expect(await repo.preview.switch({ create: 'topic' })).toMatchObject({ head });
    expect(await git.preview(['switch', '-c', 'topic'], { cwd: '/app' })).toMatchObject({
      head,
      outcome: { exitCode: 0, stderr: "Switched to a new branch 'topic'\n" },
    });
    expect(await repo.head()).toMatchObject({ branch: 'main' });
    expect(await repo.history.list()).toMatchObject([{ label: 'init' }]);
  });

  it('says why a line would fail', async () => {
    await git.init({ dir: '/app' });
    expect(await git.preview(['switch', 'nope'], { cwd: '/app' })).toMatchObject({
      files: [],
      outcome: { exitCode: 128, stderr: expect.stringContaining('invalid reference: nope') },
    });
  });
});

it('undoes a typed call, which it names', async () => {
  const repo = await git.init({ dir: '/app' });
  await repo.switch({ create: 'topic' });
  expect(await repo.undo()).toMatchObject({ label: 'switch topic', state: 'undone' });
  expect(await repo.head()).toMatchObject({ branch: 'main' });
});
