import { proxy, wrap } from 'comlink';
import address from './bash/worker.ts?worker&url';
import type { BashEngine, Thread } from './protocol.ts';

/** Starts bash in a worker, where no script can freeze the page. */
export function startWorker(): Thread {
  const url = new URL(address, location.href);
  // A worker's script must be of the page's own origin, but it may import from any other.
  const isOwn = url.origin === globalThis.origin && url.origin !== 'null';
  const source = `importScripts(${JSON.stringify(url.href)})`;
  const stub = isOwn ? undefined : URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(stub ?? url, { type: isOwn ? 'module' : 'classic', name: 'switchyard-shell' });
  const remote = wrap<BashEngine>(worker);

  let fail!: (error: Error) => void;
  const failure = new Promise<never>((_resolve, reject) => (fail = reject));
  failure.catch(() => undefined);
  worker.addEventListener('error', ({ message }) =>
    fail(new Error(`the shell could not be started: ${message || `${url.href} could not be loaded`}`)),
  );
  const unlessFailed = <T>(call: Promise<T>): Promise<T> => Promise.race([call, failure]);
  return {
    run: (request, host) => unlessFailed(remote.run(request, proxy(host))),
    stop: () => unlessFailed(remote.stop()),
    isUnfinished: (script) => unlessFailed(remote.isUnfinished(script)),
    commandNames: () => unlessFailed(remote.commandNames()),
    end() {
      worker.terminate();
      if (stub !== undefined) URL.revokeObjectURL(stub);
    },
  };
}
