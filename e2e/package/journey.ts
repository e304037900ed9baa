import { expect, type Page } from '@playwright/test';

/** The script of a page that is to make the journey. */
export const pageScript = (from: string) =>
  `import * as switchyard from '${from}'; self.switchyard = switchyard;`;

/** Clones, switches, merges an edit with `-m` and reloads. That needs every file of the worker, and the wasm. */
export async function makeJourney(tab: Page, url: string, options: object = {}) {
  await tab.waitForFunction('self.switchyard !== undefined');
  const before = await tab.evaluate(
    async ({ url, options }) => {
      const git = await switchyard.openGit({ ...options, name: 'journey' });
      const repo = await git.clone({ url, dir: '/app' });
      await repo.switch({ branch: 'topic' });
      const onTopic = await git.fs.promises.readFile('/app/README.md', 'utf8');
      await git.fs.promises.writeFile('/app/README.md', `${onTopic}mine\n`);
      const { exitCode, stderr } = await git.run(['switch', '-m', 'main'], { cwd: '/app' });
      return { onTopic, exitCode, stderr };
    },
    { url, options },
  );
  expect(before).toEqual({
    onTopic: 'topic\n2\n3\n4\n5\n',
    exitCode: 0,
    stderr: "Switched to branch 'main'\n",
  });

  await tab.reload();
  await tab.waitForFunction('self.switchyard !== undefined');
  const after = await tab.evaluate(async (options) => {
    const git = await switchyard.openGit({ ...options, name: 'journey' });
    return {
      file: await git.fs.promises.readFile('/app/README.md', 'utf8'),
      status: (await git.run(['status', '-sb'], { cwd: '/app' })).stdout,
      branches: (await git.repo('/app').branch.list()).map(({ name }) => name),
      hasBuffer: 'Buffer' in globalThis,
    };
  }, options);
  expect(after).toEqual({
    file: 'main\n2\n3\n4\n5\nmine\n',
    status: '## main...origin/main\n M README.md\n',
    branches: ['main', 'topic'],
    hasBuffer: false,
  });
}
