import { expect } from '@playwright/test';
import { AFTER, BEFORE, firstVisit, secondVisit } from './journey.ts';

interface Background {
  readonly scope: 'SharedWorker' | 'service worker' | 'Worker';
  readonly type: WorkerType;
}

/** A host's own worker of any kind. It makes the visit that a message names, and answers on the port in it. */
export const backgroundScript = (library: string, engine: string) => `
  import { openGit } from '${library}';
  import { engine } from '${engine}';
  const visits = { first: ${firstVisit}, second: ${secondVisit} };
  function answer({ data: { visit, options, args }, ports: [port] }) {
    visits[visit](openGit, { ...options, engine }, ...args)
      .catch((error) => String(error))
      .then((result) => port.postMessage(result));
  }
  self.onmessage = answer;
  self.onconnect = ({ ports: [port] }) => (port.onmessage = answer);`;

/** In the page: starts a new worker from `/background.js`, and has it make one visit. */
async function visitInBackground({ scope, type, visit, options, args }) {
  const script = `/background.js?${visit}`;
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => resolve(data);
    const send = (target) => target.postMessage({ visit, options, args }, [port2]);
    if (scope === 'service worker') {
      const registering = navigator.serviceWorker.register(script, { type, scope: `/${visit}/` });
      registering.then((it) => send(it.installing ?? it.waiting ?? it.active), reject);
      return;
    }
    const worker = scope === 'Worker' ? new Worker(script, { type }) : new SharedWorker(script, { type });
    worker.onerror = () => reject(new Error('the worker failed'));
    // The host's script sends nothing this way.
    worker.addEventListener('message', () => reject(new Error('the engine took over the global scope')));
    self.kept = worker;
    send(worker.port ?? worker);
  });
}

/** Makes each visit in a worker of its own, with a reload between them. */
export async function journeyInBackground(tab, background: Background, url: string, options: object = {}) {
  const visit = (visit: string, ...args: string[]) =>
    tab.evaluate(visitInBackground, { ...background, visit, options, args });
  expect(await visit('first', url)).toEqual(BEFORE);
  await tab.reload();
  expect(await visit('second')).toEqual(AFTER);
}
