import * as fs from 'node:fs';
import type { OutputChunk } from 'rolldown';
import { minifySync } from 'rolldown/utils';
import type { Plugin } from 'vite';

/** The modules that each file of the worker is for. `main` is worker.js itself, and `rest` takes what is left. */
const PARTS = {
  main: /\/worker\/(main|engine\/run-in-store|(commandline\/)?commands\/(switch|checkout|restore|init|head)|commands\/status)\.ts$/,
  commit: /\/commands\/(add|commit|status)\.ts$/,
  clone: /\/commands\/clone\.ts$/,
  branch: /\/commands\/(branch|tag|config|rev-parse)\.ts$/,
  libgit2: /\/libgit2\/adapter\.ts$/,
};

type Parts = Map<string, OutputChunk[]>;

/**
 * A host's bundler copies the worker's files under new names, and would break any import between them. So the
 * chunks are built as functions, and packed into a few files that import nothing by name.
 */
export function workerParts(): Plugin {
  return {
    name: 'switchyard:worker-parts',
    outputOptions: (options) => ({
      ...options,
      entryFileNames: 'entry',
      chunkFileNames: '[name]',
      minifyInternalExports: true,
      // As one chunk, what is always loaded is smaller, and its functions call each other directly.
      codeSplitting: { groups: [{ name: 'main', test: PARTS.main }] },
    }),
    generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      const parts = assignParts(chunks);
      for (const { fileName } of chunks) Reflect.deleteProperty(bundle, fileName);
      for (const [part, members] of parts) {
        const fileName = part === 'main' ? 'worker.js' : `worker-${part}.js`;
        const code =
          part === 'main' ? withLoader(members, chunks, parts) : `export default ${tableOf(members)}`;
        this.emitFile({ type: 'asset', fileName, source: minifySync(fileName, code, { module: true }).code });
      }
    },
  };
}

/** Each named part has all that it needs beyond `main`, so two may hold the same chunk. */
function assignParts(chunks: OutputChunk[]): Parts {
  const parts: Parts = new Map();
  for (const [part, pattern] of Object.entries(PARTS)) {
    const wanted = chunks.filter(({ facadeModuleId, moduleIds }) =>
      [facadeModuleId ?? '', ...moduleIds].some((id) => pattern.test(id)),
    );
    parts.set(
      part,
      withImports(wanted, chunks).filter((chunk) => !parts.get('main')?.includes(chunk)),
    );
  }
  const taken = [...parts.values()].flat();
  return parts.set(
    'rest',
    chunks.filter((chunk) => !taken.includes(chunk)),
  );
}

function withImports(roots: OutputChunk[], chunks: OutputChunk[]): OutputChunk[] {
  const reached = new Set(roots);
  for (const { imports } of reached) {
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) reached.add(chunk);
  }
  return [...reached];
}

function tableOf(chunks: OutputChunk[]): string {
  const entries = chunks.map(
    ({ fileName, code }) => `"./${fileName}"(exports, require, moduleUrl) {${code}\n}`,
  );
  return `{${entries.join(',\n')}}`;
}

/** The parts that must have arrived before a chunk can run. */
function partsFor(chunk: OutputChunk, chunks: OutputChunk[], parts: Parts): string[] {
  const needed = new Set(['main']);
  for (const member of withImports([chunk], chunks)) {
    const holders = [...parts.keys()].filter((part) => parts.get(part)?.includes(member));
    if (!holders.some((part) => needed.has(part))) needed.add(holders[0] as string);
  }
  return [...needed].slice(1);
}

function withLoader(main: OutputChunk[], chunks: OutputChunk[], parts: Parts): string {
  const importedLater = new Set(chunks.flatMap((chunk) => chunk.dynamicImports));
  const partsNeeded = chunks
    .filter((chunk) => importedLater.has(chunk.fileName) && !main.includes(chunk))
    .map((chunk) => [`./${chunk.fileName}`, partsFor(chunk, chunks, parts)]);
  return [
    `const chunks = ${tableOf(main)};`,
    `const partsNeeded = ${JSON.stringify(Object.fromEntries(partsNeeded))};`,
    `const entry = "./${chunks.find((chunk) => chunk.isEntry)?.fileName}";`,
    fs.readFileSync(`${import.meta.dirname}/worker-loader.js`, 'utf8'),
  ].join('\n');
}
