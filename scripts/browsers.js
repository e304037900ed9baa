// Finds the browsers that the tests drive, and installs those that are missing.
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

function installFromDebian(names) {
  if (!onPath('apt-get') || !fs.existsSync('/etc/debian_version')) return;
  const asRoot = process.getuid() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  const aptGet = (...args) =>
    run(asRoot[0], [...asRoot.slice(1), 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args]);
  aptGet('update');
  for (const name of names) aptGet('install', '-y', '--no-install-recommends', name);
}

/** Chromium is a must. Without Firefox, its one test is skipped. */
export function installBrowsers() {
  const missing = [...(findChromium() ? [] : ['chromium']), ...(findFirefox() ? [] : ['firefox-esr'])];
  if (missing.length === 0) return;
  console.log(`Installing ${missing.join(' and ')}...`);
  installFromDebian(missing);
  if (!findChromium()) run('npx', ['playwright', 'install', 'chromium']);
  if (findChromium()) return;
  console.error('Chromium could not be installed. Install it, or set CHROMIUM to its path.');
  process.exit(1);
}
