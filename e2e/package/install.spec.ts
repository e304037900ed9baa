import * as fs from 'node:fs';
import { ROOT } from '../../scripts/build/package.ts';
import { expect } from '../browser/harness.ts';
import { sh } from '../oracle/native.ts';
import { run, test, useBin } from './consumer.ts';
import { AFTER, BEFORE, firstVisit, secondVisit } from './journey.ts';

test('the tarball passes publint and Are The Types Wrong', async ({ tarball }) => {
  await run(ROOT, 'node_modules/.bin/publint', '--strict', tarball);
  await run(ROOT, 'node_modules/.bin/attw', '--profile', 'esm-only', tarball);
});

test('the tarball installs nothing else, and has the licences of what it bundles', ({ project }) => {
  const installed = fs.readdirSync(`${project}/node_modules`).filter((name) => !name.startsWith('.'));
  expect(installed).toEqual(['switchyard']);
  const licences = `${project}/node_modules/switchyard/dist/licenses`;
  expect(fs.readFileSync(`${licences}/libgit2.txt`, 'utf8')).toContain('LINKING EXCEPTION');
  const bundled = ['comlink', 'fflate', 'isomorphic-git-lightning-fs', 'noble-hashes', 'xterm-xterm'];
  expect(fs.readdirSync(licences)).toEqual(expect.arrayContaining(bundled.map((name) => `${name}.txt`)));
});

test('dist has every file that hosts list, and a bin of one file', ({ project }) => {
  const dist = `${project}/node_modules/switchyard/dist`;
  const parts = ['branch', 'clone', 'commit', 'libgit2', 'rest'].map((part) => `worker-${part}.js`);
  const scripts = fs.readdirSync(dist).filter((name) => name.startsWith('worker'));
  expect(scripts.sort()).toEqual([...parts, 'worker.js']);
  expect(fs.readdirSync(`${dist}/bin`)).toEqual(['switchyard.cjs']);
});

test("the shipped patch makes the shipped wasm from wasm-git's", async ({ outside, project }) => {
  const dist = `${project}/node_modules/switchyard/dist`;
  const original = `${ROOT}/node_modules/wasm-git/lg2.wasm`;
  await run(outside, process.execPath, `${dist}/licenses/libgit2-patch.mjs`, original, 'patched.wasm');
  expect(fs.readFileSync(`${outside}/patched.wasm`).equals(fs.readFileSync(`${dist}/lg2.wasm`))).toBe(true);
  expect(fs.readFileSync(`${dist}/licenses/libgit2.txt`, 'utf8')).toContain('CHANGED');
});

test("the tarball's bin runs", async ({ project, remote }) => {
  expect(await useBin(project, remote)).toBe('topic\n');
});

test("the tarball's switchyard-check passes a lesson, and fails one that cannot be won", async ({
  project,
}) => {
  const bin = `${project}/node_modules/.bin/switchyard-check`;
  const file = `${ROOT}/e2e/fixtures/released/examples/lesson/hotfix.json`;
  expect(await run(project, bin, file)).toBe('ok   hotfix\n');

  const lessons = [{ ...JSON.parse(fs.readFileSync(file, 'utf8')), solution: ['git switch -c hotfix v1'] }];
  const course = { id: 'c', title: 'C', chapters: [{ title: 'One', lessons }] };
  fs.writeFileSync(`${project}/course.json`, JSON.stringify(course));
  expect(await run(project, 'sh', '-c', '"$0" course.json; echo $?', bin)).toBe(
    'FAIL hotfix\n    goal[0].checks[0]: does not hold after the solution\n\n1 failure\n1\n',
  );
});

test('Node runs the library on a memory store, and then exits by itself', async ({ project, remote }) => {
  const script = `
    import { openGit } from 'switchyard';
    const git = await openGit();
    const repo = await git.clone({ url: '${remote}', dir: '/app' });
    await repo.switch({ branch: 'topic' });
    const { code } = await repo.branch.delete({ names: ['topic'] }).catch((error) => error);
    console.log(git.storage, code, await git.fs.promises.readFile('/app/README.md', 'utf8'));`;
  const printed = await run(project, process.execPath, '--input-type=module', '-e', script);
  expect(printed).toBe('memory checked-out topic\n2\n3\n4\n5\n\n');
});

test('Node opens a real directory, in which git carries on', async ({ outside, project, remote }) => {
  const options = `{ storage: 'disk', env: { HOME: '${outside}' } }`;
  const where = `'${outside}/on-disk'`;
  const visit = async (loading: string, call: string) => {
    const script = `(async () => {
      const { openGit } = ${loading}('switchyard');
      console.log(JSON.stringify(await ${call}));
    })()`;
    return JSON.parse(await run(project, process.execPath, '-e', script));
  };
  const first = `(${firstVisit})(openGit, ${options}, '${remote}', ${where})`;
  expect(await visit('await import', first)).toEqual(BEFORE);
  expect(await visit('require', `(${secondVisit})(openGit, ${options}, ${where})`)).toEqual(AFTER);
  const script = 'git fsck --strict --no-dangling; git status --porcelain; git log -1 --format=%s topic';
  expect(sh(`${outside}/on-disk`, script)).toBe(' M README.md\nAdd noise\n');
});

test("on a disk, Node fetches what git's partial clone lacks", async ({ outside, project }) => {
  sh(
    outside,
    `git init -q whole; cd whole; git config uploadpack.allowFilter true
    put a one; save one; git switch -qc topic; put a two; save two; git switch -q main
    git clone -q --filter=blob:none "file://$PWD" ../partial`,
  );
  const missing = 'git rev-list --objects --all --missing=print | grep -c "^?" || true';
  expect(sh(`${outside}/partial`, missing)).toBe('1\n');
  const script = `
    import { openGit } from 'switchyard';
    const git = await openGit({ storage: 'disk', env: { HOME: '${outside}' } });
    await git.repo('../partial').switch({ branch: 'topic' });`;
  await run(project, process.execPath, '--input-type=module', '-e', script);
  expect(sh(`${outside}/partial`, `cat a; ${missing}`)).toBe('two\n0\n');
});

test('importing any entry on a server leaves no global behind', async ({ project }) => {
  const script = `
    const before = new Set(Object.getOwnPropertyNames(globalThis));
    await import('switchyard');
    await import('switchyard/engine');
    await import('switchyard/playground');
    console.log(Object.getOwnPropertyNames(globalThis).filter((name) => !before.has(name)));`;
  expect(await run(project, process.execPath, '--input-type=module', '-e', script)).toBe('[]\n');
});

test('the lockfile names no registry', () => {
  expect(fs.readFileSync(`${ROOT}/package-lock.json`, 'utf8')).not.toContain('"resolved"');
});

test('installing from a git URL compiles no native addon', () => {
  const { packages } = JSON.parse(fs.readFileSync(`${ROOT}/package-lock.json`, 'utf8'));
  const withScripts = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
  expect(withScripts).toEqual(['node_modules/esbuild']);
});
