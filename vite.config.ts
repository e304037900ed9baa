import { defineConfig, mergeConfig, type UserConfig } from 'vite';
import { derivedFiles } from './scripts/build/derived.ts';
import { bundledLicences } from './scripts/build/licences.ts';
import { packagedAssets, sharedLibrary, trimDependencies } from './scripts/build/plugins.ts';
import { workerParts } from './scripts/build/worker-parts.ts';

/** The builds that make up the package. `scripts/build/package.ts` runs each, with its name as the mode. */
const builds: Record<string, UserConfig> = {
  library: {
    plugins: [packagedAssets()],
    build: {
      lib: { entry: { index: 'web/client/index.ts' }, formats: ['es'] },
      rolldownOptions: { output: { minify: true } },
    },
  },
  worker: {
    plugins: [workerParts()],
    define: { 'import.meta.url': 'moduleUrl' },
    build: {
      lib: { entry: 'worker/main.ts', formats: ['cjs'] },
      minify: false,
      rolldownOptions: { checks: { ineffectiveDynamicImport: false } },
    },
  },
  playground: {
    plugins: [sharedLibrary()],
    build: {
      lib: { entry: { playground: 'web/playground/index.ts' }, formats: ['es'] },
      rolldownOptions: { output: { minify: true, chunkFileNames: 'playground/[name]-[hash].js' } },
    },
  },
  // Node starts CommonJS sooner than ES modules. Each file but the launcher is a function for that to call.
  bin: {
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      minify: true,
      rolldownOptions: {
        input: { switchyard: 'worker/node/launcher.ts', main: 'worker/node/bin.ts' },
        output: {
          format: 'cjs',
          entryFileNames: 'bin/[name].cjs',
          chunkFileNames: 'bin/[name].cjs',
          postBanner: ({ name }) =>
            name === 'switchyard' ? '#!/usr/bin/env node' : '(function (exports, require, __filename) {',
          postFooter: ({ name }) => (name === 'switchyard' ? '' : '})'),
        },
      },
    },
  },
};

const common: UserConfig = {
  publicDir: false,
  plugins: [derivedFiles(), trimDependencies(), bundledLicences()],
  // fflate's build for Node loads worker_threads, which nothing here uses.
  resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
  build: { target: 'es2023', emptyOutDir: false, reportCompressedSize: false },
};

export default defineConfig(({ mode }) => mergeConfig(common, builds[mode] ?? {}));
