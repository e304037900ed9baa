// The engine in one piece, for the caller's own thread. Unlike main.ts, it leaves the global scope alone. Its build
// has no `import()`, which a service worker forbids.
import type { Endpoint } from 'comlink';
import type { OpenStore } from './engine/engine.ts';
import { openUsualStore, serve } from './engine/serve.ts';
import { blobReader } from './repository/objects/blob-reader.ts';
import { openIndexedDbStore } from './storage/indexeddb-store.ts';
import { PreloadingDatabase } from './storage/preloading-database.ts';

const openStore: OpenStore = async (settings) => {
  if (settings.storage === 'disk') {
    const { DiskStore } = await import('./node/disk-store.ts');
    return new DiskStore(settings);
  }
  if (settings.storage === 'indexeddb' && !('FileReaderSync' in globalThis)) {
    return openIndexedDbStore(settings.name, blobReader, PreloadingDatabase);
  }
  return openUsualStore(settings);
};

/** Give this to `openGit` as `engine`, and git runs on the caller's thread. It is not for you to call. */
export const engine: (endpoint: never) => unknown = (endpoint: Endpoint) =>
  serve(endpoint, undefined, openStore);
