import { createHash } from 'node:crypto';
import type { OutputChunk } from 'rolldown';
import { minifySync, parseSync } from 'rolldown/utils';
import type { Plugin } from 'vite';

// The bundler splits the worker into two ES modules that import each other by name. A host's bundler renames the
// files, so this takes the names out: the rest becomes a function of what it imports from the core.
//
//   import { a } from './worker.js';          export default function (core) {
//   ...                                  =>     const { a } = core; ...
//   export { b };                               return { b }; }
//
// worker/engine/rest-download.ts calls that function. Every module is in just one of the two files, so no class
// and no state exists twice.

const CORE = 'worker.js';
const REST = 'worker-rest.js';

/** The core is these modules, with all that they import but by `import()`. Any other module is in the rest. */
const CORE_MODULES =
  /\/worker\/(main|engine\/run-in-store|commandline\/commands\/(init|switch|checkout|restore))\.ts$/;

/** Tells the bundler what goes where. The app splits its worker in the same way. */
export const WORKER_CHUNKS = {
  groups: [
    { name: 'worker', test: CORE_MODULES, priority: 1 },
    { name: 'worker-rest', priority: 0 },
  ],
};

/** Hosts list these in service workers and copy steps, so they must exist. The library never asks for them. */
const EMPTY_FILES = ['worker-branch.js', 'worker-clone.js', 'worker-commit.js', 'worker-libgit2.js'];
const EMPTY_MODULE = `// This file is for hosts that list it by name. The code is in ${REST}.\nexport {};\n`;

/** A chunk without its import and export statements. Each list pairs a shared name with a local one. */
interface Parts {
  readonly imports: [shared: string, local: string][];
  readonly body: string;
  readonly exports: [shared: string, local: string][];
}

export function coreAndRest(): Plugin {
  return {
    name: 'switchyard:core-and-rest',
    outputOptions: (options) => ({
      ...options,
      entryFileNames: CORE,
      chunkFileNames: '[name].js',
      minifyInternalExports: true,
      codeSplitting: WORKER_CHUNKS,
    }),
    generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      const core = chunks.find(({ fileName }) => fileName === CORE);
      const rest = chunks.find(({ fileName }) => fileName === REST);
      if (core === undefined || rest === undefined || chunks.length > 2 || core.imports.length > 0) {
        throw new Error(`the worker is not a core and a rest, but ${chunks.map((it) => it.fileName)}`);
      }
      // The names that the two files share are minified, so they fit only the other file of the same build.
      const build = createHash('sha256').update(core.code).update(rest.code).digest('hex').slice(0, 16);
      const coreParts = partsOf(core);
      const shared = coreParts.exports.filter(([name]) => name !== 'serve' && name !== 'importRest');
      core.code = minified(CORE, coreModule(coreParts, shared, build));
      rest.code = minified(REST, restModule(partsOf(rest), shared, build));
      for (const fileName of EMPTY_FILES) this.emitFile({ type: 'asset', fileName, source: EMPTY_MODULE });
    },
  };
}

/** The core hands over a list of values. Their names are in the rest alone, which keeps them out of the first download. */
function coreModule({ body, exports }: Parts, shared: Parts['exports'], build: string): string {
  const localNames = new Map(exports);
  return `
    ${body.replaceAll(`import("./${REST}")`, '$importRest()')}
    function $importRest() {
      return ${localNames.get('importRest')}({ $build: "${build}", $values: [${shared.map(([, local]) => local)}] });
    }
    export { ${localNames.get('serve')} as serve };`;
}

/** The brackets around the function tell a browser that it is about to run, so it is parsed once and not twice. */
function restModule({ imports, body, exports }: Parts, shared: Parts['exports'], build: string): string {
  const names = JSON.stringify(shared.map(([name]) => name));
  return `
    export default (function ($handed) {
      if ($handed.$build !== "${build}") throw new Error("it is of another build than ${CORE}");
      const $core = Object.fromEntries(${names}.map((name, at) => [name, $handed.$values[at]]));
      const { ${properties(imports)} } = $core;
      ${body.replaceAll(`import("./${CORE}")`, 'Promise.resolve($core)')}
      return { ${properties(exports)} };
    });`;
}

function properties(names: [shared: string, local: string][]): string {
  return names.map(([shared, local]) => `${shared}: ${local}`).join(', ');
}

function partsOf({ fileName, code }: OutputChunk): Parts {
  const imports: Parts['imports'] = [];
  const exports: Parts['exports'] = [];
  const statements: string[] = [];
  for (const node of parseSync(fileName, code).program.body) {
    if (node.type === 'ImportDeclaration') {
      for (const { imported, local } of node.specifiers) imports.push([imported.name, local.name]);
    } else if (node.type === 'ExportNamedDeclaration' && node.declaration === null) {
      for (const { exported, local } of node.specifiers) exports.push([exported.name, local.name]);
    } else {
      statements.push(code.slice(node.start, node.end));
    }
  }
  return { imports, body: statements.join('\n'), exports };
}

function minified(fileName: string, source: string): string {
  const { code, errors } = minifySync(fileName, source, { module: true });
  if (errors.length > 0) throw new Error(`${fileName} is not valid: ${errors[0]?.message}`);
  if (/import\(["`]\./.test(code)) throw new Error(`${fileName} still imports a file by its name`);
  return code;
}
