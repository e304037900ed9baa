import wasm from '../../.cache/lg2.wasm?url';
import worker from '../../worker/main.ts?worker&url';

/** `rest` has the commands that the worker fetches on first need. */
export type Asset = 'worker' | 'rest' | 'wasm';

/** The engine in one piece, which lies beside the worker. */
export const ENGINE_FILE = 'whole.ts';

/** Where a file is when Vite builds or runs the source. The package has assets-packaged.ts. */
export function addressOf(asset: Asset): string {
  const inBrowser = !import.meta.env.SSR;
  if (asset === 'wasm') return inBrowser ? wasm : sourceFile('../../.cache/lg2.wasm');
  // Vite links this worker's modules itself, so nothing asks for `rest`.
  return inBrowser ? worker : sourceFile('../../worker/main.ts');
}

function sourceFile(path: string): string {
  return new URL(path, import.meta.url).href;
}
