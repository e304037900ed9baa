import * as fs from 'node:fs';
import type { Plugin } from 'vite';
import { patchLibgit2 } from './libgit2-patch.mjs';
import { hashSources, ROOT, writeWhole } from './sources.ts';

const SHAPES_MODULE = 'virtual:option-shapes';
const SHAPES_CACHE = `${ROOT}/.cache/option-shapes.json`;
const SHAPES_SOURCES = ['web/client', 'worker', 'scripts/api', 'package-lock.json'];

/** The `lg2.wasm` that is shipped. */
export function patchedWasm(): Uint8Array {
  return patchLibgit2(fs.readFileSync(`${ROOT}/node_modules/wasm-git/lg2.wasm`));
}

/** Supplies every build and test run with what the repository does not hold: the wasm, and the options' shapes. */
export function derivedFiles(): Plugin {
  return {
    name: 'switchyard:derived-files',
    config: () => writeWhole(`${ROOT}/.cache/lg2.wasm`, patchedWasm()),
    resolveId: {
      filter: { id: new RegExp(`^${SHAPES_MODULE}`) },
      handler: (id) => `\0${id}`,
    },
    load: {
      filter: { id: new RegExp(SHAPES_MODULE) },
      async handler(id) {
        const { all, page } = await currentShapes();
        return `export default ${JSON.stringify(id.endsWith('/page') ? page : all)};`;
      },
    },
  };
}

/** The compiler takes seconds to read the types, so its answer is kept until a source changes. */
async function currentShapes(): Promise<{ all: unknown; page: unknown }> {
  const sources = hashSources(SHAPES_SOURCES);
  const kept = fs.existsSync(SHAPES_CACHE) ? JSON.parse(fs.readFileSync(SHAPES_CACHE, 'utf8')) : undefined;
  if (kept?.sources === sources) return kept.shapes;

  const { optionShapes } = await import('../api/option-shapes.ts');
  const shapes = optionShapes();
  writeWhole(SHAPES_CACHE, JSON.stringify({ sources, shapes }));
  return shapes;
}
