import { fatal } from '../primitives/errors.ts';
import { walkCommits } from '../history/walk.ts';
import { isOid, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import type { Greeting } from './advertisement.ts';
import { DELIMITER, encodePackets, FLUSH, lineOf, unexpected, type PacketReader } from './pkt-line.ts';
import { isSideBand, readSideBand, type Listener } from './side-band.ts';
import type { Deepening, Download, DownloadRequest, RemoteRef } from './transport.ts';

// The fetching side of gitprotocol-pack(5) and gitprotocol-v2(5). The network is used without the lock, when
// no object can be read. So one request says all that we have, and the pack that is asked for is not thin.

export const AGENT = 'agent=git/switchyard';

/** Of the commits that the remote may not know, this many are offered, and then every 16th up to the most. */
const RECENT_HAVES = 256;
const MOST_WALKED = 4096;
const MOST_TIPS = 2048;

/** Commits to tell the remote of, so that it sends only what is missing. */
export function chooseHaves(repo: Repository, advertised: readonly RemoteRef[]): Oid[] {
  const commitsAmong = (oids: readonly (Oid | undefined)[]): Oid[] =>
    [...new Set(oids)].flatMap((oid) => (oid && repo.objects.peel(oid, 'commit')) ?? []);
  const common = commitsAmong(advertised.map(({ oid, peeled }) => peeled ?? oid));
  const refs = [...repo.refs.list('refs/remotes/'), ...repo.refs.list()];
  const tips = commitsAmong([repo.refs.resolve('HEAD'), ...refs.map(({ oid }) => oid)]);
  const haves = new Set([...common, ...tips.slice(0, MOST_TIPS)]);
  let walked = 0;
  for (const { oid } of walkCommits(repo, { include: tips })) {
    if (walked < RECENT_HAVES || walked % 16 === 0) haves.add(oid);
    if (++walked === MOST_WALKED) break;
  }
  return [...haves];
}

export function encodeFetch(
  greeting: Greeting,
  request: DownloadRequest,
  haves: readonly Oid[],
): Uint8Array<ArrayBuffer> {
  const { wants, deepening = {}, includeTags } = request;
  const offered = (...names: string[]): string[] =>
    names.filter((name) => greeting.capabilities.has(name)).slice(0, 1);
  const shallow = [...request.into.objects.shallow].map((oid) => `shallow ${oid}`);
  const limits = [...shallow, ...deepeningLines(deepening)];
  const features = [
    ...(deepening.relative ? ['deepen-relative'] : []),
    ...(includeTags ? ['include-tag'] : []),
  ];
  const needed = greeting.advertisement
    ? [...limits, ...features].map((line) => line.split(' ')[0] ?? '')
    : [];
  const lacking = [
    ...(limits.length > 0 ? ['shallow'] : []),
    ...needed.filter((name) => name.startsWith('deepen-')),
  ];
  for (const name of lacking.filter((name) => !greeting.capabilities.has(name))) {
    throw fatal('unsupported', `the server does not support shallow requests of the kind '${name}'`);
  }

  const wanted = wants.map((oid) => `want ${oid}`);
  const had = [...haves.map((oid) => `have ${oid}`), 'done'];
  if (greeting.advertisement === undefined) {
    return encodeCommand(greeting, 'fetch', ['ofs-delta', ...features, ...limits, ...wanted, ...had]);
  }
  const capabilities = [
    ...offered('multi_ack_detailed', 'multi_ack'),
    ...offered('side-band-64k', 'side-band'),
    ...['ofs-delta', 'deepen-since', 'deepen-not', ...features].flatMap((name) => offered(name)),
    ...offered('agent').map(() => AGENT),
  ];
  return encodePackets([
    [wanted[0], ...capabilities].join(' '),
    ...wanted.slice(1),
    ...limits,
    FLUSH,
    ...had,
  ]);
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

/** Reads the answer to a fetch in either version, and hands the pack to `consume` in parts. */
export async function readFetch(
  reader: PacketReader,
  listener: Listener,
  consume: (data: Uint8Array) => void,
): Promise<Omit<Download, 'objects'>> {
  const edges = { shallow: [] as Oid[], unshallow: [] as Oid[] };
  while ((await reader.peek()) !== 'PACK') {
    const packet = await reader.read();
    if (typeof packet === 'symbol') continue;
    if (isSideBand(packet)) {
      await readSideBand(reader, listener, consume, packet);
      return edges;
    }
    const line = lineOf(packet);
    const [word = '', oid = ''] = line.split(' ');
    if ((word === 'shallow' || word === 'unshallow') && isOid(oid)) edges[word].push(oid);
    else if (!/^(ACK|NAK|ready|acknowledgments|shallow-info|packfile)$/.test(word)) throw unexpected(line);
  }
  await reader.drain(consume);
  return edges;
}

function deepeningLines({ depth, since, exclude = [] }: Deepening): string[] {
  return [
    ...(depth === undefined ? [] : [`deepen ${depth}`]),
    ...(since === undefined ? [] : [`deepen-since ${since}`]),
    ...exclude.map((ref) => `deepen-not ${ref}`),
  ];
}
