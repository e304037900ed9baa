import wasm from 'wasm-git/lg2.wasm?url';
import worker from '../../worker/main.ts?worker&url';

export interface Assets {
  readonly worker: URL;
  readonly wasm: URL;
  /** The files that the worker fetches on first need. */
  readonly parts: Readonly<Record<string, URL>>;
}

/** Where the files are when Vite builds or runs the source. The package has assets-packaged.ts. */
export function locateAssets(): Assets {
  if (!import.meta.env.SSR) {
    return { worker: new URL(worker, location.href), wasm: new URL(wasm, location.href), parts: {} };
  }
  const file = (path: string): URL => new URL(path, import.meta.url);
  return {
    worker: file('../../worker/main.ts'),
    wasm: file('../../node_modules/wasm-git/lg2.wasm'),
    parts: {},
  };
}
