// The fixtures of a file named `*.everywhere.spec.ts`, whose tests run once in each kind of browser.
import * as fs from 'node:fs';
import { test as base } from '@playwright/test';
import { serveLibrary, type Site } from '../site.ts';
import { Browser } from './browser.ts';
import type { BrowserKind } from './launchers.ts';
import { serveTabScript, TAB_SCRIPT, type Tab } from './tab.ts';

declare global {
  /** In the page: adds a value to its tab's `told`. */
  var tell: (value: unknown) => Promise<void>;
}

interface Fixtures {
  /** This test's own origin, which serves the built library under `/switchyard/`. */
  site: Site;
  /** Opens another tab in the shared browser, by default on the site's front page. It is closed after the test. */
  openTab: (url?: string) => Promise<Tab>;
  /** A tab on the site's front page. */
  tab: Tab;
  /**
   * Starts a browser for this test alone, which it may kill and restart. With `room`, writes past that many bytes
   * are refused: by a quota in Chromium and Firefox, and by a full disk in WebKit.
   */
  ownBrowser: (options?: { room?: number }) => Promise<Browser>;
}

const PAGE = `<!doctype html><title>Test</title><link rel="icon" href="data:,">
  <script type="module" src="/page.js"></script>${TAB_SCRIPT}`;

/** The shared browser keeps what each origin has stored, so no origin serves two tests. */
const usedOrigins = new Set<string>();

async function serveOnNewOrigin(): Promise<Site> {
  const site = await serveLibrary(process.env.SWITCHYARD_BUILD ?? '');
  if (usedOrigins.has(site.url)) return serveOnNewOrigin().finally(() => site.close());
  usedOrigins.add(site.url);
  return site;
}

export const test = base.extend<Fixtures, { kind: BrowserKind; sharedBrowser: Browser }>({
  kind: ['chromium', { option: true, scope: 'worker' }],
  sharedBrowser: [
    async ({ kind }, use) => {
      const browser = await Browser.start(kind);
      await use(browser);
      await browser.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await serveOnNewOrigin();
    serveTabScript(site);
    site.routes.set('/', PAGE);
    site.routes.set('/other.html', PAGE);
    await use(site);
    await site.close();
  },
  openTab: async ({ sharedBrowser, site }, use) => {
    await use((url = '/') => sharedBrowser.openTab(new URL(url, site.url).href));
    await sharedBrowser.closeTabs();
  },
  tab: async ({ openTab }, use) => use(await openTab()),
  ownBrowser: async ({ kind, site }, use) => {
    const browsers: Browser[] = [];
    await use(async ({ room } = {}) => {
      const browser = await Browser.start(kind, { origin: site.url, room });
      browsers.push(browser);
      return browser;
    });
    await Promise.all(browsers.map((browser) => browser.close()));
  },
});

/** Makes each worker that the site starts from here on run a function first. A `BroadcastChannel` can steer it. */
export function prependToWorker(site: Site, script: () => void) {
  const worker = fs.readFileSync(`${process.env.SWITCHYARD_BUILD}/worker.js`, 'utf8');
  site.routes.set('/switchyard/worker.js', `(${script})();\n${worker}`);
}

export { expect, openGitIn, runIn } from '../harness.ts';
export type { Browser, Tab };
