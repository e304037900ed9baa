import { fatal, type GitError } from '../primitives/errors.ts';
import { nextTask } from '../primitives/next-task.ts';
import { decodeText } from '../primitives/text.ts';
import type { Credentials } from '../repository/invocation.ts';
import { Authorization, setAll } from './authorization.ts';
import { CorsProxy } from './cors-proxy.ts';
import { statusError } from './http-errors.ts';
import type { HttpOptions } from './http-options.ts';
import { NoAnswer, sendRequest, type Answer } from './http-request.ts';
import { explainNoAnswer, isSubjectToCors, type Attempt } from './no-answer.ts';

export interface HttpRequest {
  /** The server's own address, whether or not a proxy is in the way. */
  readonly url: URL;
  /** Only a GET follows redirects. */
  readonly method: 'GET' | 'POST' | 'PUT';
  readonly headers?: Readonly<Record<string, string>>;
  /** Headers for the origin of `url` alone. They come before the remote's credentials. */
  readonly secrets?: Readonly<Record<string, string>>;
  readonly body?: Uint8Array<ArrayBuffer>;
  /** Whether it may be sent twice, as after a connection that had gone stale. */
  readonly repeatable: boolean;
  /** Whether an answer that the browser has kept will not do. */
  readonly mustBeFresh?: boolean;
  /** A body that asks for nothing. After a failure it is sent, to learn whether CORS is the cause. */
  readonly harmlessBody?: Uint8Array<ArrayBuffer>;
  /** The same with fewer headers, for a server whose CORS rules do not know them all. */
  readonly plainer?: HttpRequest;
  /** Hears where a redirect has led, before credentials are asked for. */
  readonly onRedirect?: (url: URL) => void;
}

/** An answer, with the request that it is to: the one given or its `plainer` one, at the address where it ended. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly answer: Answer;
}

/**
 * Requests on behalf of one remote, for the length of one command. They may go to any address, but credentials,
 * the caller's headers and cookies go to the remote's origin alone. It never touches the volume.
 */
export class HttpClient {
  private readonly authorization: Authorization;
  private readonly proxy: CorsProxy | undefined;

  constructor(
    /** The repository's address, which errors and `onAuth` name. Change it when the repository has moved. */
    public url: URL,
    credentials: Credentials | undefined,
    readonly options: HttpOptions,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.authorization = new Authorization(url, options, credentials);
    this.proxy = options.corsProxy ? new CorsProxy(options.corsProxy) : undefined;
  }

  /** Gives a successful answer, or throws. It asks for credentials when the server wants them. */
  async send(request: HttpRequest): Promise<Exchange> {
    const { authorization } = this;
    if (!request.repeatable) await noticeClosedConnections();
    for (;;) {
      const result = await this.tryOnce(request);
      const isOurs = authorization.covers(result.request.url) && !hasOwnLogin(request);
      if ('answer' in result && result.answer.isSuccess) {
        if (isOurs) await authorization.report('accepted');
        return result;
      }

      const error = 'answer' in result ? await this.errorFor(result) : result.error;
      if (error.code !== 'unauthorized' || !isOurs) throw error;
      // A redirect from HTTP to HTTPS has lost the credentials on the way, so they have yet to be tried.
      const wereDropped = result.request.url.origin !== request.url.origin && this.hasLogin();
      request = result.request;
      if (wereDropped) continue;
      await authorization.report('answer' in result ? 'rejected' : 'unknown');
      if (!(await authorization.renew(this.url.href.replace(/\/$/, '')))) throw error;
    }
  }

  private hasLogin(): boolean {
    return this.authorization.headers().has('authorization');
  }

  /** Gives an answer of any status, or the likely reason why there is none. */
  private async tryOnce(request: HttpRequest): Promise<Exchange | { request: HttpRequest; error: GitError }> {
    const plainer = isSubjectToCors(this.locate(request.url)) ? request.plainer : undefined;
    const second = plainer ?? (request.repeatable ? request : undefined);
    let failure: NoAnswer | undefined;
    for (const tried of second ? [request, second] : [request]) {
      try {
        return await this.follow(tried);
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        failure = error;
      }
    }
    const last = second ?? request;
    const error = await explainNoAnswer({
      repository: this.url,
      attempt: this.attemptAt(last, 'with secrets'),
      harmlessBody: last.harmlessBody,
      cause: failure?.cause,
      send: (attempt) => this.transmit(attempt),
    });
    // The credentials may be to blame, so the next ones are tried with the request as it was.
    return { request, error };
  }

