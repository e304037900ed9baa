import { defineConfig } from 'vitest/config';
import { derivedFiles } from './scripts/build/derived.ts';
import { justBash } from './scripts/build/just-bash.ts';

export default defineConfig({
  plugins: [derivedFiles(), justBash()],
  test: {
    include: ['{web,worker,e2e,scripts}/**/*.test.ts'],
    // Tests share no state, and loading the engine once a process keeps the suite quick.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
