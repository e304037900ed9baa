import { defineConfig } from '@playwright/test';
import { BROWSER_KINDS } from './e2e/browser/everywhere/launchers.ts';

// Playwright empties its output directory, so each run has its own. Its worker processes inherit the name.
process.env.SWITCHYARD_RUN ??= String(process.pid);

const EVERYWHERE = '**/*.everywhere.spec.ts';
/** These install programs of their own, and run by `npm run test:gitea` and `npm run test:hosts`. */
const EXTRA = ['e2e/gitea/**', 'e2e/hosts/**'];

export default defineConfig({
  testDir: '.',
  projects: [
    {
      name: 'devtools',
      testMatch: '{e2e,web,examples}/**/*.spec.ts',
      testIgnore: [EVERYWHERE, ...EXTRA],
    },
    ...BROWSER_KINDS.map((kind) => ({ name: kind, testMatch: EVERYWHERE, testIgnore: EXTRA, use: { kind } })),
  ],
  outputDir: `test-results/${process.env.SWITCHYARD_RUN}`,
  globalSetup: './e2e/browser/global-setup.ts',
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Browsers wait much, as for a disk or for room to be freed.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 15_000 },
});
