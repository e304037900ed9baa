import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { chromium, type BrowserContext, type Page } from '@playwright/test';
import { findChromium } from '../../scripts/browsers.js';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'];

/** Chromium with a profile on disk. Playwright's usual context would keep IndexedDB in memory. */
export class Profile {
  private constructor(
    readonly directory: string,
    readonly context: BrowserContext,
  ) {}

  static async open(flags: string[] = [], directory = fs.mkdtempSync(`${tmpdir()}/switchyard-profile-`)) {
    return new Profile(directory, await launch(directory, flags));
  }

  async close() {
    await this.context.close();
    fs.rmSync(this.directory, { recursive: true, force: true, maxRetries: 5 });
  }
}

function launch(directory: string, flags: string[]) {
  return chromium.launchPersistentContext(directory, {
    executablePath: findChromium(),
    args: [...FLAGS, ...flags],
  });
}

/** Kills a tab's process, and its workers with it. */
export async function crash(page: Page) {
  const session = await page.context().newCDPSession(page);
  const crashed = page.waitForEvent('crash');
  // The command never answers.
  session.send('Page.crash').catch(() => undefined);
  await crashed;
  await page.close();
}
