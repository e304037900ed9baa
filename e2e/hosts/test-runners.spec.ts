import * as fs from 'node:fs';
import { expect } from '../browser/harness.ts';
import { run, test } from '../package/consumer.ts';
import { AFTER, BEFORE, firstVisit, secondVisit } from '../package/journey.ts';
import { runTool, WORKSPACE, writePackage } from './workspace.ts';

/** A host's tests. A memory store does not outlive its instance, so the reload is made on a disk. */
const hostTests = (remote: string, environment: string) => `
  const firstVisit = ${firstVisit};
  const secondVisit = ${secondVisit};
  test('the environment is ${environment}', () => {
    expect(typeof document).toBe('${environment === 'jsdom' ? 'object' : 'undefined'}');
  });
  test.each([{}, { engine }])('a memory store', async (options) => {
    expect(await firstVisit(openGit, options, '${remote}')).toEqual(${JSON.stringify(BEFORE)});
  });
  test('a disk', async () => {
    const options = { storage: 'disk', env: { HOME: process.cwd() } };
    const dir = process.cwd() + '/repository';
    expect(await firstVisit(openGit, options, '${remote}', dir)).toEqual(${JSON.stringify(BEFORE)});
    expect(await secondVisit(openGit, options, dir)).toEqual(${JSON.stringify(AFTER)});
  });
  test("errors, signals and callbacks are of the test's own kind", async () => {
    const git = await openGit({ user: { name: 'Tester', email: 'tester@example.com' } });
    const repo = await git.init({ dir: '/app' });
    await expect(repo.switch({ branch: 'none' })).rejects.toThrow(GitError);
    const controller = new AbortController();
    const onEdit = () => new Promise(() => controller.abort());
    const committing = git.run(['commit', '--allow-empty'], { cwd: '/app', onEdit, signal: controller.signal });
    await expect(committing).rejects.toMatchObject({ code: 'aborted' });
    await git.close();
  });`;

const IMPORTS = `import { GitError, openGit } from 'switchyard'; import { engine } from 'switchyard/engine';`;
const REQUIRES = `const { GitError, openGit } = require('switchyard'); const { engine } = require('switchyard/engine');`;
const REPORT = ['--outputFile=report.json', '--testTimeout=120000'];

function expectAllPassed(app: string) {
  const report = JSON.parse(fs.readFileSync(`${app}/report.json`, 'utf8'));
  expect(report).toMatchObject({ numPassedTests: 5, numFailedTests: 0 });
}

for (const environment of ['jsdom', 'node']) {
  test(`Jest in ${environment}, with no configuration`, async ({ remote }) => {
    const app = writePackage(`jest-${environment}`, {
      'a.test.js': REQUIRES + hostTests(remote, environment),
    });
    await runTool(app, 'jest', `--env=${environment}`, '--json', ...REPORT);
    expectAllPassed(app);
  });

  test(`Vitest in ${environment}, with no configuration`, async ({ remote }) => {
    const app = writePackage(`vitest-${environment}`, {
      'a.test.js': IMPORTS + hostTests(remote, environment),
    });
    await runTool(
      app,
      'vitest',
      'run',
      '--globals',
      `--environment=${environment}`,
      '--reporter=json',
      ...REPORT,
    );
    expectAllPassed(app);
  });
}

test("Jest's ES modules in jsdom, with the documented mapping", async ({ remote }) => {
  const app = writePackage('jest-modules', {
    'a.test.mjs': IMPORTS + hostTests(remote, 'jsdom'),
    'jest.config.js': `module.exports = {
      moduleNameMapper: {
        '^switchyard$': require.resolve('switchyard'),
        '^switchyard/engine$': require.resolve('switchyard/engine'),
      },
    };`,
  });
  const jest = ['--experimental-vm-modules', `${WORKSPACE}/node_modules/jest/bin/jest.js`];
  await run(app, process.execPath, ...jest, '--env=jsdom', '--json', ...REPORT);
  expectAllPassed(app);
});
