import { defineConfig } from '@playwright/test';
import usual from '../../playwright.config.ts';

const EVERYWHERE = '**/*.everywhere.spec.ts';

export default defineConfig({
  ...usual,
  projects: [
    { name: 'devtools', testIgnore: EVERYWHERE },
    ...['chromium', 'firefox', 'webkit'].map((kind) => ({
      name: kind,
      testMatch: EVERYWHERE,
      use: { kind },
    })),
  ],
  outputDir: `../../${usual.outputDir}`,
  globalSetup: './install-tools.ts',
  timeout: 600_000,
});
