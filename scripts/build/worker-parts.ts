import * as fs from 'node:fs';
import type { OutputChunk } from 'rolldown';
import { minifySync } from 'rolldown/utils';
import type { Plugin } from 'vite';

/**
 * What each file of the worker is for. A chunk goes into the first whose modules need it, and `rest` takes what
 * is left. `main` is worker.js itself.
 */
const PARTS: Readonly<Record<string, RegExp>> = {
  main: /\/worker\/(main|run-in-store|(commandline\/)?commands\/(switch|checkout|restore|init|head))\.ts$/,
  commit: /\/commands\/(add|commit|status)\.ts$/,
  clone: /\/commands\/clone\.ts$|\/lg2\.js$/,
  rest: /./,
};

/**
 * A host's bundler copies the worker's files under new names, and would break any import between them. So the
 * chunks are built as functions, and packed into a few files that import nothing by name.
 */
export function workerParts(): Plugin {
  return {
    name: 'switchyard:worker-parts',
    generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      const partOf = assignParts(chunks);
      const tableOf = (part: string): string => {
        const members = chunks.filter((chunk) => partOf.get(chunk) === part);
        const entries = members.map((it) => `"./${it.fileName}"(exports,require,moduleUrl){${it.code}\n}`);
        return `{${entries.join(',\n')}}`;
      };
      for (const { fileName } of chunks) Reflect.deleteProperty(bundle, fileName);
      for (const part of Object.keys(PARTS)) {
        const fileName = part === 'main' ? 'worker.js' : `worker-${part}.js`;
        const code =
          part === 'main' ? withLoader(tableOf(part), chunks, partOf) : `export default ${tableOf(part)}`;
        this.emitFile({ type: 'asset', fileName, source: minifySync(fileName, code, { module: true }).code });
      }
    },
  };
}

function assignParts(chunks: OutputChunk[]): Map<OutputChunk, string> {
  const partOf = new Map<OutputChunk, string>();
  for (const [part, pattern] of Object.entries(PARTS)) {
    const isWanted = (chunk: OutputChunk): boolean =>
      [chunk.facadeModuleId ?? chunk.fileName, ...chunk.moduleIds].some((id) => pattern.test(id));
    for (const chunk of withImports(chunks.filter(isWanted), chunks)) {
      if (!partOf.has(chunk)) partOf.set(chunk, part);
    }
  }
  return partOf;
}

function withImports(roots: OutputChunk[], chunks: OutputChunk[]): Set<OutputChunk> {
  const reached = new Set(roots);
  for (const { imports } of reached) {
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) reached.add(chunk);
  }
  return reached;
}

function withLoader(table: string, chunks: OutputChunk[], partOf: Map<OutputChunk, string>): string {
  const importedLater = new Set(chunks.flatMap((chunk) => chunk.dynamicImports));
  const partsNeeded = chunks
    .filter((chunk) => importedLater.has(chunk.fileName) && partOf.get(chunk) !== 'main')
    .map((chunk) => {
      const parts = [...withImports([chunk], chunks)].map((it) => partOf.get(it));
      return [`./${chunk.fileName}`, [...new Set(parts)].filter((part) => part !== 'main')];
    });
  return [
    `const chunks = ${table};`,
    `const partsNeeded = ${JSON.stringify(Object.fromEntries(partsNeeded))};`,
    `const entry = "./${chunks.find((chunk) => chunk.isEntry)?.fileName}";`,
    fs.readFileSync(`${import.meta.dirname}/worker-loader.js`, 'utf8'),
  ].join('\n');
}
