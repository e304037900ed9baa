import type { Endpoint } from 'comlink';
import { GitError } from './error.ts';

/** Where the engine runs. */
export interface Thread {
  readonly endpoint: Endpoint;
  stop(): void;
}

/** What the engine uses that not every browser has. Storage names its own needs when it opens. */
const FEATURES: Readonly<Record<string, () => unknown>> = {
  'Web Workers': () => isNode() || typeof Worker !== 'undefined',
  WebAssembly: () => typeof WebAssembly !== 'undefined',
  'String.prototype.isWellFormed': () => String.prototype.isWellFormed,
  'Array.prototype.toSorted': () => Array.prototype.toSorted,
};

export function isNode(): boolean {
  return typeof Worker === 'undefined' && typeof globalThis.process?.versions?.node === 'string';
}

/** Starts the engine's script. `fail` is called if that cannot be loaded, or throws. */
export function startThread(url: URL, fail: (reason: string) => void): Thread {
  const missing = Object.keys(FEATURES).filter((name) => !FEATURES[name]?.());
  if (missing.length > 0) {
    throw new GitError('missing-feature', `this browser lacks ${missing.join(' and ')}`, {
      hint: 'Use a current Chrome, Firefox or Safari.',
    });
  }
  return isNode() ? startInProcess(url, fail) : startWorker(url, fail);
}

function startWorker(url: URL, fail: (reason: string) => void): Thread {
  // A worker's script must be of the page's own origin, but it may import from any other.
  const source = `import(${JSON.stringify(url.href)}).catch(reportError)`;
  const isOwn = url.origin === globalThis.origin && url.origin !== 'null';
  const stub = isOwn ? undefined : URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(stub ?? url, { type: isOwn ? 'module' : 'classic', name: 'switchyard' });
  worker.addEventListener('error', (event) => fail(event.message || 'its script could not be loaded'));
  return {
    endpoint: worker,
    stop() {
      worker.terminate();
      if (stub !== undefined) URL.revokeObjectURL(stub);
    },
  };
}

function startInProcess(url: URL, fail: (reason: string) => void): Thread {
  const [near, far] = linkedEndpoints();
  import(/* @vite-ignore */ /* webpackIgnore: true */ url.href)
    .then(({ serve }: typeof import('../../worker/main.ts')) => serve(far))
    .catch((error: unknown) => fail(String(error)));
  return { endpoint: near, stop: () => undefined };
}

/** Like the ports of a MessageChannel, except that they do not keep Node running. */
function linkedEndpoints(): [Endpoint, Endpoint] {
  type Listeners = Set<EventListenerOrEventListenerObject>;
  const end = (own: Listeners, other: Listeners): Endpoint => ({
    addEventListener: (_type, listener) => own.add(listener),
    removeEventListener: (_type, listener) => own.delete(listener),
    postMessage(message: unknown, transfer) {
      const event = { data: structuredClone(message, { transfer }) } as MessageEvent;
      void Promise.resolve().then(() => other.forEach((listener) => (listener as EventListener)(event)));
    },
  });
  const near: Listeners = new Set();
  const far: Listeners = new Set();
  return [end(near, far), end(far, near)];
}
