import { gzipSync } from 'fflate';
import type { ErrorCode } from '../primitives/error-codes.ts';
import { GitError } from '../primitives/errors.ts';
import { readGreeting, type Greeting } from './advertisement.ts';
import type { HttpClient, HttpRequest } from './http-client.ts';
import { notGitServer } from './http-errors.ts';
import type { Answer } from './http-request.ts';
import { encodePackets, FLUSH, PacketReader } from './pkt-line.ts';
import type { Listener } from './side-band.ts';

export type Service = 'git-upload-pack' | 'git-receive-pack';

/** Reads an answer. Whatever it leaves unread is dropped. */
type Read<T> = (reader: PacketReader) => Promise<T>;

/** Where `/info/refs` and the like go, in a URL that has a query. */
type Placement = 'after the query' | 'in the path';

/** Below this, compression saves less than a browser spends on asking permission for it. */
const COMPRESS_FROM_BYTES = 2048;
/** How a server fails that takes a compressed request for a plain one. */
const NOT_UNDERSTOOD: readonly ErrorCode[] = ['protocol-error', 'server-error', 'connection-lost'];
/** Failures that another form of the address would meet too. */
const NOT_ABOUT_THE_ADDRESS: readonly ErrorCode[] = ['aborted', 'offline', 'unreachable', 'timed-out'];

/** One service of one repository, reached as gitprotocol-http(5) says. It never touches the volume. */
export class SmartHttp {
  private compresses: boolean;

  /** Makes the first request, which may be redirected. */
  static async open(client: HttpClient, service: Service, listener: Listener): Promise<SmartHttp> {
    const [first, second] = placementsFor(client.url);
    const openWith = async (placement: Placement): Promise<SmartHttp> =>
      new SmartHttp(client, service, placement, await discover(client, service, placement, listener));
    try {
      return await openWith(first);
    } catch (error) {
      if (second === undefined || !(error instanceof GitError)) throw error;
      if (NOT_ABOUT_THE_ADDRESS.includes(error.code)) throw error;
      return openWith(second).catch(() => Promise.reject(error));
    }
  }

  private constructor(
    readonly client: HttpClient,
    private readonly service: Service,
    private readonly placement: Placement,
    readonly greeting: Greeting,
  ) {
    // A push is mostly a pack, which is compressed already.
    this.compresses = service === 'git-upload-pack';
  }

  async post<T>(body: Uint8Array<ArrayBuffer>, read: Read<T>): Promise<T> {
    const plain = this.requestWith(body);
    const isWorthCompressing = this.compresses && body.length >= COMPRESS_FROM_BYTES;
    const understood = isWorthCompressing ? await this.postCompressed(plain, body) : undefined;
    const { answer, reader } = understood ?? (await this.start(plain));
    return read(reader).finally(() => answer.finish());
  }

  /** No server says whether it takes compressed requests, so this tries. Undefined if it seems not to. */
  private async postCompressed(
    plain: HttpRequest,
    body: Uint8Array<ArrayBuffer>,
  ): Promise<Started | undefined> {
    const headers = { ...plain.headers, 'content-encoding': 'gzip' };
    const compressed = { ...plain, headers, body: gzipSync(body, { mtime: 0 }), plainer: plain };
    let started: Started | undefined;
    try {
      started = await this.start(compressed);
      this.compresses = started.request === compressed;
      if ((await started.reader.peek()) !== undefined) return started;
    } catch (error) {
      if (!(error instanceof GitError && NOT_UNDERSTOOD.includes(error.code))) throw error;
    }
    started?.answer.discard();
    this.compresses = false;
    return undefined;
  }

  private async start(post: HttpRequest): Promise<Started> {
    const { request, answer } = await this.client.send(post);
    return { request, answer, reader: packetsOf(this.client, answer, `${this.service}-result`) };
  }

  private requestWith(body: Uint8Array<ArrayBuffer>): HttpRequest {
    const { service } = this;
    return {
      url: below(this.client.url, service, this.placement),
      method: 'POST',
      headers: {
        'content-type': `application/x-${service}-request`,
        accept: `application/x-${service}-result`,
        ...(this.greeting.advertisement === undefined && VERSION_2),
      },
      body,
      repeatable: service === 'git-upload-pack',
      harmlessBody: encodePackets([FLUSH]),
    };
  }
}

interface Started {
  readonly request: HttpRequest;
  readonly answer: Answer;
  readonly reader: PacketReader;
}

const VERSION_2 = { 'git-protocol': 'version=2' };

async function discover(
  client: HttpClient,
  service: Service,
  placement: Placement,
  listener: Listener,
): Promise<Greeting> {
  const url = below(client.url, 'info/refs', placement);
  url.search += `${url.search === '' ? '' : '&'}service=${service}`;
  const onRedirect = (target: URL): void => {
    const moved = repositoryOf(target);
    if (moved === undefined || moved.href === client.url.href) return;
    listener.warn(`redirecting to ${moved.origin}${moved.pathname}`);
    client.url = moved;
  };
  const plain: HttpRequest = { url, method: 'GET', repeatable: true, mustBeFresh: true, onRedirect };
  const asksForVersion2 = client.options.version2 && service === 'git-upload-pack';
  const { request, answer } = await client.send(
    asksForVersion2 ? { ...plain, headers: VERSION_2, plainer: plain } : plain,
  );
  try {
    if (repositoryOf(request.url) === undefined) throw notGitServer(client.url, answer.response);
    return await readGreeting(packetsOf(client, answer, `${service}-advertisement`));
  } finally {
    await answer.finish();
  }
}

/**
 * Git adds to the very end of a URL, which suits a gateway such as `/daemon.cgi?repository=app`. A query that only
 * goes along with a path, as in `/app.git?key=1`, has to stay behind. The likelier form comes first.
 */
function placementsFor({ pathname, search }: URL): [Placement, Placement?] {
  if (search === '') return ['in the path'];
  return /\.git\/*$/.test(pathname) ? ['in the path', 'after the query'] : ['after the query', 'in the path'];
}

function below(repository: URL, path: string, placement: Placement): URL {
  const url = new URL(repository);
  if (placement === 'after the query' && url.search !== '')
    url.search = url.search.replace(/\/*$/, `/${path}`);
  else url.pathname = url.pathname.replace(/\/*$/, `/${path}`);
  return url;
}

/** The repository whose list of refs is at a URL. Undefined if the URL is of something else, such as a sign-in page. */
function repositoryOf(refs: URL): URL | undefined {
  const url = new URL(refs);
  url.search = url.search.replace(/[?&]service=[\w-]+$/, '');
  if (url.pathname.endsWith('/info/refs')) url.pathname = url.pathname.slice(0, -'info/refs'.length);
  else if (url.search.endsWith('/info/refs')) url.search = url.search.slice(0, -'/info/refs'.length);
  else return undefined;
  return url;
}

function packetsOf(client: HttpClient, answer: Answer, kind: string): PacketReader {
  if (answer.contentType === `application/x-${kind}`) return new PacketReader(() => answer.nextChunk());
  answer.discard();
  throw notGitServer(client.url, answer.response);
}
