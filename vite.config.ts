import { defineConfig, type UserConfig } from 'vite';
import { packagedAssets, trimDependencies } from './scripts/build/plugins.ts';

/** The parts of the package. `scripts/build/index.ts` builds each, with its name as the mode. */
const parts: Record<string, UserConfig['build']> = {
  library: {
    lib: { entry: { index: 'web/client/index.ts' }, formats: ['es'] },
    minify: false,
  },
  worker: {
    lib: { entry: { worker: 'worker/main.ts' }, formats: ['es'] },
    rolldownOptions: { output: { minify: true, chunkFileNames: 'worker/[name]-[hash].js' } },
  },
  // Node starts CommonJS sooner than ES modules.
  bin: {
    ssr: 'worker/node/bin.ts',
    target: 'node20',
    minify: true,
    rolldownOptions: {
      output: {
        format: 'cjs',
        entryFileNames: 'bin/switchyard.cjs',
        chunkFileNames: 'bin/[name]-[hash].cjs',
        postBanner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

export default defineConfig(({ mode }) => ({
  publicDir: false,
  plugins: [trimDependencies(), packagedAssets()],
  // fflate's build for Node loads worker_threads, which nothing here uses.
  resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
  ssr: { noExternal: true },
  build: { target: 'es2023', emptyOutDir: false, reportCompressedSize: false, ...parts[mode] },
}));
