import * as fs from 'node:fs';
import type { Plugin } from 'vite';

/** The licence that comes with wasm-git is libgit2's, and its terms ask that the source be named. */
const LIBGIT2 = `lg2.wasm is libgit2, compiled to WebAssembly by the wasm-git project, and is shipped unchanged.
Its source is at https://github.com/libgit2/libgit2, and the scripts and patches that it was built with
are at https://github.com/petersalomonsen/wasm-git.`;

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
