import * as fs from 'node:fs';
import { relative } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { openGit } from '../../web/client/index.ts';

const user = { name: 'Tester', email: 'tester@example.com' };

/** A repository that git has made, with `main` and `topic`, opened where it is. */
async function opened(script = '', options = {}) {
  const dir = temporaryDirectory();
  sh(dir, `git init -q; commit one a; git switch -qc topic; commit two b; git switch -q main\n${script}`);
  const git = await openGit({ storage: 'disk', user, env: { HOME: dir }, ...options });
  onTestFinished(() => git.close());
  return { dir, git, repo: git.repo(dir) };
}

const hook = (name, body) =>
  `mkdir -p .git/hooks; printf '#!/bin/sh\\n%s\\n' '${body}' > .git/hooks/${name}; chmod +x .git/hooks/${name}`;

it('takes turns with git in one repository', async () => {
  const { dir, repo } = await opened();
  await repo.switch({ branch: 'topic' });
  expect(sh(dir, 'git branch --show-current; git status --porcelain; ls')).toBe('topic\na\nb\n');
  sh(dir, 'git switch -qc other; put c new');
  // Calls that are not awaited still take effect in order.
  await Promise.all([repo.add({ paths: ['c'] }), repo.commit({ message: 'three' })]);
  expect(sh(dir, 'git fsck --strict; git status --porcelain; git log -1 --format=%s%d')).toBe(
    'three (HEAD -> other)\n',
  );
});

it("starts relative paths at the process's directory", async () => {
  const { dir, git } = await opened();
  const near = relative(process.cwd(), dir);
  expect(await git.repo(near).head()).toMatchObject({ branch: 'main' });
  expect((await git.init({ dir: `${near}/inner` })).dir).toBe(`${dir}/inner`);
  expect((await git.run(['-C', near, 'branch', '--show-current'])).stdout).toBe('main\n');
});

it('runs hooks, and hands on what they print', async () => {
  const { dir, git, repo } = await opened(hook('pre-commit', 'echo not today; exit 1'));
  const heard = [];
  const onWarning = (message) => heard.push(message);
  await expect(repo.commit({ message: 'x', allowEmpty: true, onWarning })).rejects.toMatchObject({
    code: 'program-failed',
  });
  expect(heard).toEqual(['not today']);
  const result = await git.run(['commit', '--allow-empty', '-m', 'x'], { cwd: dir });
  expect(result).toEqual({ exitCode: 1, stdout: '', stderr: 'not today\n' });
});

it('starts the editor for a line, and never for a typed call', async () => {
  const { dir, git, repo } = await opened('git config core.editor "echo edited >"', {
    env: { HOME: '/', GIT_EDITOR: undefined },
  });
  await repo.commit({ amend: true, edit: true });
  expect(sh(dir, 'git log -1 --format=%s')).toBe('one\n');
  await git.run(['commit', '--amend'], { cwd: dir });
  expect(sh(dir, 'git log -1 --format=%s')).toBe('edited\n');
});

it('lets a callback make calls, and leaves no lock behind an abort', async () => {
  const { dir, git, repo } = await opened();
  const onEdit = async () => `on ${(await repo.head()).branch}`;
  await git.run(['commit', '--amend'], { cwd: dir, onEdit });
  const controller = new AbortController();
  const waitForEver = () => new Promise<string>(() => controller.abort());
  await expect(
    git.run(['commit', '--amend', '-a'], { cwd: dir, onEdit: waitForEver, signal: controller.signal }),
  ).rejects.toMatchObject({ code: 'aborted' });
  expect(sh(dir, 'git log -1 --format=%s; find .git -name "*.lock"')).toBe('on main\n');
});

it('previews without touching the disk', async () => {
  const { dir, repo } = await opened();
  const { files } = await repo.preview.switch({ branch: 'topic' });
  expect(files).toMatchObject([{ path: 'b' }]);
  expect(fs.existsSync(`${dir}/b`)).toBe(false);
});

it('refuses what only a store can do', async () => {
  const { git, repo } = await opened();
  const unsupported = expect.objectContaining({ code: 'unsupported' });
  await expect(repo.undo()).rejects.toEqual(unsupported);
  await expect(git.group(() => undefined)).rejects.toEqual(unsupported);
  await expect(git.usage()).rejects.toEqual(unsupported);
  expect(() => git.watch(() => undefined)).toThrow(unsupported);
  const programs = { hooks: { 'pre-commit': () => undefined } };
  await expect(openGit({ storage: 'disk', programs })).rejects.toEqual(unsupported);
});

it('gives git.fs the results that it has in a store', async () => {
  const { dir, git } = await opened();
  const store = await openGit();
  await store.fs.promises.mkdir(dir, { recursive: true });
  const use = async ({ promises: files }, top) => {
    const codeOf = (call) => call.catch((error) => error.code);
    const results = [await files.mkdir(`${top}/d/e`, { recursive: true })];
    await files.writeFile(`${top}/d/f`, 'one');
    await files.appendFile(`${top}/d/f`, 'two');
    await files.writeFile(`${top}/d/f`, 'O', { flag: 'r+' });
    await files.symlink('f', `${top}/d/link`);
    await files.chmod(`${top}/d/f`, 0o755);
    await files.cp(`${top}/d`, `${top}/copy`, { recursive: true });
    await files.copyFile(`${top}/d/f`, `${top}/g`);
    await files.rename(`${top}/g`, `${top}/h`);
    await files.utimes(`${top}/h`, 1000, 2000);
    await files.rmdir(`${top}/d/e`);
    const open = await files.open(`${top}/h`);
    const { mode, size, mtimeMs } = await open.stat();
    results.push({ mode, size, mtimeMs }, await open.read(new Uint8Array(4), 0, 4, 4));
    await files.unlink(`${top}/h`);
    results.push(
      await codeOf(open.readFile()),
      await codeOf(files.writeFile(`${top}/d/f`, '', { flag: 'wx' })),
      await codeOf(files.access(`${top}/h`)),
      await codeOf(files.rm(`${top}/d`)),
      await files.readFile(`${top}/copy/link`, 'utf8'),
      await files.readlink(`${top}/copy/link`),
      await files.realpath(`${top}/copy/link`),
      await files.readdir(top, { recursive: true }),
      (await files.readTree(top, { skip: ['e'] })).map(({ path, stats }) => [path, stats.type, stats.size]),
      await files.du(top),
    );
    return results;
  };
  expect(await use(git.fs, `${dir}/top`)).toEqual(await use(store.fs, `${dir}/top`));
  expect(fs.readFileSync(`${dir}/top/d/f`, 'utf8')).toBe('Onetwo');
});
