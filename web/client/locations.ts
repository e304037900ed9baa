import { addressOf, type Asset } from './assets.ts';
import { GitError } from './error.ts';
import type { StoreOptions } from './options.ts';

/** Parts an address in Vite's cache into the server's base and the file's name. */
const IN_VITE_CACHE = /^(.*?)(?:\/@fs\/.*)?\/node_modules\/\.vite\/deps\/([^?]*)/;

/** Where a file of the package is: as the host says, or else where the build or the host's bundler put it. */
export async function locate(asset: Asset, given: StoreOptions['workerUrl']): Promise<URL> {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href;
  let url: URL;
  try {
    // Under Next.js, the bundler's address is only a path. In a classic script there is none, and this throws.
    url = new URL(String(given ?? addressOf(asset)), page);
  } catch (cause) {
    const option = asset === 'wasm' ? 'wasmUrl' : 'workerUrl';
    const problem =
      given === undefined ? 'is needed, as this bundle does not know its address' : `is not a URL: ${given}`;
    throw new GitError('invalid-argument', `'${option}' ${problem}`, { cause });
  }
  return given === undefined ? outsideViteCache(url) : url;
}

/** Where `worker-rest.js` is. A host that serves the worker itself serves this file beside it. */
export async function locateRest(workerUrl: StoreOptions['workerUrl']): Promise<URL> {
  if (workerUrl === undefined) return locate('rest', undefined);
  return new URL('worker-rest.js', await locate('worker', workerUrl));
}

/**
 * The development server of Vite before version 8 moves the library to its cache, and leaves the files behind.
 * Only the server knows where the package is installed, so it is asked for the address of its package.json.
 */
async function outsideViteCache(url: URL): Promise<URL> {
  const [, base, name] = IN_VITE_CACHE.exec(url.href) ?? [];
  if (name === undefined) return url;
  const question = `${base}/@id/switchyard/package.json?import&url`;
  const manifest: string = await import(/* @vite-ignore */ /* webpackIgnore: true */ question).then(
    (answer) => answer.default,
    () => `${base}/node_modules/switchyard/package.json`,
  );
  return new URL(`dist/${name}`, new URL(manifest, url));
}
