import type { Assets } from './assets.ts';

/** The build writes each call as `new URL(path, import.meta.url)`, which a host's bundler follows. */
declare function fileBeside(path: string): URL;

/** Takes the place of assets.ts in the package. */
export function locateAssets(): Assets {
  return {
    worker: fileBeside('./worker.js'),
    wasm: fileBeside('./lg2.wasm'),
    rest: fileBeside('./worker-rest.js'),
  };
}
