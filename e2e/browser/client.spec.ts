import * as fs from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, openGitIn, runIn, test } from './harness.ts';

/** Makes `/app`, with one commit of `a.txt` on `main`. */
async function makeRepository(tab: Page) {
  await openGitIn(tab);
  await tab.evaluate(async () => {
    const repo = await git.init({ dir: '/app' });
    await git.fs.promises.writeFile('/app/a.txt', 'one\n');
    await repo.add({ paths: ['.'] });
    await repo.commit({ message: 'one' });
  });
}

function failureToOpen(tab: Page, options: object = {}) {
  return tab.evaluate(
    (it) => switchyard.openGit(it).catch(({ code, message }) => ({ code, message })),
    options,
  );
}

test('a GitError crosses from the worker with its code, paths and hint', async ({ tab }) => {
  await makeRepository(tab);
  const seen = await tab.evaluate(async () => {
    const repo = git.repo('/app');
    await git.fs.promises.writeFile('/app/a.txt', 'two\n');
    await repo.restore({ paths: ['a.txt'] });
    await git.fs.promises.writeFile('/app/a.txt', 'later\n');
    const error = await repo.undo().catch((it) => it);
    return { ...error, isGitError: error instanceof switchyard.GitError };
  });
  expect(seen).toEqual({
    isGitError: true,
    name: 'GitError',
    code: 'would-lose-work',
    paths: ['a.txt'],
    hint: expect.stringContaining('--force'),
  });
});

test("watch tells one tab of another's commands and writes", async ({ tab, openTab }) => {
  await makeRepository(tab);
  const other = await openTab();
  await openGitIn(other);
  await other.evaluate(async () => {
    self.heard = [];
    git.watch((change) => self.heard.push(change));
    await git.usage();
  });
  const heard = () => other.evaluate(() => self.heard);

  await runIn(tab, '/app', 'switch', '-c', 'topic');
  const switched = {
    dir: '/app',
    paths: [],
    head: { branch: 'topic' },
    refs: [{ name: 'refs/heads/topic' }],
  };
  await expect.poll(heard).toMatchObject([{ foreign: true, repositories: [switched] }]);

  await tab.evaluate(() => git.fs.promises.writeFile('/app/a.txt', 'edited'));
  const written = { paths: ['/app/a.txt'], repositories: [{ paths: ['a.txt'], refs: [], head: undefined }] };
  await expect.poll(heard).toMatchObject([{}, written]);
});

test('a worker that cannot start is named, and nothing hangs', async ({ tab, site }) => {
  const worker = fs.readFileSync(`${process.env.SWITCHYARD_BUILD}/worker.js`, 'utf8');
  const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  site.routes.set('/throws.js', 'throw new Error("broken")');
  site.routes.set('/old.js', worker.replaceAll(`\`${version}\``, '`0.0.0`'));
  const reasons = {
    '/missing.js': 'could not be loaded',
    '/': 'could not be loaded',
    '/throws.js': 'broken',
    '/old.js': 'it is of version 0.0.0',
  };
  for (const [workerUrl, reason] of Object.entries(reasons)) {
    const failure = await failureToOpen(tab, { workerUrl });
    expect(failure).toEqual({ code: 'worker-failed', message: expect.stringContaining(reason) });
    expect(failure.message).toContain(site.url + workerUrl);
  }
});

test('a missing feature is named at the start', async ({ tab }) => {
  await tab.evaluate(() => Reflect.deleteProperty(globalThis, 'WebAssembly'));
  expect(await failureToOpen(tab)).toEqual({
    code: 'missing-feature',
    message: 'this browser lacks WebAssembly',
  });
});

test('a worker that dies rejects what is pending, and is replaced', async ({ tab }) => {
  await tab.evaluate(() => {
    self.Worker = new Proxy(Worker, { construct: (Class, args) => (self.lastWorker = new Class(...args)) });
  });
  await makeRepository(tab);
  const code = await tab.evaluate(() => {
    const onEdit = () => new Promise<string>(() => self.lastWorker.terminate());
    return git.run(['commit', '--amend'], { cwd: '/app', onEdit }).catch((error) => error.code);
  });
  expect(code).toBe('worker-failed');
  expect(await tab.evaluate(() => git.repo('/app').head())).toMatchObject({ branch: 'main' });
});

test('a deleted store is empty when it is opened again', async ({ tab }) => {
  await makeRepository(tab);
  await tab.evaluate(() => git.close().then(() => switchyard.deleteStore({ name: 'test' })));
  await openGitIn(tab);
  expect(await tab.evaluate(() => git.fs.promises.readdir('/'))).toEqual([]);
});
