import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { build } from 'vite';
import { ROOT } from './sources.ts';

export { ROOT };

/** Builds all that the package ships. */
export async function buildPackage(outDir: string): Promise<void> {
  await buildLibrary(outDir);
  await buildPlayground(outDir);
  await buildBin(outDir);
  await buildTypes(outDir);
}

/** Builds `index.js`, and the worker and wasm that it finds beside it. */
export async function buildLibrary(outDir: string): Promise<void> {
  await bundle('library', outDir);
  await bundle('worker', outDir);
  copyWasm(outDir);
}

/** Builds `playground.js`, which needs the library beside it. */
export async function buildPlayground(outDir: string): Promise<void> {
  await bundle('playground', outDir);
  fs.copyFileSync(`${ROOT}/web/playground/lessons/lesson.schema.json`, `${outDir}/lesson.schema.json`);
}

/** Builds the bin, and gives its path. */
export async function buildBin(outDir: string): Promise<string> {
  await bundle('bin', outDir);
  copyWasm(outDir);
  const launcher = `${outDir}/bin/switchyard.cjs`;
  const files = fs.readdirSync(`${outDir}/bin`).map((name) => `${outDir}/bin/${name}`);
  const program = files.filter((path) => path.endsWith('.cjs') && path !== launcher);
  execFileSync(process.execPath, [`${ROOT}/scripts/build/code-cache.js`, ...program]);
  fs.chmodSync(launcher, 0o755);
  return launcher;
}

/** Gathers the public types of each entry, with their comments, into one file. */
export async function buildTypes(outDir: string): Promise<void> {
  const [rolldown, { dts }] = await Promise.all([import('rolldown'), import('rolldown-plugin-dts')]);
  const compilerOptions = { noEmit: false, noCheck: true, incremental: false };
  await rolldown.build({
    cwd: ROOT,
    input: { index: 'web/client/index.ts', playground: 'web/playground/index.ts' },
    plugins: [dts({ cwd: ROOT, emitDtsOnly: true, incremental: false, compilerOptions })],
    logLevel: 'silent',
    experimental: { attachDebugInfo: 'none' },
    output: { dir: outDir },
  });
}

async function bundle(mode: string, outDir: string): Promise<void> {
  const configFile = `${ROOT}/vite.config.ts`;
  await build({ root: ROOT, configFile, mode, logLevel: 'warn', build: { outDir } });
}

function copyWasm(outDir: string): void {
  fs.writeFileSync(`${outDir}/lg2.wasm`, fs.readFileSync(`${ROOT}/node_modules/wasm-git/lg2.wasm`));
}
