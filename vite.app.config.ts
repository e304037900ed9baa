import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { defineConfig, transformWithOxc, type Plugin } from 'vite';
import { WORKER_CHUNKS } from './scripts/build/core-and-rest.ts';
import { derivedFiles } from './scripts/build/derived.ts';
import { justBash } from './scripts/build/just-bash.ts';
import { bundledLicences } from './scripts/build/licences.ts';
import { copySchemas } from './scripts/build/package.ts';
import { trimDependencies } from './scripts/build/plugins.ts';

const SOURCE = `${import.meta.dirname}/web/playground`;

/** Completes the site with the schemas, and with a service worker that knows every file in it. */
function offlineSite(): Plugin {
  return {
    name: 'switchyard:offline-site',
    async writeBundle({ dir = '' }) {
      copySchemas(dir);
      const paths = fs
        .readdirSync(dir, { recursive: true, encoding: 'utf8' })
        .map((path) => path.replaceAll('\\', '/'))
        .filter((path) => !path.startsWith('licenses/') && fs.statSync(`${dir}/${path}`).isFile())
        .sort();
      const hash = createHash('sha256');
      for (const path of paths) hash.update(fs.readFileSync(`${dir}/${path}`));
      // Some hosts redirect index.html to its directory, and a redirect cannot answer a navigation.
      const files = paths.map((path) => (path === 'index.html' ? './' : path));
      const build = JSON.stringify({ version: hash.digest('hex').slice(0, 16), files });

      const file = `${SOURCE}/app/service-worker.ts`;
      const { code } = await transformWithOxc(fs.readFileSync(file, 'utf8'), file);
      fs.writeFileSync(
        `${dir}/service-worker.js`,
        `const BUILD = ${build};\n${code.replace('export {};', '')}`,
      );
    },
  };
}

/** WebKit runs a worker's entry a second time if a chunk imports it. So the entry only imports the real one. */
function entryApart(): Plugin {
  return {
    name: 'switchyard:entry-apart',
    options: (options) => ({ ...options, preserveEntrySignatures: 'strict' }),
  };
}

/** The offline web app. It is a static site that works from any path. */
export default defineConfig({
  root: SOURCE,
  publicDir: '../../public',
  base: './',
  plugins: [derivedFiles(), trimDependencies(), bundledLicences(), offlineSite()],
  worker: {
    format: 'es',
    plugins: () => [derivedFiles(), justBash(), trimDependencies(), bundledLicences(), entryApart()],
    rolldownOptions: {
      checks: { ineffectiveDynamicImport: false },
      output: { codeSplitting: WORKER_CHUNKS },
    },
  },
  build: { target: 'es2023', outDir: '../../site', emptyOutDir: true, reportCompressedSize: false },
});
