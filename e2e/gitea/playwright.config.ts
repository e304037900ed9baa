import { defineConfig } from '@playwright/test';
import usual from '../../playwright.config.ts';

export default defineConfig({
  ...usual,
  projects: ['chromium', 'firefox', 'webkit'].map((kind) => ({ name: kind, use: { kind } })),
  outputDir: `../../${usual.outputDir}`,
  globalSetup: '../browser/global-setup.ts',
  timeout: 300_000,
});
