import * as fs from 'node:fs';
import type { Plugin } from 'vite';
import { hashSources, ROOT, writeWhole } from './sources.ts';

const SHAPES_MODULE = 'virtual:option-shapes';
const SHAPES_CACHE = `${ROOT}/.cache/option-shapes.json`;
const SHAPES_SOURCES = ['web/client', 'worker', 'scripts/api', 'package-lock.json'];

/** Supplies what the source needs and the repository does not hold. Every build and test run uses it. */
export function derivedFiles(): Plugin {
  return {
    name: 'switchyard:derived-files',
    resolveId: {
      filter: { id: new RegExp(`^${SHAPES_MODULE}$`) },
      handler: () => `\0${SHAPES_MODULE}`,
    },
    load: {
      filter: { id: new RegExp(`${SHAPES_MODULE}$`) },
      handler: async () => `export default ${JSON.stringify(await currentShapes())};`,
    },
  };
}

/** The compiler takes seconds to read the types, so its answer is kept until a source changes. */
async function currentShapes(): Promise<unknown> {
  const sources = hashSources(SHAPES_SOURCES);
  const kept = fs.existsSync(SHAPES_CACHE) ? JSON.parse(fs.readFileSync(SHAPES_CACHE, 'utf8')) : undefined;
  if (kept?.sources === sources) return kept.shapes;

  const { optionShapes } = await import('../api/option-shapes.ts');
  const shapes = optionShapes();
  writeWhole(SHAPES_CACHE, JSON.stringify({ sources, shapes }));
  return shapes;
}
