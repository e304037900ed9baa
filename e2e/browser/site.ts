import * as fs from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

/** A web server on loopback. Its port makes it an origin of its own, with storage of its own. */
export class Site {
  /** The origin, with no final slash. */
  url = '';
  /** The path of every request so far. */
  readonly requests: string[] = [];
  /** Sent with every response. */
  readonly headers: Record<string, string> = {};
  /** Asked before the mounted directories, by exact path. A string is the content. */
  readonly routes = new Map<string, string | RequestListener>();
  private readonly mounts: [prefix: string, directory: string][] = [];
  /** It closes no idle connection by the clock, so a slow test goes as a quick one does. */
  private readonly server = createServer({ keepAliveTimeout: 0 }, (request, response) =>
    this.answer(request, response),
  );

  static async start(port = 0) {
    const site = new Site();
    await new Promise<void>((resolve) => site.server.listen(port, '127.0.0.1', resolve));
    site.url = `http://127.0.0.1:${(site.server.address() as AddressInfo).port}`;
    return site;
  }

  /** Serves a directory under a prefix that starts and ends with a slash. Later mounts come first. */
  mount(prefix: string, directory: string) {
    this.mounts.unshift([prefix, directory]);
  }

  async close() {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private answer(request: IncomingMessage, response: ServerResponse) {
    const path = decodeURIComponent(new URL(request.url ?? '/', this.url).pathname);
    this.requests.push(path);
    for (const [name, value] of Object.entries(this.headers)) response.setHeader(name, value);
    const route = this.routes.get(path);
    if (typeof route === 'function') return route(request, response);

    const named = path.replace(/\/$/, '/index.html');
    const content = route ?? this.read(named);
    if (content === undefined) return void response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(named)] ?? 'text/plain' }).end(content);
  }

  private read(path: string) {
    const file = this.mounts
      .filter(([prefix]) => path.startsWith(prefix))
      .map(([prefix, directory]) => join(directory, join('/', path.slice(prefix.length))))
      .find((candidate) => fs.statSync(candidate, { throwIfNoEntry: false })?.isFile());
    return file === undefined ? undefined : fs.readFileSync(file);
  }
}

/** A site whose front page has no bundler, and makes the library's exports the global `switchyard`. */
export async function serveLibrary(build: string, port = 0) {
  const site = await Site.start(port);
  site.mount('/switchyard/', build);
  site.routes.set(
    '/',
    '<!doctype html><title>Test</title><link rel="icon" href="data:,"><script type="module" src="/page.js"></script>',
  );
  site.routes.set(
    '/page.js',
    "import * as switchyard from './switchyard/index.js'; self.switchyard = switchyard;",
  );
  return site;
}
