// How each kind of browser is started, and how it is given little room.
import * as fs from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium, findFirefox, findWebKit } from '../../../scripts/browsers.js';
import { ProcessGroup } from './process-group.ts';

export const BROWSER_KINDS = ['chromium', 'firefox', 'webkit', 'webkit-private'] as const;
export type BrowserKind = (typeof BROWSER_KINDS)[number];

export interface Profile {
  directory: string;
  /** The one origin that the test stores things in. */
  origin?: string;
  /** How many bytes can be stored before the browser or its disk refuses. */
  room?: number;
}

export interface Launcher {
  /** Starts the browser on a page. It can be called again once that browser has ended. */
  start(url: string): ProcessGroup;
  /** Called once the first page has loaded. */
  configure?(browser: ProcessGroup): Promise<void>;
  /** Ends what the browser needed to run. */
  close?(): Promise<unknown>;
}

export async function launcherFor(kind: BrowserKind, profile: Profile): Promise<Launcher> {
  if (kind === 'chromium') return chromiumLauncher(profile);
  if (kind === 'firefox') return firefoxLauncher(profile);
  if (kind === 'webkit') return webKitLauncher(profile, []);
  if (profile.room !== undefined)
    throw new Error('a private window stores in memory, which has no limit to set');
  return webKitLauncher(profile, ['--private']);
}

function required(name: string, path: string | undefined) {
  if (path === undefined) throw new Error(`${name} is not installed. \`npm test\` installs it.`);
  return path;
}

/** Keeps a browser out of the user's own folders and desktop. */
function homeIn(directory: string) {
  return {
    HOME: directory,
    XDG_CACHE_HOME: `${directory}/cache`,
    XDG_CONFIG_HOME: `${directory}/config`,
    XDG_DATA_HOME: `${directory}/data`,
    XDG_RUNTIME_DIR: directory,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    NO_AT_BRIDGE: '1',
  };
}

const CHROMIUM_FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--disable-gpu',
  '--disable-popup-blocking',
  '--disable-background-networking',
  '--disable-background-timer-throttling',
  '--disable-renderer-backgrounding',
  '--disable-breakpad',
  '--disable-component-update',
  '--disable-extensions',
  '--password-store=basic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

function chromiumLauncher({ directory, origin = '', room }: Profile): Launcher {
  const program = required('Chromium', findChromium());
  const flags = [...CHROMIUM_FLAGS, `--user-data-dir=${directory}/profile`];
  if (room !== undefined) flags.push('--remote-debugging-port=0');
  return {
    start(url) {
      // A killed browser would bring back its tabs.
      fs.rmSync(`${directory}/profile/Default/Sessions`, { recursive: true, force: true });
      return new ProcessGroup([program, ...flags, url], { ...homeIn(directory), TMPDIR: directory });
    },
    async configure(browser) {
      if (room === undefined) return;
      // The quota holds as long as this connection does.
      const connection = await chromium.connectOverCDP(await browser.prints(/listening on (ws:\S+)\s/));
      const [context] = connection.contexts();
      const session = await context.newCDPSession(context.pages()[0]);
      await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: room });
    },
  };
}

const FIREFOX_PREFERENCES = {
  // Scripts open and close the tabs, and those behind the first run at full speed.
  'dom.disable_open_during_load': false,
  'dom.popup_maximum': -1,
  'dom.allow_scripts_to_close_windows': true,
  'dom.min_background_timeout_value': 4,
  'dom.timeout.enable_budget_timer_throttling': false,
  'dom.ipc.processPriorityManager.enabled': false,
  // `persist` would wait for a person to answer. It is refused, so that a quota still holds.
  'dom.storageManager.prompt.testing': true,
  'dom.storageManager.prompt.testing.allow': false,
  // Nothing is asked at the start, nor after a kill.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.sessionstore.resume_from_crash': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
  'toolkit.startup.max_resumed_crashes': -1,
  // Nothing runs beside the test, and no other host is reached.
  'browser.newtabpage.enabled': false,
  'browser.newtab.preload': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
};

function firefoxLauncher({ directory, room }: Profile): Launcher {
  const program = required('Firefox', findFirefox());
  const quota = room === undefined ? {} : { 'dom.quotaManager.temporaryStorage.fixedLimit': room >> 10 };
  const lines = Object.entries({ ...FIREFOX_PREFERENCES, ...quota }).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  fs.mkdirSync(`${directory}/profile`);
  fs.writeFileSync(`${directory}/profile/user.js`, lines.join(''));
  const command = [program, '--headless', '--no-remote', '--profile', `${directory}/profile`];
  const env = { ...homeIn(directory), TMPDIR: directory, MOZ_CRASHREPORTER_DISABLE: '1' };
  return { start: (url) => new ProcessGroup([...command, url], env) };
}

/** WebKitGTK needs a display, and has no quota to set: it gets a small disk instead. */
async function webKitLauncher({ directory, room }: Profile, flags: string[]): Promise<Launcher> {
  const program = required('WebKitGTK', findWebKit());
  const display = new ProcessGroup([
    'Xvfb',
    '-displayfd',
    '1',
    '-nolisten',
    'tcp',
    '-screen',
    '0',
    '640x480x24',
  ]);
  const env = {
    ...homeIn(directory),
    DISPLAY: `:${await display.prints(/^(\d+)\n/m)}`,
    GDK_BACKEND: 'x11',
    GIO_USE_PROXY_RESOLVER: 'dummy',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    WEBKIT_DISABLE_DMABUF_RENDERER: '1',
  };
  const disk = room === undefined ? undefined : await mountSmallDisk(env.XDG_DATA_HOME, room);
  const seeingDisk = disk
    ? ['nsenter', `--target=${disk.pid}`, '--user', '--mount', '--preserve-credentials']
    : [];
  const command = [...seeingDisk, program, '--javascript-can-open-windows-automatically=true', ...flags];
  return {
    start: (url) => new ProcessGroup([...command, url], env),
    close: () => Promise.all([display.end('SIGTERM'), disk?.end()]),
  };
}

/** The disk is mounted in a namespace of its own. That needs no privilege, and lasts as long as the process given. */
async function mountSmallDisk(directory: string, bytes: number) {
  fs.mkdirSync(directory);
  const script = 'mount -t tmpfs -o size="$1" tmpfs "$2" && echo mounted && exec cat';
  const holder = new ProcessGroup(['unshare', '-Urm', 'sh', '-c', script, 'sh', String(bytes), directory]);
  await holder.prints(/^mounted/m);
  return holder;
}
