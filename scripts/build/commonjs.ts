import * as fs from 'node:fs';
import { parseSync } from 'rolldown/utils';

/**
 * Writes `<entry>.cjs`, which `require` gets, and its types. It hands on the ES module, so no code exists twice.
 *
 * It is there for Jest, whose `require` cannot load an ES module, and whose jsdom lacks `TextEncoder`,
 * `structuredClone` and `fetch`. Under Jest, Node itself loads the module, with Node's globals and real timers.
 */
export function writeCommonJs(outDir: string, entry: string): void {
  const { module } = parseSync(`${entry}.js`, fs.readFileSync(`${outDir}/${entry}.js`, 'utf8'));
  const names = module.staticExports.flatMap(({ entries }) => entries.map((it) => it.exportName.name));
  const lines = [
    `'use strict';`,
    `function loadWithNode(path) {`,
    `  const node = globalThis.process.getBuiltinModule('vm').runInThisContext('process');`,
    `  return node.getBuiltinModule('module').createRequire(module.filename)(path);`,
    `}`,
    `// Jest's own require cannot load an ES module.`,
    `const isJest = globalThis.process?.env?.JEST_WORKER_ID !== undefined && globalThis.process.versions?.node;`,
    `const library = isJest ? loadWithNode('./${entry}.js') : require('./${entry}.js');`,
    `Object.defineProperty(exports, '__esModule', { value: true });`,
    ...names.map((name) => `exports.${name} = library.${name};`),
  ];
  fs.writeFileSync(`${outDir}/${entry}.cjs`, `${lines.join('\n')}\n`);
  fs.copyFileSync(`${outDir}/${entry}.d.ts`, `${outDir}/${entry}.d.cts`);
}
