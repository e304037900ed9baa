import type { Endpoint } from 'comlink';
import { ENGINE_FILE } from './assets.ts';
import { GitError } from './error.ts';
import { locate } from './locations.ts';
import type { OpenOptions, StoreOptions } from './options.ts';

/** Where the engine runs. */
export interface Thread {
  readonly endpoint: Endpoint;
  stop(): void;
}

/** A way to start the engine, as often as it is needed. */
export interface Starter {
  /** What it starts, for an error to name. */
  readonly name: string;
  /** `fail` is called if the script cannot be loaded, or throws. */
  start(fail: Fail): Thread;
}

type Fail = (reason: string) => void;
type Serve = typeof import('../../worker/main.ts').serve;

const EMBEDDER_POLICY = 'Cross-Origin-Embedder-Policy';
const ISOLATING = /require-corp|credentialless/;

/** What the engine uses that not every browser has. Storage names its own needs when it opens. */
const FEATURES: Readonly<Record<string, () => unknown>> = {
  WebAssembly: () => typeof WebAssembly !== 'undefined',
  'String.prototype.isWellFormed': () => String.prototype.isWellFormed,
  'Array.prototype.toSorted': () => Array.prototype.toSorted,
};

export function isNode(): boolean {
  return typeof Worker === 'undefined' && typeof globalThis.process?.versions?.node === 'string';
}

/** Chooses where the engine runs: on this thread if the host says so or this is Node, and else in a worker. */
export async function starterFor(options: OpenOptions): Promise<Starter> {
  const { engine, storage, workerUrl, createWorker } = options;
  const missing = Object.keys(FEATURES).filter((name) => !FEATURES[name]?.());
  if (missing.length > 0) throw lacking(missing.join(' and '), 'Use a current Chrome, Firefox or Safari.');
  if (engine !== undefined) {
    if ((workerUrl ?? createWorker) !== undefined) {
      throw new GitError('invalid-argument', "'engine' cannot be used with 'workerUrl' or 'createWorker'");
    }
    return { name: 'the engine', start: (fail) => startOnThisThread(Promise.resolve(engine as Serve), fail) };
  }

  const url = await locate('worker', workerUrl);
  const name = `the worker at ${url.href}`;
  if (isNode()) {
    const { href } = storage === 'disk' ? new URL(ENGINE_FILE, url) : url;
    const load = async (): Promise<Serve> => {
      const { engine, serve } = await import(/* @vite-ignore */ /* webpackIgnore: true */ href);
      return engine ?? serve;
    };
    return { name, start: (fail) => startOnThisThread(load(), fail) };
  }
  if (typeof Worker === 'undefined' && createWorker === undefined) {
    throw lacking('Web Workers here', "Pass `engine` from 'switchyard/engine', to run git on this thread.");
  }
  return { name, start: (fail) => startWorker(url, options, fail) };
}

function lacking(what: string, hint: string): GitError {
  return new GitError('missing-feature', `this browser lacks ${what}`, { hint });
}

function startWorker(url: URL, { workerUrl, createWorker }: StoreOptions, fail: Fail): Thread {
  // A worker's script must be of the page's own origin, but it may import from any other.
  const source = `import(${JSON.stringify(url.href)}).catch(reportError)`;
  const isOwn = url.origin === globalThis.origin && url.origin !== 'null';
  const stub = isOwn ? undefined : URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const options: WorkerOptions = { type: isOwn ? 'module' : 'classic', name: 'switchyard' };
  // A TrustedScriptURL is trusted only as the object that it is.
  const script = typeof workerUrl === 'object' ? (workerUrl as URL) : url;
  const worker = createWorker ? createWorker(stub ?? url.href, options) : new Worker(stub ?? script, options);
  if (typeof worker?.terminate !== 'function') {
    throw new GitError('invalid-argument', "'createWorker' must give a Worker");
  }
  worker.addEventListener('error', async ({ message }) => fail(message || (await whyNotLoaded(url))));
  return {
    endpoint: worker,
    stop() {
      worker.terminate();
      if (stub !== undefined) URL.revokeObjectURL(stub);
    },
  };
}

/** A browser gives no reason. One that is hard to guess shows in the headers of the page and the script. */
async function whyNotLoaded(url: URL): Promise<string> {
  const isolates = async (address: string): Promise<boolean | undefined> => {
    const response = await fetch(address, { method: 'HEAD' }).catch(() => undefined);
    return response?.ok ? ISOLATING.test(response.headers.get(EMBEDDER_POLICY) ?? '') : undefined;
  };
  const lacksHeader =
    (await isolates(url.href)) === false &&
    (globalThis.crossOriginIsolated || (await isolates(location.href)));
  return lacksHeader
    ? `the page has the header ${EMBEDDER_POLICY}, and this script is served without it`
    : 'its script could not be loaded';
}

function startOnThisThread(loading: Promise<Serve>, fail: Fail): Thread {
  const [near, far] = linkedEndpoints();
  const serving = loading.then((serve) => serve(far)).catch((error: unknown) => fail(String(error)));
  // No worker ends and so frees the lock and the database.
  return { endpoint: near, stop: () => void serving.then((engine) => engine?.close()) };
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
