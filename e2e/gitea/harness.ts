// The fixtures of the tests against Gitea, which `npm run test:gitea` runs in each browser.
import { test as base } from '../browser/everywhere/harness.ts';
import { Gitea } from '../gitea.ts';

/** One Gitea serves all the tests of a browser, so each makes repositories with names of its own. */
export const test = base.extend<object, { gitea: Gitea }>({
  gitea: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const gitea = await Gitea.start();
      await use(gitea);
      await gitea.close();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
});

export { expect, openGitIn, runIn, type Tab } from '../browser/everywhere/harness.ts';
