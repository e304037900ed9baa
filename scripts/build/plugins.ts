import { parseSync } from 'rolldown/utils';
import type { Plugin } from 'vite';
import { replaced } from './replaced.ts';

/** Takes out of the dependencies what Switchyard never runs, and a host's bundler would trip over. */
export function trimDependencies(): Plugin {
  return {
    name: 'switchyard:trim-dependencies',
    enforce: 'pre',
    transform: {
      filter: { id: /\/(wasm-git\/lg2|lightning-fs\/src\/PromisifiedFS)\.js$/ },
      handler(code, id) {
        if (!id.endsWith('lg2.js')) return replaced(code, 'require("./DefaultBackend.js")', 'undefined');
        const withoutWasm = replaced(code, 'new URL("lg2.wasm",import.meta.url).href', '""');
        const loadsNode =
          'const{createRequire}=await import("node:module");var require=createRequire(import.meta.url)';
        return replaced(withoutWasm, loadsNode, 'var require=globalThis.process.getBuiltinModule');
      },
    },
  };
}

/**
 * In the package, the worker and the wasm lie beside the library, and are named in the one way that every
 * bundler takes for a file to copy. The names stay hidden from this build until its code is written.
 */
export function packagedAssets(): Plugin {
  return {
    name: 'switchyard:packaged-assets',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^\.\/assets\.ts$/ },
      handler(_id, importer) {
        if (!importer?.includes('/web/client/')) return undefined;
        return this.resolve('./assets-packaged.ts', importer);
      },
    },
    generateBundle(_options, bundle) {
      for (const chunk of Object.values(bundle).filter((file) => file.type === 'chunk')) {
        chunk.code = chunk.code.replace(/\bfileBeside\(["`](.+?)["`]\)/g, 'new URL("$1", import.meta.url)');
      }
    },
  };
}

/** Fails a build whose code would load any other. */
export function selfContained(): Plugin {
  return {
    name: 'switchyard:self-contained',
    generateBundle(_options, bundle) {
      for (const { fileName, code } of Object.values(bundle).filter((file) => file.type === 'chunk')) {
        const { staticImports, dynamicImports, importMetas } = parseSync(fileName, code).module;
        const [found] = [...staticImports, ...dynamicImports, ...importMetas];
        if (found)
          throw new Error(`${fileName} must stand alone, but has ${code.slice(found.start, found.end)}`);
      }
    },
  };
}

/** The playground's entry uses the library's, and holds no copy of it. */
export function sharedLibrary(): Plugin {
  return {
    name: 'switchyard:shared-library',
    enforce: 'pre',
    resolveId: {
      filter: { id: /\/client\/index\.ts$/ },
      handler: () => ({ id: 'switchyard:library', external: true }),
    },
    renderChunk: (code, { fileName }) =>
      code.replaceAll('switchyard:library', fileName.includes('/') ? '../index.js' : './index.js'),
  };
}
