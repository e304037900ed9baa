import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { GitServer } from './git-server.ts';
import { ENV } from './oracle/native.ts';

export const sha256 = (content: string | Uint8Array) => createHash('sha256').update(content).digest('hex');

export const pointerOf = (content: string) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(content)}\nsize ${Buffer.byteLength(content)}\n`;

/** What `git lfs install` sets up, with no config file written. */
export const WITH_LFS = {
  GIT_CONFIG_PARAMETERS: `'filter.lfs.process=git-lfs filter-process' 'filter.lfs.required=true' 'lfs.locksverify=false'`,
};

/** Runs a script with native git and git-lfs. It does not block, so a server in this process can answer. */
export async function withNativeLfs(cwd: string, script: string) {
  return (await promisify(execFile)('sh', ['-ec', script], { cwd, env: { ...ENV, ...WITH_LFS } })).stdout;
}

/** A test may change these while the server runs. */
export interface LfsOptions {
  /** `user:password`, which git's requests and the batch API then need. Links carry a ticket of their own. */
  login?: string;
  /** The origin that links lead to, by default this server's. */
  linksTo?: string;
  /** Changes what the batch API says of an object. */
  tamper?: (object: { oid: string }) => unknown;
  /** Sees each request first, and gives true if it has dealt with it. */
  intercept?: (request: IncomingMessage, response: ServerResponse) => unknown;
}

/** A git server that speaks the batch API too. All its repositories share their contents. */
export class LfsServer {
  /** By hash. */
  contents = new Map<string, Buffer>();
  readonly batches: { operation: string; ref?: { name: string }; objects: { oid: string }[] }[] = [];
  readonly verified: string[] = [];
  git!: GitServer;

  private constructor(public options: LfsOptions) {}

  static async start(root: string, options: LfsOptions = {}) {
    const server = new LfsServer(options);
    server.git = await GitServer.start(root, { intercept: (...exchange) => server.intercept(...exchange) });
    return server;
  }

  get url() {
    return this.git.url;
  }

  /** Takes over the contents that git-lfs keeps in a git directory. */
  load(gitDir: string) {
    const top = `${gitDir}/lfs/objects`;
    for (const path of fs.readdirSync(top, { recursive: true, encoding: 'utf8' })) {
      if (path.length > 64) this.contents.set(path.slice(-64), fs.readFileSync(`${top}/${path}`));
    }
    return this;
  }

  close() {
    return this.git.close();
  }

  private intercept(request: IncomingMessage, response: ServerResponse) {
    const { login, intercept } = this.options;
    const { url = '', headers } = request;
    if (intercept?.(request, response)) return true;
    if (url.startsWith('/contents/')) {
      void this.transfer(request, response, url.slice(-64));
    } else if (login !== undefined && headers.authorization !== `Basic ${btoa(login)}`) {
      response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end();
    } else if (url.endsWith('.git/info/lfs/objects/batch')) {
      void this.batch(request, response);
    } else {
      return false;
    }
    return true;
  }

  private async batch(request: IncomingMessage, response: ServerResponse) {
    const { linksTo = this.url, tamper = (object) => object } = this.options;
    const batch = JSON.parse(String(await buffer(request)));
    this.batches.push(batch);
    const objects = batch.objects.map(({ oid, size }: { oid: string; size: number }) => {
      const link = { href: `${linksTo}/contents/${oid}`, header: { 'X-Ticket': oid.slice(0, 8) } };
      const isHere = this.contents.has(oid);
      if (batch.operation === 'upload')
        return { oid, size, ...(!isHere && { actions: { upload: link, verify: link } }) };
      if (isHere) return { oid, size, authenticated: true, actions: { download: link } };
      return { oid, size, error: { code: 404, message: 'No such object' } };
    });
    response.writeHead(200, { 'content-type': 'application/vnd.git-lfs+json' });
    response.end(JSON.stringify({ objects: objects.map(tamper) }));
  }

  private async transfer(request: IncomingMessage, response: ServerResponse, oid: string) {
    const body = await buffer(request);
    if (request.headers['x-ticket'] !== oid.slice(0, 8)) return response.writeHead(403).end();
    if (request.method === 'PUT' && sha256(body) === oid) this.contents.set(oid, body);
    if (request.method === 'POST') this.verified.push(JSON.parse(String(body)).oid);
    const content = this.contents.get(oid);
    return response.writeHead(content ? 200 : 404).end(request.method === 'GET' ? content : undefined);
  }
}
