// A program that was written against the release keeps working. e2e/fixtures/released holds what the release had.
import * as fs from 'node:fs';
import { ROOT } from '../../scripts/build/sources.ts';
import { expect } from '../browser/harness.ts';
import { test } from './consumer.ts';
import { breakingChanges } from './type-changes.ts';

const RELEASED = `${ROOT}/e2e/fixtures/released`;

const packageIn = (project: string) => `${project}/node_modules/switchyard`;
const readJson = (path: string) => JSON.parse(fs.readFileSync(path, 'utf8'));

test('no export, call, option, field or error code has gone from the types', ({ project }) => {
  const pairs = ['index.d.ts', 'playground.d.ts'].map((name): [string, string] => [
    `${RELEASED}/${name}`,
    `${packageIn(project)}/dist/${name}`,
  ]);
  const roles = { Lesson: 'argument', SwitchyardPlayground: 'result' } as const;
  expect(breakingChanges(pairs, roles)).toEqual([]);
});

test('the entries and the files that hosts name are where they were', ({ project }) => {
  expect(readJson(`${packageIn(project)}/package.json`)).toMatchObject({
    type: 'module',
    bin: { switchyard: 'dist/bin/switchyard.cjs' },
    exports: {
      '.': { types: './dist/index.d.ts', default: './dist/index.js' },
      './playground': { types: './dist/playground.d.ts', default: './dist/playground.js' },
      './lesson.schema.json': './dist/lesson.schema.json',
      './package.json': './package.json',
    },
  });
  const files = fs.readdirSync(`${packageIn(project)}/dist`, { recursive: true });
  const named = [
    'index.js',
    'worker.js',
    'lg2.wasm',
    'playground.js',
    'lesson.schema.json',
    'bin/switchyard.cjs',
  ];
  expect(files).toEqual(expect.arrayContaining(named));
});

test('a host that copies only worker*.js and lg2.wasm gets the answers that the release gave', async ({
  outside,
  project,
  site,
  tab,
}) => {
  const dist = `${packageIn(project)}/dist`;
  for (const name of fs.readdirSync(dist).filter((it) => /^(worker.*\.js|lg2\.wasm)$/.test(it))) {
    fs.cpSync(`${dist}/${name}`, `${outside}/static/${name}`);
  }
  site.mount('/static/', `${outside}/static`);
  site.mount('/released/', RELEASED);
  site.routes.set('/alone/index.js', fs.readFileSync(`${dist}/index.js`, 'utf8'));
  const results = await tab.evaluate(`(async () => {
    const { runProgram } = await import('/released/program.js');
    const { openGit, GitError } = await import('/alone/index.js');
    const locations = { workerUrl: '/static/worker.js', wasmUrl: '/static/lg2.wasm' };
    return runProgram({ GitError, openGit: (options) => openGit({ ...options, ...locations }) });
  })()`);
  expect(results).toMatchObject(readJson(`${RELEASED}/results.json`));
});

test("the release's lesson page loads, and its lesson can be solved", async ({ project, site, openTab }) => {
  site.mount('/examples/', `${RELEASED}/examples`);
  site.mount('/dist/', `${packageIn(project)}/dist`);
  const tab = await openTab('/examples/lesson/');
  const run = (id: string, line: string) => tab.locator(id).evaluate((element, it) => element.run(it), line);
  await expect(tab.locator('#exercise .xterm-rows')).toContainText('$', { timeout: 60_000 });
  await expect(tab.locator('#result')).toHaveText('Not solved yet.');
  for (const line of readJson(`${RELEASED}/examples/lesson/hotfix.json`).solution)
    await run('#exercise', line);
  await expect(tab.locator('#result')).toHaveText('Solved.');
  expect(await run('#play', 'git log --format=%s')).toMatchObject({ exitCode: 0, stdout: 'Third\nFirst\n' });
});
