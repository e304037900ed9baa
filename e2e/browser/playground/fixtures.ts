import { expect, test as base } from '../harness.ts';
import { Playground, sharedApp } from './app.ts';

/** The app is served from here, to show that it needs no path of its own. */
const APP_PATH = '/some/course/';
/** It is empty unless a test removes its route, as storing the whole app for each test would be slow. */
export const SERVICE_WORKER = `${APP_PATH}service-worker.js`;

export const test = base.extend<{ visit: (fragment?: string) => Promise<Playground> }, { app: string }>({
  /** The built app's directory. */
  app: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => use(await sharedApp()),
    { scope: 'worker', timeout: 120_000 },
  ],
  /** Opens the app in a new tab, and waits for its terminal. An error that a page does not catch fails the test. */
  visit: async ({ app, site, openTab }, use) => {
    const errors: Error[] = [];
    site.mount(APP_PATH, app);
    site.routes.set(SERVICE_WORKER, '');
    await use(async (fragment = '') => {
      const page = await openTab(APP_PATH + fragment);
      page.on('pageerror', (error) => errors.push(error));
      const playground = new Playground(page);
      return fragment === '#/repositories' ? playground : playground.ready();
    });
    expect(errors).toEqual([]);
  },
});

export { expect };
