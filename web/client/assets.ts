import wasm from 'wasm-git/lg2.wasm?url';
import worker from '../../worker/main.ts?worker&url';

/** Where the worker and the wasm are when Vite builds or runs the source. The package has assets-packaged.ts. */
export function locateAssets(): { worker: URL; wasm: URL } {
  if (!import.meta.env.SSR)
    return { worker: new URL(worker, location.href), wasm: new URL(wasm, location.href) };
  const file = (path: string): URL => new URL(path, import.meta.url);
  return { worker: file('../../worker/main.ts'), wasm: file('../../node_modules/wasm-git/lg2.wasm') };
}
