import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { Browser } from '../browser/everywhere/browser.ts';
import { serveTabScript, TAB_SCRIPT } from '../browser/everywhere/tab.ts';
import type { Site } from '../browser/site.ts';
import { GitServer } from '../git-server.ts';
import { serveContenders, type Contender, type Track } from './arena.ts';
import { nativeSession } from './native.ts';
import { SERVED } from './repositories.ts';
import type { Session } from './session.ts';

/** What the first table needs of an arena, in Firefox. */
export class FirefoxTrack implements Track {
  private constructor(
    private readonly browser: Browser,
    private readonly site: Site,
    private readonly server: GitServer,
    private readonly scratch: string,
  ) {}

  static async open() {
    const scratch = fs.mkdtempSync(`${tmpdir()}/switchyard-bench-`);
    const site = await serveContenders(scratch, { tail: TAB_SCRIPT });
    serveTabScript(site);
    site.routes.set('/empty.html', `<!doctype html>${TAB_SCRIPT}`);
    const browser = await Browser.start('firefox', { origin: site.url });
    return new FirefoxTrack(browser, site, await GitServer.start(SERVED), scratch);
  }

  async version() {
    const tab = await this.browser.openTab('/empty.html');
    const agent = await tab.evaluate<undefined, string>('navigator.userAgent').finally(() => tab.close());
    return `Firefox ${agent.split('/').at(-1)}`;
  }

  urlOf(repository: string) {
    return `${this.server.url}/${repository}`;
  }

  async session(contender: Contender): Promise<Session> {
    if (contender === 'git') return nativeSession(this.scratch);
    const tab = await this.browser.openTab(`/${contender}.html`);
    return {
      call: async (...words) =>
        JSON.parse(await tab.evaluate(`bench(...${JSON.stringify(words)}).then(JSON.stringify)`)),
      close: () => tab.close(),
    };
  }

  async clear() {
    await this.browser.closeTabs();
    const tab = await this.browser.openTab('/empty.html');
    await tab.evaluate(async () => {
      for (const { name = '' } of await indexedDB.databases()) {
        await new Promise((onsuccess, onerror) =>
          Object.assign(indexedDB.deleteDatabase(name), { onsuccess, onerror }),
        );
      }
    });
    await tab.close();
    fs.rmSync(`${this.scratch}/repo`, { recursive: true, force: true });
  }

  async close() {
    await Promise.all([this.browser.close(), this.site.close(), this.server.close()]);
    fs.rmSync(this.scratch, { recursive: true });
  }
}
