import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';

export const ROOT = resolve(import.meta.dirname, '../..');

async function bundle(mode: string, outDir: string): Promise<void> {
  await build({
    root: ROOT,
    configFile: `${ROOT}/vite.config.ts`,
    mode,
    logLevel: 'warn',
    build: { outDir },
  });
}

/** Builds `index.js`, and the worker and wasm that it finds beside it. */
export async function buildLibrary(outDir: string): Promise<void> {
  await bundle('library', outDir);
  await bundle('worker', outDir);
  copyWasm(outDir);
}

/** Builds the bin, and gives its path. */
export async function buildBin(outDir: string): Promise<string> {
  await bundle('bin', outDir);
  copyWasm(outDir);
  fs.chmodSync(`${outDir}/bin/switchyard.cjs`, 0o755);
  return `${outDir}/bin/switchyard.cjs`;
}

function copyWasm(outDir: string): void {
  fs.writeFileSync(`${outDir}/lg2.wasm`, fs.readFileSync(`${ROOT}/node_modules/wasm-git/lg2.wasm`));
}
