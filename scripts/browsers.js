// Finds the browsers and servers that the tests drive, and installs those that are missing.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { run } from './setup.js';

function onPath(...names) {
  const directories = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => directories.map((directory) => join(directory, name))).find(fs.existsSync);
}

/** The `CHROMIUM` setting, a Chromium or Chrome on PATH, or the one that Playwright has downloaded. */
export function findChromium() {
  const downloaded = () => createRequire(import.meta.url)('@playwright/test').chromium.executablePath();
  return (
    process.env.CHROMIUM ||
    onPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable') ||
    [downloaded()].find(fs.existsSync)
  );
}

/** The `FIREFOX` setting, or a Firefox on PATH. */
export function findFirefox() {
  return process.env.FIREFOX || onPath('firefox-esr', 'firefox');
}

/** The `WEBKIT` setting, or the MiniBrowser that comes with WebKitGTK. */
export function findWebKit() {
  const subfolders = (folder) =>
    fs.existsSync(folder) ? fs.readdirSync(folder).map((it) => join(folder, it)) : [];
  const libraries = [
    '/usr/libexec',
    '/usr/lib',
    ...subfolders('/usr/lib').filter((it) => it.includes('-linux-')),
  ];
  const candidates = libraries
    .flatMap(subfolders)
    .filter((folder) => /webkit2?gtk-[\d.]+$/.test(folder))
    .map((folder) => join(folder, 'MiniBrowser'));
  return process.env.WEBKIT || candidates.find(fs.existsSync);
}

/** The `DULWICH_PYTHON` setting, or a Python that has dulwich: Debian's own, or the one on PATH. */
export function findDulwich() {
  const hasDulwich = (python) => spawnSync(python, ['-c', 'import dulwich']).status === 0;
  return process.env.DULWICH_PYTHON || ['/usr/bin/python3', 'python3'].find(hasDulwich);
}

/** What the tests need, by the name of its Debian package. */
const NEEDED = {
  chromium: findChromium,
  'firefox-esr': findFirefox,
  'webkit2gtk-driver': findWebKit,
  'python3-dulwich': findDulwich,
  'git-lfs': () => onPath('git-lfs'),
  gnupg: () => onPath('gpg'),
  'openssh-client': () => onPath('ssh-keygen'),
  xvfb: () => onPath('Xvfb'),
};

const missingPackages = () => Object.keys(NEEDED).filter((name) => !NEEDED[name]());

function installFromDebian(names) {
  if (!onPath('apt-get') || !fs.existsSync('/etc/debian_version')) return;
  const asRoot = process.getuid() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  const aptGet = (...args) =>
    run(asRoot[0], [...asRoot.slice(1), 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args]);
  aptGet('update');
  for (const name of names) aptGet('install', '-y', '--no-install-recommends', name);
}

/** Installs what is missing. The tests of a browser that cannot be installed fail: none is skipped. */
export function installBrowsers() {
  if (missingPackages().length === 0) return;
  console.log(`Installing ${missingPackages().join(', ')}...`);
  installFromDebian(missingPackages());
  if (!findChromium()) run('npx', ['playwright', 'install', 'chromium']);
  if (missingPackages().length === 0) return;
  console.error(`Could not install ${missingPackages().join(', ')}, so the tests that need them will fail.`);
  console.error('Install them, or give their paths in CHROMIUM, FIREFOX, WEBKIT and DULWICH_PYTHON.');
}
