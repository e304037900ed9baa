import type { Endpoint } from 'comlink';
import { serve } from './engine/serve.ts';

// The build calls this in place of each `import()` that reaches beyond the core.
export { importRest } from './engine/rest-download.ts';
// Node has no web worker, so there the library calls this itself.
export { serve };

/** No event tells a page that its worker was killed, but the browser then frees the worker's locks. */
function holdLifeline(): Promise<string | undefined> {
  return new Promise<string>((held, refused) => {
    const name = `switchyard-worker:${crypto.randomUUID()}`;
    navigator.locks.request(name, () => new Promise(() => held(name))).catch(refused);
  }).catch(() => undefined);
}

if ('WorkerGlobalScope' in globalThis) {
  void holdLifeline().then((name) => serve(globalThis as Endpoint, name));
}
