import { test as base, expect, type Page } from '@playwright/test';
import type * as library from '../../web/client/index.ts';
import { crash, Profile } from './profile.ts';
import { serveLibrary, type Site } from './site.ts';

declare global {
  /** In the page: the library's exports. */
  var switchyard: typeof library;
  /** In the page: what `openGitIn` opened. */
  var git: library.Git;
}

interface Fixtures {
  /** This test's own origin, which serves the built library under `/switchyard/`. */
  site: Site;
  /** Opens another tab, by default on the site's front page. It is closed after the test. */
  openTab: (url?: string) => Promise<Page>;
  /** A tab on the site's front page. */
  tab: Page;
}

/** Tests share one browser, and are kept apart by their origins. */
export const test = base.extend<Fixtures, { profile: Profile }>({
  profile: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const profile = await Profile.open();
      await use(profile);
      await profile.close();
    },
    { scope: 'worker' },
  ],
  site: async ({ profile }, use) => {
    const site = await serveLibrary(process.env.SWITCHYARD_BUILD ?? '');
    await use(site);
    await site.close();
    await clearStorage(profile, site.url);
  },
  openTab: async ({ profile, site }, use) => {
    const tabs: Page[] = [];
    await use(async (url = '/') => {
      const tab = await profile.context.newPage();
      tabs.push(tab);
      await tab.goto(new URL(url, site.url).href);
      return tab;
    });
    await Promise.all(tabs.map((tab) => tab.close()));
  },
  tab: async ({ openTab }, use) => use(await openTab()),
});

/** A later test may be given the same port. */
async function clearStorage({ context }: Profile, origin: string) {
  const session = await context.newCDPSession(context.pages()[0] ?? (await context.newPage()));
  await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
  await session.detach();
}

const USER = { name: 'Tester', email: 'tester@example.com' };

/** Opens a store in a tab, as its global `git`. The first branch of a new repository is `main`. */
export async function openGitIn(tab: Page, options: library.OpenOptions = {}) {
  const all = { name: 'test', user: USER, config: { 'init.defaultBranch': 'main' }, ...options };
  await tab.evaluate(async (it) => void (globalThis.git = await switchyard.openGit(it)), all);
}

/** Runs a line with a tab's `git`. It must succeed, and what it printed to stdout is returned. */
export async function runIn(tab: Page, cwd: string, ...argv: string[]) {
  const result = await tab.evaluate(([words, cwd]) => git.run(words, { cwd }), [argv, cwd] as const);
  expect(result, `git ${argv.join(' ')}: ${result.stderr}`).toMatchObject({ exitCode: 0 });
  return result.stdout;
}

export { crash, expect };
