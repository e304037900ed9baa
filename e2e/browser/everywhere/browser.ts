import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { Site } from '../site.ts';
import { launcherFor, type BrowserKind, type Launcher, type Profile } from './launchers.ts';
import type { ProcessGroup } from './process-group.ts';
import { serveTabScript, Tab, TAB_SCRIPT } from './tab.ts';

/** A real browser with a profile of its own. Its first tab is on a site of its own, and only opens the others. */
export class Browser {
  private running: { processes: ProcessGroup; opener: Tab } | undefined;
  private tabs: Tab[] = [];

  private constructor(
    private readonly profile: Profile,
    private readonly launcher: Launcher,
    private readonly home: Site,
  ) {}

  static async start(kind: BrowserKind, options: Omit<Profile, 'directory'> = {}) {
    const profile = { ...options, directory: fs.mkdtempSync(`${tmpdir()}/switchyard-${kind}-`) };
    const launcher = await launcherFor(kind, profile);
    const home = await Site.start();
    serveTabScript(home);
    home.routes.set('/', `<!doctype html><title>Opener</title>${TAB_SCRIPT}`);
    const browser = new Browser(profile, launcher, home);
    await browser.restart();
    return browser;
  }

  /** Opens a tab that knows nothing of the others. A path is taken to be on the test's site. */
  async openTab(url = '/') {
    if (this.running === undefined) throw new Error('the browser was killed: restart it first');
    const { processes, opener } = this.running;
    const { tab, address, loaded } = await Tab.expect(new URL(url, this.profile.origin).href);
    this.tabs.push(tab);
    await opener.evaluate((it) => void open(it, '_blank', 'noopener'), address);
    await processes.during(loaded);
    return tab;
  }

  async closeTabs() {
    await Promise.all(this.tabs.splice(0).map((tab) => tab.close()));
  }

  /** Sends SIGKILL to all of the browser's processes at once. What its tabs were evaluating rejects. */
  async kill() {
    if (this.running === undefined) return;
    const { processes, opener } = this.running;
    this.running = undefined;
    await processes.end();
    await Promise.all([opener, ...this.tabs.splice(0)].map((tab) => tab.abandon()));
  }

  /** Kills the browser if it runs, and starts it on the same profile, with no tab. A private window forgets all. */
  async restart() {
    await this.kill();
    const { tab: opener, address, loaded } = await Tab.expect(this.home.url);
    const processes = this.launcher.start(address);
    this.running = { processes, opener };
    await processes.during(loaded);
    await this.launcher.configure?.(processes);
  }

  async close() {
    await this.kill();
    await Promise.all([this.launcher.close?.(), this.home.close()]);
    fs.rmSync(this.profile.directory, { recursive: true, force: true, maxRetries: 5 });
  }
}
