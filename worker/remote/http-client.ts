import { fatal } from '../primitives/errors.ts';
import { decodeText } from '../primitives/text.ts';
import type { Credentials, HttpSettings } from '../repository/invocation.ts';
import { Authorization } from './authorization.ts';
import { networkError, notGitServer, statusError } from './http-errors.ts';
import { connectionLost, PacketReader } from './pkt-line.ts';
import type { Listener } from './side-band.ts';

export type Service = 'git-upload-pack' | 'git-receive-pack';

/** Reads an answer. Whatever it leaves unread is dropped. */
type Read<T> = (reader: PacketReader) => Promise<T>;

/** The requests of gitprotocol-http(5) to one service of one repository. It never touches the volume. */
export class HttpClient {
  private readonly authorization: Authorization;
  /** Whether to ask for version 2 of the protocol. */
  version2 = false;

  constructor(
    private url: URL,
    private readonly service: Service,
    credentials: Credentials | undefined,
    private readonly settings: HttpSettings,
    private readonly caller: Listener & { readonly signal: AbortSignal | undefined },
  ) {
    this.authorization = new Authorization(settings, credentials);
    if (settings.corsProxy && !URL.canParse(settings.corsProxy, globalThis.location?.href)) {
      throw fatal('invalid-url', 'the corsProxy setting is not a valid URL');
    }
  }

  /** The first request, which may be redirected. */
  async discover<T>(read: Read<T>): Promise<T> {
    return this.consume(await this.authorized(() => this.get()), 'advertisement', read);
  }

  async post<T>(body: Uint8Array<ArrayBuffer>, read: Read<T>): Promise<T> {
    const send = (): Promise<Response> => {
      const headers = this.authorization.headers();
      headers.set('content-type', `application/x-${this.service}-request`);
      headers.set('accept', `application/x-${this.service}-result`);
      return this.fetch(this.service, { method: 'POST', headers, body, redirect: 'manual' });
    };
    const response = await this.authorized(send);
    return this.consume(response, 'result', read);
  }

  private async authorized(send: () => Promise<Response>): Promise<Response> {
    for (;;) {
      const response = await send();
      if (response.ok) return response;
      if (isRedirect(response)) {
        throw fatal(
          'protocol-error',
          `unable to access '${this.url.href}': it redirects where it is not safe to follow`,
          {
            hint: 'Use the address that it redirects to.',
          },
        );
      }
      const said = await explanationIn(response);
      if (response.status === 401 && (await this.authorization.renew(this.url))) continue;
      const hint =
        response.status === 401 && this.authorization.strayedTo
          ? `Credentials do not follow a redirect to another origin. If you trust it, use ${this.url.href} itself.`
          : undefined;
      throw statusError(this.url, response, said, hint);
    }
  }

  /**
   * The platform drops `Authorization` when a redirect leaves the origin. It keeps other headers, and sees no
   * change of origin behind a proxy. In those cases a request with no secrets finds out where the way ends.
   */
  private async get(): Promise<Response> {
    const headers = this.authorization.headers();
    const exposed = [...headers.keys()].some((name) => name !== 'authorization' || this.settings.corsProxy);
    const response = await this.fetch('info/refs', { headers, redirect: exposed ? 'manual' : 'follow' });
    const followed = isRedirect(response)
      ? await this.fetch('info/refs', { headers: new Headers() })
      : response;
    if (!followed.redirected) return response;
    this.moveTo(followed);
    if (followed === response || this.authorization.strayedTo) return followed;
    await followed.body?.cancel();
    return this.fetch('info/refs', { headers, redirect: 'manual' });
  }

  private moveTo(response: Response): void {
    const proxy = this.proxyPrefix();
    const behindProxy = proxy !== undefined && response.url.startsWith(proxy);
    const rest = response.url.slice(behindProxy ? proxy.length : 0);
    const target = /^https?:/.test(rest) ? rest : `${this.url.protocol}//${rest}`;
    const url = URL.canParse(target) ? new URL(target) : undefined;
    if (!url?.pathname.endsWith('/info/refs')) throw notGitServer(this.url, response);
    url.pathname = url.pathname.slice(0, -'info/refs'.length);
    url.searchParams.delete('service');
    const upgraded = url.protocol === 'https:' && url.port === '' && url.host === this.url.host;
    if (url.origin !== this.url.origin && !upgraded) this.authorization.strayedTo = url;
    if (url.href !== this.url.href) this.caller.warn(`redirecting to ${url.origin}${url.pathname}`);
    this.url = url;
  }

  private async fetch(path: string, init: RequestInit & { headers: Headers }): Promise<Response> {
    const { signal } = this.caller;
    const target = this.locate(path);
    const headers = new Headers(init.headers);
    if (this.version2) headers.set('git-protocol', 'version=2');
    try {
      // With cookies allowed, a 401 would open the browser's own password dialog.
      return await fetch(target, { ...init, headers, signal, credentials: 'omit', cache: 'no-store' });
    } catch (cause) {
      signal?.throwIfAborted();
      if (init.method === 'POST') {
        const error = await networkError(this.url, this.locate('info/refs'), cause, signal);
        throw error.code === 'offline' ? error : connectionLost(cause);
      }
      if (!this.version2) throw await networkError(this.url, target, cause, signal);
      // A server's CORS rules may not know the header that asks for version 2.
      this.version2 = false;
      return this.fetch(path, init);
    }
  }

  private locate(path: string): URL {
    const url = new URL(this.url);
    url.pathname += path;
    if (path === 'info/refs') url.searchParams.set('service', this.service);
    const proxy = this.proxyPrefix();
    if (proxy === undefined) return url;
    return new URL(proxy + (proxy.endsWith('?') ? url.href : url.href.replace(/^https?:\/\//, '')));
  }

  /** A proxy takes the host and path as its own path, or if it ends in `?`, the whole URL as its query. */
  private proxyPrefix(): string | undefined {
    if (!this.settings.corsProxy) return undefined;
    const { href } = new URL(this.settings.corsProxy, globalThis.location?.href);
    return href.endsWith('?') ? href : href.replace(/\/*$/, '/');
  }

  private async consume<T>(response: Response, kind: 'advertisement' | 'result', read: Read<T>): Promise<T> {
    const body = response.body?.getReader();
    const nextChunk = async (): Promise<Uint8Array | undefined> => {
      try {
        return (await body?.read())?.value;
      } catch (cause) {
        this.caller.signal?.throwIfAborted();
        throw connectionLost(cause);
      }
    };
    try {
      const type = response.headers.get('content-type') ?? '';
      if (!type.startsWith(`application/x-${this.service}-${kind}`)) throw notGitServer(this.url, response);
      return await read(new PacketReader(nextChunk));
    } finally {
      body?.cancel().catch(() => undefined);
    }
  }
}

function isRedirect({ type, status }: Response): boolean {
  return type === 'opaqueredirect' || (status >= 300 && status < 400);
}

/** The start of an error's body, if that is plain text. */
async function explanationIn(response: Response): Promise<string> {
  const body = response.body?.getReader();
  const isText = response.headers.get('content-type')?.startsWith('text/plain');
  const start = isText ? await body?.read().catch(() => undefined) : undefined;
  body?.cancel().catch(() => undefined);
  return start?.value ? decodeText(start.value) : '';
}
