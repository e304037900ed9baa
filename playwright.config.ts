import { defineConfig } from '@playwright/test';

// Playwright empties its output directory, so each run has its own. Its worker processes inherit the name.
process.env.SWITCHYARD_RUN ??= String(process.pid);

export default defineConfig({
  testDir: '.',
  testMatch: '{e2e,web,examples}/**/*.spec.ts',
  outputDir: `test-results/${process.env.SWITCHYARD_RUN}`,
  globalSetup: './e2e/browser/global-setup.ts',
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 15_000 },
});
