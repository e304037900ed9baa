import * as fs from 'node:fs';
import { expect, type Page } from '@playwright/test';

export const PAGE = '<!doctype html><title>Host</title><script type="module" src="./main.js"></script>';

/** The script of a page that is to make the journey. It may add options for `openGit` as `self.hostOptions`. */
export const pageScript = (from: string) =>
  `import * as switchyard from '${from}'; self.switchyard = switchyard;`;

/** A directory in the project with a page, and a script that imports the package by its name. */
export function writeApp(project: string, name: string) {
  const app = `${project}/${name}`;
  fs.mkdirSync(app, { recursive: true });
  fs.writeFileSync(`${app}/index.html`, PAGE);
  fs.writeFileSync(`${app}/main.js`, pageScript('switchyard'));
  return app;
}

// The two visits go to their hosts as text, so they use nothing from around them.

/** Clones, commits, and merges an edit with `-m`. That needs all of the engine's code, and the wasm. */
export async function firstVisit(openGit, options: object, url: string, dir = '/app') {
  const user = { name: 'Tester', email: 'tester@example.com' };
  const git = await openGit({ ...options, name: 'journey', user });
  const repo = await git.clone({ url, dir });
  await repo.switch({ branch: 'topic' });
  // This file is too large to lie in a record, even deflated.
  let seed = 1;
  const noise = Uint8Array.from({ length: 200_000 }, () => (seed = (seed * 48271) % 2147483647) % 251);
  await git.fs.promises.writeFile(`${dir}/noise`, noise);
  await repo.add({ paths: ['noise'] });
  await repo.commit({ message: 'Add noise' });
  const onTopic = await git.fs.promises.readFile(`${dir}/README.md`, 'utf8');
  await git.fs.promises.writeFile(`${dir}/README.md`, `${onTopic}mine\n`);
  const { exitCode, stderr } = await git.run(['switch', '-m', 'main'], { cwd: dir });
  return { onTopic, exitCode, stderr };
}

export const BEFORE = { onTopic: 'topic\n2\n3\n4\n5\n', exitCode: 0, stderr: "Switched to branch 'main'\n" };

export async function secondVisit(openGit, options: object, dir = '/app') {
  const git = await openGit({ ...options, name: 'journey' });
  const repo = git.repo(dir);
  const status = (await git.run(['status', '-sb'], { cwd: dir })).stdout;
  await repo.restore({ source: 'topic', paths: ['noise'] });
  const noise = await git.fs.promises.readFile(`${dir}/noise`);
  await git.fs.promises.unlink(`${dir}/noise`);
  let seed = 1;
  return {
    file: await git.fs.promises.readFile(`${dir}/README.md`, 'utf8'),
    status,
    branches: (await repo.branch.list()).map(({ name }) => name),
    rightBytes: noise.filter((byte) => byte === (seed = (seed * 48271) % 2147483647) % 251).length,
  };
}

export const AFTER = {
  file: 'main\n2\n3\n4\n5\nmine\n',
  status: '## main...origin/main\n M README.md\n',
  branches: ['main', 'topic'],
  rightBytes: 200_000,
};

/** Makes both visits on a page, with a reload between them. */
export async function makeJourney(tab: Page, url: string, options: object = {}) {
  const opening = `switchyard.openGit, { ...${JSON.stringify(options)}, ...self.hostOptions }`;
  await tab.waitForFunction('self.switchyard !== undefined');
  expect(await tab.evaluate(`(${firstVisit})(${opening}, '${url}')`)).toEqual(BEFORE);
  await tab.reload();
  await tab.waitForFunction('self.switchyard !== undefined');
  expect(await tab.evaluate(`(${secondVisit})(${opening})`)).toEqual(AFTER);
  expect(await tab.evaluate(() => 'Buffer' in globalThis)).toBe(false);
}
