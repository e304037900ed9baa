import { receivePack, type ReceivedPack } from '../libgit2/index-pack.ts';
import { startInstance } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import type { Invocation } from '../repository/invocation.ts';
import { isOid, type Oid } from '../repository/objects/oid.ts';
import type { Spool } from '../storage/spool.ts';
import type { Greeting } from './advertisement.ts';
import {
  connectionLost,
  DELIMITER,
  encodePackets,
  FLUSH,
  lineOf,
  unexpected,
  type PacketReader,
} from './pkt-line.ts';
import { isSideBand, readSideBand, type Listener } from './side-band.ts';
import type { SmartHttp } from './smart-http.ts';
import type { Deepening } from './transport.ts';

// The fetching side of gitprotocol-pack(5) and gitprotocol-v2(5), one request at a time. It reads no repository.

export const AGENT = 'agent=git/switchyard';

export interface PackRequest {
  readonly wants: readonly Oid[];
  /** Commits that are here. With any, the pack may be thin. */
  readonly haves?: readonly Oid[];
  /** Whether there may be more haves. If so, the server sends a pack only once it is ready. */
  readonly isNegotiating?: boolean;
  /** The commits whose parents are not here. */
  readonly shallow?: readonly Oid[];
  readonly deepening?: Deepening | undefined;
  readonly includeTags?: boolean | undefined;
  /** Such as `blob:none`. A server without the capability `filter` is not told of it. */
  readonly filter?: string | undefined;
  /** Whether an earlier fetch had a filter, so that the haves do not stand for all that they lead to. */
  readonly lacksObjects?: boolean;
}

export interface PackReply {
  /** The haves that the server has too. */
  readonly common: Oid[];
  /** Whether the server needs no more haves. */
  isReady: boolean;
  readonly shallow: Oid[];
  readonly unshallow: Oid[];
  /** It is there for every request that is not negotiating. */
  pack?: ReceivedPack;
}

/** Sends one request, and checks and indexes the pack as it comes. Call it inside `outside`. */
export async function fetchPack(
  server: SmartHttp,
  request: PackRequest,
  listener: Listener & Pick<Invocation, 'signal'>,
  spool?: Spool,
): Promise<PackReply> {
  const body = encodeFetch(server.greeting, request, server.client.options.showsProgress === true);
  // If a pack is sure to come, libgit2 starts while the server prepares it.
  const starting = request.isNegotiating ? undefined : startInstance();
  starting?.catch(() => undefined);
  return server.post(body, async (reader) => {
    const reply: PackReply = { common: [], isReady: false, shallow: [], unshallow: [] };
    const first = await readUpToPack(reader, reply);
    if (first === 'no pack') {
      if (!request.isNegotiating) throw connectionLost();
      return reply;
    }
    const download = (write: (data: Uint8Array) => Promise<void>): Promise<void> =>
      first === 'bare pack' ? reader.drain(write) : readSideBand(reader, listener, write, first);
    return { ...reply, pack: await receivePack(download, listener, { spool, starting }) };
  });
}

/** Whether a server answers haves before it is told `done`, in a way that lets more follow. */
export function canNegotiate({ advertisement, capabilities }: Greeting): boolean {
  return (
    advertisement === undefined || capabilities.has('multi_ack_detailed') || capabilities.has('multi_ack')
  );
}

/** A request of version 2. */
export function encodeCommand(
  greeting: Greeting,
  command: string,
  lines: readonly string[],
): Uint8Array<ArrayBuffer> {
  const agent = greeting.capabilities.has('agent') ? [AGENT] : [];
  return encodePackets([`command=${command}`, ...agent, DELIMITER, ...lines, FLUSH]);
}

