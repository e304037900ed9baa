import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import type { Page } from '@playwright/test';
import { buildLibrary } from '../../scripts/build/package.ts';
import { openGitIn, runIn } from '../browser/harness.ts';
import { ISOMORPHIC_GIT_SCRIPTS, servePeers } from '../browser/peers.ts';
import { Profile } from '../browser/profile.ts';
import { serveLibrary, type Site } from '../browser/site.ts';
import { GitServer } from '../git-server.ts';
import { nativeSession } from './native.ts';
import type { Session } from './session.ts';
import { SERVED } from './repositories.ts';
import type { Client } from './wire.ts';

export const CONTENDERS = ['switchyard', 'isomorphic-git', 'wasm-git', 'git'] as const;
export type Contender = (typeof CONTENDERS)[number];

export interface Tab extends Session {
  page: Page;
}

declare global {
  /** In the page: see `pages/timing.js`. */
  var bench: Session['call'];
}

/** The first lets memory be measured at once, and the second lets garbage be collected before that. */
const FLAGS = ['--enable-blink-features=ForceEagerMeasureMemory', '--js-flags=--expose-gc'];

/** Where a round of the first table is played. */
export interface Track {
  urlOf(repository: string): string;
  session(contender: Contender): Promise<Session>;
  /** Removes what any contender has stored. */
  clear(): Promise<void>;
}

/** A site with a page for each contender, which ends in `tail`. The library is built into `scratch` if need be. */
export async function serveContenders(scratch: string, { tail = '', port = 0 }) {
  const build = process.env.SWITCHYARD_BUILD ?? `${scratch}/build`;
  if (!process.env.SWITCHYARD_BUILD) await buildLibrary(build);
  const site = await serveLibrary(build, port);
  await servePeers(site);
  site.mount('/pages/', `${import.meta.dirname}/pages`);
  // Code comes from the browser's cache, as on a second visit. An isolated page has a finer clock.
  site.headers['cache-control'] = 'max-age=86400';
  site.headers['cross-origin-opener-policy'] = 'same-origin';
  site.headers['cross-origin-embedder-policy'] = 'require-corp';
  for (const name of CONTENDERS) {
    const scripts = name === 'isomorphic-git' ? ISOMORPHIC_GIT_SCRIPTS : '';
    const head = `<!doctype html><link rel="icon" href="data:,">${scripts}`;
    site.routes.set(`/${name}.html`, `${head}<script type="module" src="/pages/${name}.js"></script>${tail}`);
  }
  return site;
}

/** The browser, the site and the git server that all contenders share. */
export class Arena implements Track {
  private constructor(
    readonly profile: Profile,
    readonly site: Site,
    private readonly server: GitServer,
    private readonly scratch: string,
    private readonly isKept: boolean,
  ) {}

  /** In the directory `kept`, the browser's profile and git's clone last from run to run. */
  static async open(kept?: string) {
    const scratch = kept ?? fs.mkdtempSync(`${tmpdir()}/switchyard-bench-`);
    fs.mkdirSync(scratch, { recursive: true });
    // A store belongs to its origin, and so to the port.
    const portFile = `${scratch}/port`;
    const port = fs.existsSync(portFile) ? Number(fs.readFileSync(portFile, 'utf8')) : 0;
    const site = await serveContenders(scratch, { port });
    fs.writeFileSync(portFile, new URL(site.url).port);
    const profile = await Profile.open(FLAGS, `${scratch}/profile`);
    // The cache may have an earlier build.
    const session = await profile.context.newCDPSession(profile.context.pages()[0]);
    await session.send('Network.clearBrowserCache');
    await session.detach();
    return new Arena(profile, site, await GitServer.start(SERVED), scratch, kept !== undefined);
  }

  async version() {
    return `Chromium ${this.profile.context.browser()?.version()}`;
  }

  urlOf(repository: string) {
    return `${this.server.url}/${repository}`;
  }

  /** What has passed between the git server and its clients, both ways. */
  get servedBytes() {
    return this.server.bytes;
  }

  session(contender: Contender): Promise<Session> {
    return contender === 'git' ? Promise.resolve(nativeSession(this.scratch)) : this.tab(contender);
  }

  async tab(contender: Contender = 'switchyard'): Promise<Tab> {
    const page = await this.profile.context.newPage();
    await page.goto(`${this.site.url}/${contender}.html`);
    return {
      page,
      // As JSON, thousands of paths cross far quicker than as Playwright's values.
      call: async (...words) =>
        JSON.parse(await page.evaluate(`bench(...${JSON.stringify(words)}).then(JSON.stringify)`)),
      close: () => page.close(),
    };
  }

  /** Switchyard's command line in a new tab, on a store in memory. */
  async emptyStore(): Promise<Client> {
    const page = await this.profile.context.newPage();
    await page.goto(this.site.url);
    await openGitIn(page, { storage: 'memory' });
    return { run: (cwd, argv) => runIn(page, `/${cwd}`, ...argv), close: () => page.close() };
  }

  async clear() {
    const [page, ...others] = this.profile.context.pages();
    for (const other of others) await other.close();
    const session = await this.profile.context.newCDPSession(page ?? (await this.profile.context.newPage()));
    await session.send('Storage.clearDataForOrigin', { origin: this.site.url, storageTypes: 'indexeddb' });
    await session.detach();
    fs.rmSync(`${this.scratch}/repo`, { recursive: true, force: true });
  }

  async close() {
    await Promise.all([this.profile.context.close(), this.site.close(), this.server.close()]);
    if (!this.isKept) fs.rmSync(this.scratch, { recursive: true, maxRetries: 5 });
  }
}
