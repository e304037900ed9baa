import wasm from '../../.cache/lg2.wasm?url';
import worker from '../../worker/main.ts?worker&url';

export interface Assets {
  readonly worker: URL;
  readonly wasm: URL;
  /** The commands that the worker fetches on first need. */
  readonly rest: URL;
}

/** Where the files are when Vite builds or runs the source. The package has assets-packaged.ts. */
export function locateAssets(): Assets {
  const inBrowser = !import.meta.env.SSR;
  const workerUrl = inBrowser ? new URL(worker, location.href) : sourceFile('../../worker/main.ts');
  const wasmUrl = inBrowser ? new URL(wasm, location.href) : sourceFile('../../.cache/lg2.wasm');
  // Vite links this worker's modules itself, so nothing asks for `rest`.
  return { worker: workerUrl, wasm: wasmUrl, rest: workerUrl };
}

function sourceFile(path: string): URL {
  return new URL(path, import.meta.url);
}
