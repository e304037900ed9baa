import type { Asset } from './assets.ts';

/** The build writes each call as `new URL(path, import.meta.url)`, which a host's bundler follows. */
declare function fileBeside(path: string): URL;

export const ENGINE_FILE = 'engine.js';

/** Takes the place of assets.ts in the package. */
export function addressOf(asset: Asset): string {
  if (asset === 'worker') return fileBeside('./worker.js').href;
  if (asset === 'rest') return fileBeside('./worker-rest.js').href;
  return fileBeside('./lg2.wasm').href;
}
