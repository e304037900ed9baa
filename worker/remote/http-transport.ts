import { loadLibgit2, startIndexer } from '../libgit2/libgit2.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { defined } from '../primitives/errors.ts';
import type { HttpSettings, Invocation } from '../repository/invocation.ts';
import type { Repository } from '../repository/repository.ts';
import { declareIrreversible } from '../repository/state/undoable.ts';
import type { Address } from './address.ts';
import { BORROWED, parseRefList, readGreeting, withoutBadNames, type Greeting } from './advertisement.ts';
import { chooseHaves, encodeCommand, encodeFetch, readFetch } from './fetch-pack.ts';
import { HttpClient, type Service } from './http-client.ts';
import { checkAbilities, encodeCommands, objectsToSend, readReport } from './send-pack.ts';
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

export interface HttpOptions extends HttpSettings {
  readonly version2: boolean;
}

/** The answer to a command's first question, and so one and the same object in each of its runs. */
interface Session {
  readonly client: HttpClient;
  readonly greeting: Greeting;
  readonly advertisement: Advertisement;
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
    const { invocation } = this;
    const { client, greeting, advertisement } = defined(this.session);
    const body = encodeFetch(greeting, request, chooseHaves(request.into, advertisement.refs));
    // More commits here do not spoil the answer, so what we have is no part of the question.
    const { wants, deepening, into } = request;
    const question = JSON.stringify([this.address.url, wants, deepening, [...into.objects.shallow]]);
    return invocation.outside(`fetch ${question}`, async () => {
      // libgit2 loads while the server prepares its pack.
      const starting = startIndexer(invocation.progress);
      starting.catch(() => undefined);
      return client.post(body, async (reader) => {
        const indexer = await starting;
        const { shallow, unshallow } = await readFetch(reader, invocation, (data) => indexer.write(data));
        return { objects: indexer.finish(), shallow: [...shallow, ...greeting.shallow], unshallow };
      });
    });
  }

  async push(from: Repository, plan: PushPlanner, options: SendOptions): Promise<readonly PushUpdate[]> {
    const session = await this.connect('git-receive-pack', []);
    const { client, greeting, advertisement } = session;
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
      return client.post(defined(body), (reader) => readReport(reader, greeting, this.invocation, updates));
    });
  }

  private async preparePush(
    repo: Repository,
    { greeting, advertisement }: Session,
    updates: readonly PushUpdate[],
    options: SendOptions,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const commands = encodeCommands(greeting, updates, repo.objects.shallow, options);
    const tips = updates.flatMap(({ after }) => after ?? []);
    if (tips.length === 0) return commands;
    const libgit2 = await loadLibgit2(this.invocation);
    const members = objectsToSend(
      repo,
      tips,
      advertisement.refs.map(({ oid }) => oid),
    );
    const total = members.length;
    const pack = libgit2.buildPack(repo.objects, members);
    this.invocation.progress({ phase: 'Compressing objects', loaded: total, total, unit: 'objects' });
    return concatBytes([commands, pack]);
  }

  private connect(service: Service, prefixes: readonly string[]): Promise<Session> {
    const { url, credentials } = this.address;
    return this.invocation.outside(`${service} ${url.href} ${prefixes.join(' ')}`, async () => {
      const client = new HttpClient(url, service, credentials, this.options, this.invocation);
      client.version2 = this.options.version2 && service === 'git-upload-pack';
      const greeting = await client.discover(readGreeting);
      client.version2 = greeting.advertisement === undefined;
      const unborn = greeting.capabilities.get('ls-refs')?.includes('unborn') ? ['unborn'] : [];
      const request = ['peel', 'symrefs', ...unborn, ...prefixes.map((prefix) => `ref-prefix ${prefix}`)];
      const advertisement =
        greeting.advertisement ??
        parseRefList(
          await client.post(encodeCommand(greeting, 'ls-refs', request), (reader) => reader.readSection()),
        );
      return { client, greeting, advertisement: withoutBadNames(advertisement, this.invocation) };
    });
  }
}