  /**
   * The platform drops `Authorization` when a redirect leaves the origin. It keeps other headers, adds the new
   * origin's cookies, and sees no change of origin behind a proxy. In those cases, and with a host's own `fetch`,
   * a request with no secrets finds out where the way ends.
   */
  private async follow(request: HttpRequest): Promise<Exchange> {
    const attempt = this.attemptAt(request, 'with secrets');
    if (request.method !== 'GET') return { request, answer: await this.transmit(attempt) };

    const isGuarded = this.proxy === undefined && this.options.fetch === undefined;
    const names = [...this.secretsFor(request).keys()];
    const isExposed =
      attempt.credentials === 'include' || names.some((name) => name !== 'authorization' || !isGuarded);
    const first = await this.get(request, { ...attempt, redirect: isExposed ? 'manual' : 'follow' });
    if (!first.isRedirect) return { request: this.whereItEnded(request, first), answer: first };

    first.discard();
    const followed = await this.get(request, {
      ...this.attemptAt(request, 'without secrets'),
      redirect: 'follow',
    });
    const moved = this.whereItEnded(request, followed);
    const mayHaveSecrets = this.authorization.covers(moved.url) || moved.secrets !== undefined;
    if (!followed.response.redirected || !mayHaveSecrets) return { request: moved, answer: followed };
    followed.discard();
    return { request: moved, answer: await this.get(moved, this.attemptAt(moved, 'with secrets')) };
  }

  /**
   * A request that bypasses the browser's cache has its preflight repeated each time. So the cache is bypassed
   * only if the answer is one that it may have kept, which git's servers forbid.
   */
  private async get({ mustBeFresh }: HttpRequest, attempt: Attempt): Promise<Answer> {
    const answer = await this.transmit(attempt);
    if (!mustBeFresh || !mayBeStale(answer)) return answer;
    answer.discard();
    return this.transmit({ ...attempt, cache: 'no-store' });
  }

  private whereItEnded(request: HttpRequest, { response }: Answer): HttpRequest {
    const href = this.proxy?.unwrap(response.url, request.url) ?? response.url;
    if (!response.redirected || !URL.canParse(href)) return request;
    const url = new URL(href);
    request.onRedirect?.(url);
    const secrets = url.origin === request.url.origin ? request.secrets : undefined;
    return { ...request, url, secrets, plainer: request.plainer && { ...request.plainer, url, secrets } };
  }

  private secretsFor({ url, secrets }: HttpRequest): Headers {
    const headers = this.authorization.covers(url) ? this.authorization.headers() : new Headers();
    setAll(headers, secrets);
    return headers;
  }

  private attemptAt(request: HttpRequest, kind: 'with secrets' | 'without secrets'): Attempt {
    const { url, method, body } = request;
    const hasSecrets = kind === 'with secrets';
    const headers = new Headers();
    // A browser keeps its own name, or else asks the server's permission for the header.
    if (globalThis.location === undefined) setAll(headers, { 'user-agent': this.options.userAgent });
    if (hasSecrets) this.secretsFor(request).forEach((value, name) => headers.set(name, value));
    setAll(headers, request.headers);
    // With cookies, a 401 can open the browser's own password dialog. So they are sent only on request.
    const sendsCookies = hasSecrets && this.options.cookies === true && this.authorization.covers(url);
    const credentials = sendsCookies ? 'include' : 'omit';
    return { url: this.locate(url), method, headers, body, credentials, redirect: 'manual' };
  }

  private locate(url: URL): URL {
    return this.proxy?.wrap(url) ?? url;
  }

  private transmit({ url, ...init }: Attempt): Promise<Answer> {
    return sendRequest(url, init, this.options, this.signal);
  }

  private async errorFor({ request, answer }: Exchange): Promise<GitError> {
    const isText = answer.contentType === 'text/plain' || answer.contentType.endsWith('json');
    const start = isText ? await answer.nextChunk().catch(() => undefined) : undefined;
    answer.discard();
    if (answer.isRedirect) {
      const message = `unable to access '${this.url.href}': it redirects where it is not safe to follow`;
      return fatal('protocol-error', message, { hint: 'Use the address that it redirects to.' });
    }
    const hint =
      answer.response.status === 401 && !this.authorization.covers(request.url)
        ? `Credentials do not go to another origin. If you trust ${request.url.origin}, use its address itself.`
        : undefined;
    return statusError(this.url, answer.response, start ? messageIn(decodeText(start)) : '', hint);
  }
}

/**
 * A server closes a connection that lies idle, as while a pack is made. Node learns of that only in a whole turn of
 * its event loop, and would otherwise send on the closed one. The first wait ends the turn that is under way.
 */
async function noticeClosedConnections(): Promise<void> {
  await nextTask();
  await nextTask();
}

/** An LFS server puts its words into JSON. */
function messageIn(text: string): string {
  try {
    const { message }: { message?: unknown } = JSON.parse(text);
    return typeof message === 'string' ? message : text;
  } catch {
    return text;
  }
}

function hasOwnLogin({ secrets = {} }: HttpRequest): boolean {
  return Object.keys(secrets).some((name) => name.toLowerCase() === 'authorization');
}

/** Whether a browser may keep an answer and use it again without asking, by the rules of RFC 9111. */
function mayBeStale({ response: { headers } }: Answer): boolean {
  const control = headers.get('cache-control') ?? '';
  if (globalThis.location === undefined || /no-cache|no-store|max-age=0\b/i.test(control)) return false;
  return /max-age/i.test(control) || headers.has('expires') || headers.has('last-modified');
}
