import { completePack, type IndexedPack } from '../libgit2/index-pack.ts';
import { loadLibgit2, preloadLibgit2 } from '../libgit2/libgit2.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { defined } from '../primitives/errors.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { entryCount } from '../repository/objects/pack-writer.ts';
import type { Repository } from '../repository/repository.ts';
import { declareIrreversible } from '../repository/state/undoable.ts';
import type { Address } from './address.ts';
import { BORROWED, parseRefList, withoutBadNames } from './advertisement.ts';
import { encodeCommand, fetchPack } from './fetch-pack.ts';
import { FetchRounds } from './fetch-rounds.ts';
import { HttpClient } from './http-client.ts';
import type { HttpOptions } from './http-options.ts';
import { buildPushPack } from './push-pack.ts';
import { checkAbilities, encodeCommands, readReport } from './send-pack.ts';
import { SmartHttp, type Service } from './smart-http.ts';
import {
  needsSending,
  type Advertisement,
  type Download,
  type DownloadRequest,
  type PushPlanner,
  type PushUpdate,
  type SendOptions,
  type Transport,
} from './transport.ts';

/** The answer to a command's first question, and so one and the same object in each of its runs. */
interface Session {
  readonly server: SmartHttp;
  readonly advertisement: Advertisement;
  /** The downloads that have begun, by their questions. */
  readonly downloads: Map<string, FetchRounds>;
  /** Whether a push has gone out, so that a later run need not prepare it. */
  sent?: boolean;
}

/** Git's smart HTTP protocol. */
export class HttpTransport implements Transport {
  private session: Session | undefined;

  constructor(
    private readonly invocation: Invocation,
    private readonly address: Extract<Address, { kind: 'http' }>,
    private readonly options: HttpOptions,
  ) {}

  async list(prefixes: readonly string[] = []): Promise<Advertisement> {
    this.session = await this.connect('git-upload-pack', prefixes);
    return this.session.advertisement;
  }

  async download(request: DownloadRequest): Promise<Download> {
    const { server, advertisement, downloads } = defined(this.session);
    // More commits here do not spoil the answer, so what we have is no part of the question.
    const { wants, deepening, into } = request;
    const question = `fetch ${JSON.stringify([this.address.url, into.commonDir, request.filter, wants, deepening, [...into.objects.shallow]])}`;
    const rounds = downloads.get(question) ?? new FetchRounds(server, advertisement.refs, request, question);
    downloads.set(question, rounds);
    return rounds.download(this.invocation, into.objects);
  }

  /** In version 0, a server has to say that objects may be asked for by their ids. */
  get canFilter(): boolean {
    const { capabilities, advertisement } = defined(this.session).server.greeting;
    const takesIds = advertisement === undefined || capabilities.has('allow-reachable-sha1-in-want');
    return takesIds && capabilities.has('filter');
  }

  downloadById(wants: readonly Oid[]): Promise<IndexedPack> {
    const { invocation, session } = this;
    return invocation.outside(`objects ${this.address.url.href} ${wants.join(' ')}`, async () => {
      // libgit2 loads while the server is greeted.
      preloadLibgit2().catch(() => undefined);
      const server = session?.server ?? (await this.open('git-upload-pack'));
      const { pack } = await fetchPack(server, { wants, filter: 'blob:none' }, invocation);
      return completePack(defined(pack));
    });
  }

  async push(from: Repository, plan: PushPlanner, options: SendOptions): Promise<readonly PushUpdate[]> {
    const session = await this.connect('git-receive-pack', []);
    const { server, advertisement } = session;
    const { greeting } = server;
    checkAbilities(greeting, options);
    const planned = await plan(advertisement.refs.filter(({ name }) => name !== BORROWED));
    const updates = planned.map((update): PushUpdate =>
      update.status === 'deleted' && !greeting.capabilities.has('delete-refs')
        ? { ...update, status: 'rejected', reason: 'remote does not support deleting refs' }
        : update,
    );
    if (!session.sent && (options.dryRun || !updates.some(needsSending))) return updates;

    // A push happens once. If refs move here meanwhile, the later run must learn what was really sent.
    const body = session.sent
      ? undefined
      : await this.preparePush(from, session, updates.filter(needsSending), options);
    declareIrreversible(this.invocation, 'push');
    return this.invocation.outside(`push ${this.address.url.href}`, () => {
      session.sent = true;
      return server.post(defined(body), (reader) => readReport(reader, greeting, this.invocation, updates));
    });
  }

  private async preparePush(
    repo: Repository,
    { server: { greeting }, advertisement }: Session,
    updates: readonly PushUpdate[],
    options: SendOptions,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const tips = updates.flatMap(({ after }) => after ?? []);
    if (tips.length === 0) return encodeCommands(greeting, updates, [], options);
    const known = advertisement.refs.map(({ oid }) => oid);
    await options.beforeSending?.(updates, known);
    const libgit2 = await loadLibgit2(this.invocation);
    const { pack, shallow } = buildPushPack(repo, libgit2, {
      tips,
      known,
      replaced: updates.flatMap(({ before }) => before ?? []),
      thin: options.thin !== false && !greeting.capabilities.has('no-thin'),
    });
    const total = entryCount(pack);
    this.invocation.progress({ phase: 'Compressing objects', loaded: total, total, unit: 'objects' });
    return concatBytes([encodeCommands(greeting, updates, shallow, options), pack]);
  }

  private open(service: Service): Promise<SmartHttp> {
    const { url, credentials } = this.address;
    const client = new HttpClient(url, credentials, this.options, this.invocation.signal);
    return SmartHttp.open(client, service, this.invocation);
  }

  private connect(service: Service, prefixes: readonly string[]): Promise<Session> {
    return this.invocation.outside(`${service} ${this.address.url.href} ${prefixes.join(' ')}`, async () => {
      const server = await this.open(service);
      const advertisement = server.greeting.advertisement ?? (await listRefs(server, prefixes));
      return { server, advertisement: withoutBadNames(advertisement, this.invocation), downloads: new Map() };
    });
  }
}

/** In version 2, refs have to be asked for. */
async function listRefs(server: SmartHttp, prefixes: readonly string[]): Promise<Advertisement> {
  const { greeting } = server;
  const unborn = greeting.capabilities.get('ls-refs')?.includes('unborn') ? ['unborn'] : [];
  const request = ['peel', 'symrefs', ...unborn, ...prefixes.map((prefix) => `ref-prefix ${prefix}`)];
  return parseRefList(
    await server.post(encodeCommand(greeting, 'ls-refs', request), (reader) => reader.readSection()),
  );
}
