import * as fs from 'node:fs';
import { build } from 'vite';
import { writeCommonJs } from './commonjs.ts';
import { patchedWasm } from './derived.ts';
import { ROOT } from './sources.ts';

export { ROOT };

/** Builds all that the package ships. */
export async function buildPackage(outDir: string): Promise<void> {
  await buildLibrary(outDir);
  await buildEngine(outDir);
  await buildPlayground(outDir);
  await buildChecker(outDir);
  await buildBin(outDir);
  await buildTypes(outDir);
  for (const entry of ['index', 'engine']) writeCommonJs(outDir, entry);
}

/** Builds `index.js`, and the worker and wasm that it finds beside it. */
export async function buildLibrary(outDir: string): Promise<void> {
  await bundle('library', outDir);
  await bundle('worker', outDir);
  writeWasm(outDir);
}

/** Builds `engine.js`, which has all of the worker's code, for the caller's own thread. */
export async function buildEngine(outDir: string): Promise<void> {
  await bundle('engine', outDir);
}

/** Builds `playground.js`, which needs the library beside it. */
export async function buildPlayground(outDir: string): Promise<void> {
  await bundle('playground', outDir);
  copySchemas(outDir);
}

export function copySchemas(outDir: string): void {
  for (const name of ['lesson.schema.json', 'course.schema.json']) {
    fs.copyFileSync(`${ROOT}/web/playground/lessons/${name}`, `${outDir}/${name}`);
  }
}

/** Builds `check.js`, the bin that checks lessons. It needs the library beside it. */
export async function buildChecker(outDir: string): Promise<void> {
  await bundle('checker', outDir);
  fs.chmodSync(`${outDir}/check.js`, 0o755);
}

/** Builds the bin, and gives its path. */
export async function buildBin(outDir: string): Promise<string> {
  await bundle('bin', outDir);
  writeWasm(outDir);
  const bin = `${outDir}/bin/switchyard.cjs`;
  fs.chmodSync(bin, 0o755);
  return bin;
}

/** Gathers the public types of each entry, with their comments, into one file. */
export async function buildTypes(outDir: string): Promise<void> {
  const [rolldown, { dts }] = await Promise.all([import('rolldown'), import('rolldown-plugin-dts')]);
  const compilerOptions = { noEmit: false, noCheck: true, incremental: false };
  await rolldown.build({
    cwd: ROOT,
    input: { index: 'web/client/index.ts', engine: 'worker/whole.ts', playground: 'web/playground/index.ts' },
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

function writeWasm(outDir: string): void {
  fs.writeFileSync(`${outDir}/lg2.wasm`, patchedWasm());
}
