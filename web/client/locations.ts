import { locateAssets } from './assets.ts';
import { GitError } from './error.ts';

/** Where a file of the package is: as the host says, or else where the build or the host's bundler put it. */
export function locate(asset: 'worker' | 'wasm', given: string | URL | undefined): URL {
  if (given === undefined) return outsideViteCache(locateAssets()[asset]);
  try {
    return new URL(given, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new GitError('invalid-argument', `'${asset}Url' is not a URL: ${String(given)}`, { cause });
  }
}

/** Where `worker-rest.js` is. A host that serves the worker itself serves this file beside it. */
export function locateRest(workerUrl: string | URL | undefined): URL {
  if (workerUrl === undefined) return outsideViteCache(locateAssets().rest);
  return new URL('worker-rest.js', locate('worker', workerUrl));
}

/** The development server of Vite before version 8 moves the library to its cache, and leaves the files behind. */
function outsideViteCache(url: URL): URL {
  return new URL(url.href.replace('/node_modules/.vite/deps/', '/node_modules/switchyard/dist/'));
}
