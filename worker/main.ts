import { expose, wrap, type Endpoint } from 'comlink';
import { version } from '../package.json';
import { Engine } from './engine/engine.ts';
import type { Host } from './engine/protocol.ts';

// The build calls this in place of each `import()` that reaches beyond the core.
export { importRest } from './engine/rest-download.ts';

/** Answers the page at the other end. Node has no web worker, so there the library calls this itself. */
export function serve(endpoint: Endpoint, lifeline?: string): void {
  const host = wrap<Host>(endpoint);
  expose(new Engine(host), endpoint);
  void host.ready(version, lifeline);
}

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
