import * as fs from 'node:fs';
import type { Plugin } from 'vite';

const PATCH = 'libgit2-patch.mjs';

/** The licence that comes with wasm-git is libgit2's. It asks that changes be stated, and come with the source. */
const LIBGIT2 = `lg2.wasm is libgit2 1.9.4, compiled to WebAssembly by the wasm-git project, and then CHANGED by the
Switchyard project on 2026-12-24. The change exports some of libgit2's functions, its stack pointer and its
function table, lets that table grow, edits five instructions in git_merge_file_from_index, and adds a notice.

${PATCH}, beside this file, is the whole change. It makes this lg2.wasm from the one in the npm
package wasm-git, which it knows by its SHA-256. The changed file is under the licence below.

The source of libgit2 is at https://github.com/libgit2/libgit2, and the scripts and patches that wasm-git
built it with are at https://github.com/petersalomonsen/wasm-git. wasm-git's JavaScript is bundled too,
with two expressions replaced: where it looks for the wasm, and how it loads Node's modules.`;

/** Writes the licence of every package that a build holds code or files of to `licenses/`. */
export function bundledLicences(): Plugin {
  return {
    name: 'switchyard:bundled-licences',
    generateBundle(_options, bundle) {
      const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
      const packages = modules.flatMap(
        (id) => /^\0?(.*\/node_modules\/(@[^/]+\/)?[^/]+)\//.exec(id)?.[1] ?? [],
      );
      for (const directory of new Set(packages)) this.emitFile({ type: 'asset', ...licenceOf(directory) });
      if (packages.some((directory) => directory.endsWith('/wasm-git'))) {
        const source = fs.readFileSync(`${import.meta.dirname}/${PATCH}`);
        this.emitFile({ type: 'asset', fileName: `licenses/${PATCH}`, source });
      }
    },
  };
}

function licenceOf(directory: string): { fileName: string; source: string } {
  const { name, version, license, author } = JSON.parse(fs.readFileSync(`${directory}/package.json`, 'utf8'));
  const texts = fs
    .readdirSync(directory)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => fs.readFileSync(`${directory}/${file}`, 'utf8'));
  if (texts.length === 0 && license === undefined)
    throw new Error(`${name} is bundled, and names no licence`);
  if (texts.length === 0)
    texts.push(`Licensed under ${license} by ${author?.name ?? author ?? 'its authors'}.\n`);

  const isLibgit2 = name === 'wasm-git';
  return {
    fileName: `licenses/${isLibgit2 ? 'libgit2' : name.replace('@', '').replace('/', '-')}.txt`,
    source: [`${name} ${version}`, ...(isLibgit2 ? [LIBGIT2] : []), ...texts].join('\n\n'),
  };
}
