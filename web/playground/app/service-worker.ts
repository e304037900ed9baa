// Keeps a whole build of the app, so that it works with no server. vite.app.config.ts fills in `BUILD`.

declare const BUILD: { readonly version: string; readonly files: readonly string[] };

interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** The part of a service worker's scope that is used here. TypeScript's own cannot be loaded beside the DOM's. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
const { version, files } = BUILD;
/** Copies of the app under other paths of one origin have caches of their own. */
const PREFIX = `switchyard ${scope} `;
const CACHE = PREFIX + version;
const urls = new Set(files.map((file) => new URL(file, scope).href));

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll([...urls].map((url) => new Request(url, { cache: 'no-cache' })));
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(url: string, request: Request): Promise<Response> {
  return (await caches.match(url, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
// A new build waits until it is asked for, since an open page still loads its panels from the old one.
self.addEventListener('message', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('fetch', (event) => {
  const url = event.request.url.replace(/[?#].*/, '').replace(/\/index\.html$/, '/');
  if (event.request.method === 'GET' && urls.has(url)) event.respondWith(answer(url, event.request));
});

export {};
