import { spawn } from 'node:child_process';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { ENV } from './oracle/native.ts';

/** A test may change these while the server runs. */
export interface ServerOptions {
  /** `user:password`, which every request must then carry. */
  login?: string;
  /** Whether pages of other origins are let in. They are by default. */
  cors?: boolean;
  /** In place of the usual ones, which allow any origin and any header. */
  corsHeaders?: Record<string, string>;
  /** Whether to be a server from before version 2 of the protocol. */
  version0?: boolean;
  /** Sees each request first, and gives true if it has dealt with it. */
  intercept?: (request: IncomingMessage, response: ServerResponse) => unknown;
  /** Changes the body of each answer of git's. */
  tamper?: (body: Buffer, request: IncomingMessage, response: ServerResponse) => Uint8Array | string;
  /** Sends only the first half of each answer that holds a pack. Then it drops the connection, or keeps it open. */
  midPack?: 'cut' | 'stall';
}

export interface SeenRequest {
  method: string;
  /** With its query. */
  path: string;
  headers: IncomingMessage['headers'];
  /** How much of git's answer has been sent. */
  sentBytes: number;
}

/**
 * `git http-backend` on a loopback port, serving every repository below a directory, pushes included. It runs
 * in this process, so native git must not be started synchronously against it.
 */
export class GitServer {
  /** The origin, with no final slash. */
  url = '';
  readonly requests: SeenRequest[] = [];
  private readonly sockets: Socket[] = [];
  /** It closes no idle connection by the clock, so a slow test goes as a quick one does. */
  private readonly server = createServer(
    { keepAliveTimeout: 0 },
    (request, response) => void this.answer(request, response),
  );

  private constructor(
    private readonly root: string,
    public options: ServerOptions,
  ) {}

  static async start(root: string, options: ServerOptions = {}) {
    const git = new GitServer(root, options);
    git.server.on('connection', (socket) => git.sockets.push(socket));
    await new Promise<void>((resolve) => git.server.listen(0, '127.0.0.1', resolve));
    git.url = `http://127.0.0.1:${(git.server.address() as AddressInfo).port}`;
    return git;
  }

  /** All that has been received and sent so far, headers included. */
  get bytes() {
    return this.sockets.reduce((sum, socket) => sum + socket.bytesRead + socket.bytesWritten, 0);
  }

  /** As a real server does after some seconds. */
  closeIdleConnections() {
    this.server.closeIdleConnections();
  }

  async close() {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    const { login, cors = true, intercept, tamper, midPack } = this.options;
    const { method = '', url: path = '', headers } = request;
    const seen = { method, path, headers: { ...headers }, sentBytes: 0 };
    this.requests.push(seen);
    if (cors) {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-methods', 'GET, POST, PUT');
      response.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '');
      for (const [name, value] of Object.entries(this.options.corsHeaders ?? {}))
        response.setHeader(name, value);
    }
    if (method === 'OPTIONS') return response.writeHead(204).end();
    if (intercept?.(request, response)) return;
    if (login !== undefined && headers.authorization !== `Basic ${Buffer.from(login).toString('base64')}`) {
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end();
    }

    const output = this.runBackend(request, response);
    if (tamper === undefined && midPack === undefined) {
      for await (const chunk of output) {
        seen.sentBytes += chunk.length;
        response.write(chunk);
      }
      return response.end();
    }
    const original = await buffer(output);
    const body = Buffer.from(tamper?.(original, request, response) ?? original);
    const packAt = midPack ? body.indexOf('PACK') : -1;
    const sent = packAt < 0 ? body : body.subarray(0, (packAt + body.length) >> 1);
    if (packAt < 0) response.end(sent);
    else response.write(sent, () => midPack === 'cut' && response.destroy());
    seen.sentBytes = sent.length;
  }

  /** Starts git as a CGI program. Its headers go to `response`, and its body is given. */
  private async *runBackend(request: IncomingMessage, response: ServerResponse): AsyncGenerator<Buffer> {
    const { headers } = request;
    const url = new URL(request.url ?? '/', this.url);
    const backend = spawn('git', ['http-backend'], {
      stdio: ['pipe', 'pipe', 'ignore'],
      env: {
        ...ENV,
        GIT_PROJECT_ROOT: this.root,
        GIT_HTTP_EXPORT_ALL: '1',
        GIT_PROTOCOL: this.options.version0 ? undefined : headers['git-protocol']?.toString(),
        REMOTE_USER: 'tester',
        REQUEST_METHOD: request.method,
        PATH_INFO: decodeURIComponent(url.pathname),
        QUERY_STRING: url.search.slice(1),
        CONTENT_TYPE: headers['content-type'],
        HTTP_CONTENT_ENCODING: headers['content-encoding'],
      },
    });
    request.pipe(backend.stdin.on('error', () => undefined));
    response.once('close', () => backend.kill());

    let head: Buffer | undefined = Buffer.alloc(0);
    for await (const chunk of backend.stdout) {
      if (head === undefined) {
        yield chunk;
        continue;
      }
      head = Buffer.concat([head, chunk]);
      const end: number = head.indexOf('\r\n\r\n');
      if (end < 0) continue;
      for (const line of head.toString('latin1', 0, end).split('\r\n')) {
        const [name = '', value = ''] = line.split(': ');
        if (name === 'Status') response.statusCode = parseInt(value);
        else response.setHeader(name, value);
      }
      yield head.subarray(end + 4);
      head = undefined;
    }
  }
}
