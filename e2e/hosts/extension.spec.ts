import * as fs from 'node:fs';
import { chromium, expect } from '@playwright/test';
import { findChromium } from '../../scripts/browsers.js';
import { test } from '../package/consumer.ts';
import { AFTER, BEFORE, firstVisit, secondVisit } from '../package/journey.ts';
import { DIST, writePackage } from './workspace.ts';

const MANIFEST = {
  manifest_version: 3,
  name: 'Host',
  version: '1',
  background: { service_worker: 'background.js', type: 'module' },
  content_security_policy: { extension_pages: "script-src 'self' 'wasm-unsafe-eval'" },
};

test("an extension's background, with a restart of the browser", async ({ outside, remote }) => {
  const extension = writePackage('extension', {
    'manifest.json': JSON.stringify(MANIFEST),
    'background.js': `
      import { openGit } from './index.js';
      import { engine } from './engine.js';
      chrome.runtime.onStartup.addListener(() => {});
      self.first = (url) => (${firstVisit})(openGit, { engine }, url);
      self.second = () => (${secondVisit})(openGit, { engine });`,
  });
  for (const name of ['index.js', 'engine.js', 'lg2.wasm'])
    fs.cpSync(`${DIST}/${name}`, `${extension}/${name}`);

  const inBackground = async (call: string) => {
    const context = await chromium.launchPersistentContext(`${outside}/profile`, {
      executablePath: findChromium(),
      args: [`--disable-extensions-except=${extension}`, `--load-extension=${extension}`],
    });
    try {
      const background = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
      await expect.poll(() => background.evaluate('typeof self.second')).toBe('function');
      return await background.evaluate(call);
    } finally {
      await context.close();
    }
  };
  expect(await inBackground(`first('${remote}')`)).toEqual(BEFORE);
  expect(await inBackground('second()')).toEqual(AFTER);
});
