import { fatal } from '../primitives/errors.ts';
import { isOid, ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { isValidRefName } from '../repository/refs/names.ts';
import { printable, unexpected, type PacketReader } from './pkt-line.ts';
import type { Listener } from './side-band.ts';
import type { Advertisement, RemoteRef } from './transport.ts';

/** What a server that takes pushes calls the tips of repositories that it borrows objects from. */
export const BORROWED = '.have';

/** What a server says first. */
export interface Greeting {
  /** Each capability with its value. Those of version 2's `fetch` stand here by their own names too. */
  readonly capabilities: ReadonlyMap<string, string>;
  /** Undefined in version 2, where refs have to be asked for. */
  readonly advertisement: Advertisement | undefined;
  /** Where the server's own history is cut off. */
  readonly shallow: readonly Oid[];
}

export async function readGreeting(reader: PacketReader): Promise<Greeting> {
  let lines = await reader.readSection();
  if (lines[0]?.startsWith('# service=')) lines = await reader.readSection();
  if (lines[0] === 'version 1') lines.shift();
  const isVersion2 = lines[0] === 'version 2';
  const words = isVersion2 ? lines.slice(1) : (lines[0]?.split('\0')[1]?.split(' ') ?? []);
  const capabilities = new Map(words.map(splitCapability));
  const format = capabilities.get('object-format') ?? 'sha1';
  if (format !== 'sha1') {
    const name = format === 'sha256' ? 'SHA-256' : `'${printable(format)}'`;
    throw fatal('unsupported-repository', `repositories with ${name} object ids are not supported`);
  }
  if (!isVersion2) return { capabilities, ...parseRefs(lines, words) };
  for (const feature of capabilities.get('fetch')?.split(' ') ?? []) capabilities.set(feature, '');
  return { capabilities, advertisement: undefined, shallow: [] };
}

/** The answer to version 2's `ls-refs`. */
export function parseRefList(lines: readonly string[]): Advertisement {
  const refs: RemoteRef[] = [];
  let unbornHead: string | undefined;
  for (const line of lines) {
    const [oid = '', name, ...attributes] = withSmallIds(line).split(' ');
    const [target, peeled] = ['symref-target:', 'peeled:'].map((key) =>
      attributes.find((attribute) => attribute.startsWith(key))?.slice(key.length),
    );
    if (oid === 'unborn') unbornHead = name === 'HEAD' ? target : unbornHead;
    else if (isOid(oid) && name && isOid(peeled ?? oid)) refs.push({ name, oid, peeled, target });
    else throw unexpected(line);
  }
  return { refs, unbornHead };
}

/** A name such as `refs/heads/../../config` would lead out of the refs, and others could drive a terminal. */
export function withoutBadNames({ refs, unbornHead }: Advertisement, listener: Listener): Advertisement {
  const isSound = (name: string | undefined): name is string =>
    name !== undefined && name.startsWith('refs/') && isValidRefName(name);
  const sound = refs.flatMap((ref) => {
    if (ref.name === 'HEAD' || ref.name === BORROWED || isSound(ref.name)) {
      return isSound(ref.target) ? ref : { ...ref, target: undefined };
    }
    listener.warn(`ignoring the remote's ref with the bad name '${printable(ref.name)}'`);
    return [];
  });
  return { refs: sound, unbornHead: isSound(unbornHead) ? unbornHead : undefined };
}

/** A server should write ids in lower case, and must be understood if it does not. */
function withSmallIds(line: string): string {
  return line.replace(/(?:^|^shallow | peeled:)[\dA-F]{40}/g, (id) => id.toLowerCase());
}

function splitCapability(word: string): [name: string, value: string] {
  const [name = '', ...value] = word.split('=');
  return [name, value.join('=')];
}

function parseRefs(
  lines: readonly string[],
  capabilities: readonly string[],
): Omit<Greeting, 'capabilities'> {
  const targetOf = (name: string): string | undefined =>
    capabilities.find((word) => word.startsWith(`symref=${name}:`))?.slice(`symref=${name}:`.length);
  const refs: RemoteRef[] = [];
  const shallow: Oid[] = [];
  for (const line of lines) {
    const [, oid = '', name = ''] = /^(\w+) ([^\0]+)/.exec(withSmallIds(line)) ?? [];
    const last = refs.at(-1);
    if (oid === 'shallow' && isOid(name)) shallow.push(name);
    else if (!isOid(oid)) throw unexpected(line);
    else if (last && name === `${last.name}^{}`) refs[refs.length - 1] = { ...last, peeled: oid };
    else if (oid !== ZERO_OID) refs.push({ name, oid, target: name === 'HEAD' ? targetOf(name) : undefined });
  }
  return { advertisement: { refs }, shallow };
}
