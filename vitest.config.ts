import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{web,worker,e2e}/**/*.test.ts'],
    // Tests share no state, and loading the engine once a process keeps the suite quick.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
