import { defineConfig, mergeConfig, type UserConfig } from 'vite';
import { coreAndRest } from './scripts/build/core-and-rest.ts';
import { derivedFiles } from './scripts/build/derived.ts';
import { justBash } from './scripts/build/just-bash.ts';
import { bundledLicences } from './scripts/build/licences.ts';
import { packagedAssets, selfContained, sharedLibrary, trimDependencies } from './scripts/build/plugins.ts';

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
    plugins: [coreAndRest()],
    build: {
      lib: { entry: 'worker/main.ts', formats: ['es'] },
      minify: false,
      rolldownOptions: { preserveEntrySignatures: 'allow-extension' },
    },
  },
  engine: {
    plugins: [selfContained()],
    // Nothing that is run in this build reads it, and a host may bundle the file as a classic script.
    define: { 'import.meta.url': '""' },
    build: {
      lib: { entry: { engine: 'worker/whole.ts' }, formats: ['es'] },
      rolldownOptions: { output: { minify: true, codeSplitting: false } },
    },
  },
  playground: {
    plugins: [sharedLibrary()],
    base: './',
    // The shell's worker is one classic script, which a host's bundler only has to copy.
    worker: {
      format: 'iife',
      plugins: () => [justBash(), bundledLicences()],
      rolldownOptions: {
        output: { minify: true, strict: true, entryFileNames: 'playground/bash-[hash].js' },
      },
    },
    build: {
      lib: { entry: { playground: 'web/playground/index.ts' }, formats: ['es'] },
      rolldownOptions: { output: { minify: true, chunkFileNames: 'playground/[name]-[hash].js' } },
    },
  },
  checker: {
    plugins: [sharedLibrary()],
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      minify: true,
      rolldownOptions: {
        input: 'web/playground/lessons/bin.ts',
        output: { entryFileNames: 'check.js', codeSplitting: false, postBanner: '#!/usr/bin/env node' },
      },
    },
  },
  // Node starts CommonJS sooner than ES modules.
  bin: {
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      minify: true,
      rolldownOptions: {
        input: 'worker/node/bin.ts',
        output: {
          format: 'cjs',
          entryFileNames: 'bin/switchyard.cjs',
          codeSplitting: false,
          postBanner: '#!/usr/bin/env node',
        },
      },
    },
  },
};

const common: UserConfig = {
  publicDir: false,
  plugins: [derivedFiles(), justBash(), trimDependencies(), bundledLicences()],
  // fflate's build for Node loads worker_threads, which nothing here uses.
  resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
  build: {
    target: 'es2023',
    emptyOutDir: false,
    reportCompressedSize: false,
    // An `import()` of a module in the same file is meant: it is the build that chooses the files.
    rolldownOptions: { checks: { ineffectiveDynamicImport: false, bundlerTimings: false } },
  },
};

export default defineConfig(({ mode }) => mergeConfig(common, builds[mode] ?? {}));
