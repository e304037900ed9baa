import type { Spool } from '../storage/spool.ts';
import { IncomingPack, wholePack, type PackSource } from './indexer/incoming.ts';
import { Indexer, type BaseSource, type IndexedPack, type Onlooker } from './indexer/indexer.ts';
import { withoutRepeats } from './indexer/repeats.ts';
import { explainCrash, type Instance } from './instance.ts';
import { startInstance } from './libgit2.ts';

// These start libgit2. Call them inside `outside`, or once `loadLibgit2` has resolved.

export type { IndexedPack };
export type { PackLinks } from './indexer/links.ts';

/** A pack that has been read to its end. If it is thin, its indexer waits for the bases. */
export type ReceivedPack = IndexedPack | Indexer;

/** Checks a whole pack and indexes it. If it is thin, `objects` must have its bases. */
export async function indexPack(
  data: Uint8Array,
  objects?: BaseSource,
  onlooker: Onlooker = {},
): Promise<IndexedPack> {
  return completePack(await read(startInstance(), wholePack(data), onlooker), objects);
}

interface ReceiveOptions {
  /** Stores a large pack as it arrives. The store's lock must not be held. */
  readonly spool?: Spool | undefined;
  /** An instance that was started ahead of time. */
  readonly starting?: Promise<Instance> | undefined;
}

/** Checks and indexes a pack while `download` writes it. */
export async function receivePack(
  download: (write: (bytes: Uint8Array) => Promise<void>) => Promise<void>,
  onlooker: Onlooker = {},
  { spool, starting = startInstance() }: ReceiveOptions = {},
): Promise<ReceivedPack> {
  const incoming = new IncomingPack(spool);
  const downloading = download((bytes) => incoming.write(bytes)).then(() => incoming.end());
  try {
    const [pack] = await Promise.all([read(starting, incoming, onlooker), downloading]);
    return pack;
  } catch (error) {
    incoming.fail(error);
    throw error;
  }
}

/** Makes a pack that has come stand alone, with the bases that `objects` has. Without them, it must do so already. */
export async function completePack(pack: ReceivedPack, objects?: BaseSource): Promise<IndexedPack> {
  if (!(pack instanceof Indexer)) return pack;
  await pack.addBases(objects).catch(throwExplained);
  return resultOf(pack);
}

async function read(
  starting: Promise<Instance>,
  source: PackSource,
  onlooker: Onlooker,
): Promise<ReceivedPack> {
  const indexer = await Indexer.read(await starting, source, onlooker).catch(throwExplained);
  return indexer.isThin ? indexer : resultOf(indexer);
}

async function resultOf(indexer: Indexer): Promise<IndexedPack> {
  const pack = indexer.result();
  return indexer.hasRepeats ? indexPack(withoutRepeats(pack.data.read(0, pack.data.size))) : pack;
}

function throwExplained(error: unknown): never {
  throw explainCrash(error);
}
