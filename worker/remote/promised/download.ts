import type { IndexedPack } from '../../libgit2/index-pack.ts';
import { GitError } from '../../primitives/errors.ts';
import { promisorRemotes } from '../../repository/config/promisors.ts';
import { encodeLoose } from '../../repository/objects/write.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { PackIndex } from '../../repository/objects/pack-index.ts';
import { Pack } from '../../repository/objects/pack.ts';
import type { Repository } from '../../repository/repository.ts';
import { contentOf } from '../../storage/files.ts';
import type { BlobReference } from '../../storage/volume.ts';
import { connect, findRemote } from '../remote.ts';

/** Every pack slows each look for an object, so a few small blobs are stored loose. */
const LOOSE = { objects: 100, bytes: 1024 * 1024 };
/** A remote that lacks this many of the objects is taken to have none. */
const MOST_REFUSALS = 8;

export interface Fetched {
  /** One of the URLs that were given. */
  readonly url: string;
  readonly pack: IndexedPack;
}

type Client = Parameters<typeof connect>[0];

/** As they stand in the config. A remote that has none is named by its URL. */
export function promisorUrls({ config }: Repository): string[] {
  const urls = promisorRemotes(config).map((name) => config.getAll(`remote.${name}.url`)[0] ?? name);
  return [...new Set(urls)];
}

/**
 * Asks one remote after another for objects by their ids, until all that are needed have come. It fails only if
 * some have not, and a remote could not be asked.
 */
export async function downloadFrom(
  client: Client,
  urls: readonly string[],
  needed: readonly Oid[],
  along: readonly Oid[] = [],
): Promise<Fetched[]> {
  const fetched: Fetched[] = [];
  let failure: GitError | undefined;
  for (const url of urls) {
    if (needed.length === 0) break;
    try {
      const pack = await downloadAtLeast(client, url, needed, along);
      if (pack === undefined) continue;
      fetched.push({ url, pack });
      const index = new PackIndex(pack.index);
      needed = needed.filter((oid) => index.find(oid) === undefined);
    } catch (error) {
      if (!(error instanceof GitError) || error.code === 'aborted') throw error;
      failure ??= error;
    }
  }
  if (failure && needed.length > 0) throw failure;
  return fetched;
}

/** A server refuses a whole request for one object that it lacks. It names that one, so the others are asked for again. */
async function downloadAtLeast(
  client: Client,
  url: string,
  needed: readonly Oid[],
  along: readonly Oid[],
): Promise<IndexedPack | undefined> {
  const transport = connect(client, findRemote(client.config, url, url).urls[0]);
  const wanted = new Set(needed);
  for (let refusals = 0; wanted.size > 0 && refusals < MOST_REFUSALS; refusals++) {
    try {
      return await transport.downloadById([...new Set(refusals === 0 ? [...wanted, ...along] : wanted)]);
    } catch (error) {
      const refused = error instanceof GitError ? /not our ref (\w+)/.exec(error.message)?.[1] : undefined;
      if (refused === undefined) throw error;
      wanted.delete(refused);
    }
  }
  return undefined;
}

/** A reference to each object of a pack that is only in memory. */
export function referencesInto(pack: IndexedPack): BlobReference[] {
  const { index, sources } = open(pack);
  return index.withPrefix('').map((oid) => ({ oid, sources }));
}

/** Adds objects that were asked for by their ids. What they lead to is promised in turn. */
export function storeFetched({ objects }: Repository, received: IndexedPack): void {
  const pack = open(received);
  const entries = pack.index.inPackOrder();
  const isSmall = entries.length < LOOSE.objects && received.data.size < LOOSE.bytes;
  if (!isSmall || entries.some(({ offset }) => pack.header(offset).type !== 'blob')) {
    return objects.writePack(received.data, received.index, 'promisor');
  }
  const [directory] = objects.directories;
  for (const { oid, offset } of entries) {
    if (directory?.locate(oid) === undefined)
      directory?.writeLoose(oid, encodeLoose('blob', pack.read(offset).bytes));
  }
}

function open({ data, index }: IndexedPack): Pack {
  return Pack.open(data, contentOf(index));
}