function encodeFetch(
  greeting: Greeting,
  request: PackRequest,
  showsProgress: boolean,
): Uint8Array<ArrayBuffer> {
  const { wants, haves = [], shallow = [], deepening = {} } = request;
  const offered = (...names: string[]): string[] => names.filter((name) => greeting.capabilities.has(name));
  checkShallowSupport(greeting, request);
  const filter = greeting.capabilities.has('filter') ? request.filter : undefined;
  const limits = [
    ...shallow.map((oid) => `shallow ${oid}`),
    ...deepeningLines(deepening),
    ...(filter === undefined ? [] : [`filter ${filter}`]),
  ];
  const features = [
    // A filtered repository may lack the very objects that a thin pack would build on.
    filter === undefined && !request.lacksObjects && 'thin-pack',
    'ofs-delta',
    !showsProgress && 'no-progress',
    deepening.relative && 'deepen-relative',
    request.includeTags && 'include-tag',
  ].filter((name) => typeof name === 'string');

  const wanted = wants.map((oid) => `want ${oid}`);
  const had = haves.map((oid) => `have ${oid}`);
  if (greeting.advertisement === undefined) {
    const end = request.isNegotiating ? [] : ['done'];
    return encodeCommand(greeting, 'fetch', [...features, ...limits, ...wanted, ...had, ...end]);
  }
  const capabilities = [
    ...offered('multi_ack_detailed', 'multi_ack').slice(0, 1),
    ...offered('side-band-64k', 'side-band').slice(0, 1),
    ...offered('no-done', 'deepen-since', 'deepen-not', ...features),
    ...(filter === undefined ? [] : ['filter']),
    ...offered('agent').map(() => AGENT),
  ];
  const first = [wanted[0], ...capabilities].join(' ');
  const end = request.isNegotiating ? FLUSH : 'done';
  return encodePackets([first, ...wanted.slice(1), ...limits, FLUSH, ...had, end]);
}

/** In version 2, the one capability `shallow` stands for all. */
function checkShallowSupport(greeting: Greeting, { shallow = [], deepening }: PackRequest): void {
  const kinds = [
    deepening?.since !== undefined && 'deepen-since',
    Boolean(deepening?.exclude?.length) && 'deepen-not',
    deepening?.relative && 'deepen-relative',
  ];
  const needed = [
    (shallow.length > 0 || deepening !== undefined) && 'shallow',
    ...(greeting.advertisement ? kinds : []),
  ];
  const lacking = needed.find((name) => name && !greeting.capabilities.has(name));
  if (lacking)
    throw fatal('unsupported', `the server does not support shallow requests of the kind '${lacking}'`);
}

function deepeningLines({ depth, since, exclude = [] }: Deepening): string[] {
  return [
    ...(depth === undefined ? [] : [`deepen ${depth}`]),
    ...(since === undefined ? [] : [`deepen-since ${since}`]),
    ...exclude.map((ref) => `deepen-not ${ref}`),
  ];
}

/** Fills in what an answer of either version says before its pack. Gives the first side-band packet, if there is one. */
async function readUpToPack(
  reader: PacketReader,
  reply: PackReply,
): Promise<Uint8Array | 'bare pack' | 'no pack'> {
  if ((await reader.peek()) === undefined) throw connectionLost();
  for (let next = await reader.peek(); next !== undefined; next = await reader.peek()) {
    if (next === 'PACK') return 'bare pack';
    const packet = await reader.read();
    if (typeof packet === 'symbol') continue;
    if (isSideBand(packet)) return packet;
    const line = lineOf(packet);
    const [word = '', id = '', status] = line.split(' ');
    const oid = id.toLowerCase();
    if (word === 'ready' || (word === 'ACK' && status === 'ready')) reply.isReady = true;
    else if (word === 'ACK' && isOid(oid)) reply.common.push(oid);
    else if ((word === 'shallow' || word === 'unshallow') && isOid(oid)) reply[word].push(oid);
    else if (!/^(NAK|acknowledgments|shallow-info|packfile)$/.test(word)) throw unexpected(line);
  }
  return 'no pack';
}
