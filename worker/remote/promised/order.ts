/** Gets what a command in a store has found missing. All of this runs with no lock held, on a fork of the files. */
import { unlessFailing } from '../../primitives/unless-failing.ts';
import { dirname } from '../../primitives/path.ts';
import { loadConfig } from '../../repository/config/config.ts';
import { findRepository } from '../../repository/discovery.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { isGitDir, movedTo, type Location } from '../../repository/location.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { lookahead } from '../../repository/objects/promised.ts';
import { Repository } from '../../repository/repository.ts';
import { promisedFilesIn } from '../../storage/promised.ts';
import { unnoticed } from '../../storage/unnoticed.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';
import type { BlobReference, PromisedBlob, PromisedFile } from '../../storage/volume.ts';
import { downloadFrom, promisorUrls, referencesInto, storeFetched, type Fetched } from './download.ts';

export type Order = ObjectOrder | FileOrder;

/** Objects of a partial clone. Those that come `along` are only likely to be needed. */
interface ObjectOrder {
  readonly kind: 'objects';
  readonly invocation: Invocation;
  readonly location: Location;
  readonly needed: readonly Oid[];
  readonly along: readonly Oid[];
}

/** The blobs of promised files. After the first `round`, more and more of their neighbours come along. */
interface FileOrder {
  readonly kind: 'files';
  readonly invocation: Invocation;
  readonly blobs: readonly PromisedBlob[];
  readonly round: number;
}

export interface Delivery {
  readonly objects: ReadonlyMap<Oid, BlobReference>;
  readonly asked: readonly Oid[];
  /** Stores the objects, which counts as no change. False if their repository is not there. */
  readonly keep: (volume: TreeVolume) => boolean;
}

/** Objects that come from the same places, and go into the same repository, if any. */
interface Batch {
  readonly repo: Repository | undefined;
  /** The way that promised files keep for themselves. */
  readonly ownUrl: string | undefined;
  readonly needed: Oid[];
  readonly along: Oid[];
}

export async function carryOut(order: Order): Promise<Delivery> {
  const { invocation } = order;
  const batches = order.kind === 'files' ? batchesOfFiles(order) : [batchOfObjects(order)];
  const objects = new Map<Oid, BlobReference>();
  const fetched: { packs: Fetched[]; repo: Repository | undefined }[] = [];
  for (const batch of batches) {
    // An undo brings files back as they were, which may be from before their blobs came.
    for (const oid of [...batch.needed, ...batch.along]) {
      const reference = batch.repo?.objects.locate(oid);
      if (reference) objects.set(oid, reference);
    }
    const isOpen = (oid: Oid): boolean => !objects.has(oid);
    const { repo, ownUrl } = batch;
    const promisors = repo ? promisorUrls(repo) : [];
    const urls = new Set(ownUrl === undefined ? promisors : [...promisors, ownUrl]);
    const from = repo ?? { invocation, config: loadConfig(invocation) };
    const packs = await downloadFrom(
      from,
      [...urls],
      batch.needed.filter(isOpen),
      batch.along.filter(isOpen),
    );
    for (const { pack } of packs)
      for (const reference of referencesInto(pack)) objects.set(reference.oid, reference);
    // A file that was copied from elsewhere brings no objects into the repository that it lies in.
    fetched.push({ packs: packs.filter(({ url }) => promisors.includes(url)), repo });
  }

  const keep = (volume: TreeVolume): boolean => {
    const homes: Repository[] = [];
    for (const { packs, repo } of fetched) {
      if (repo === undefined || !isGitDir(volume, repo.gitDir)) continue;
      const home = new Repository({ ...repo.invocation, volume }, repo);
      unnoticed(volume, () => packs.forEach(({ pack }) => storeFetched(home, pack)));
      homes.push(home);
    }
    volume.relink(({ oid, promised }) => {
      if (promised === undefined || !objects.has(oid)) return undefined;
      return homes.map((home) => home.objects.locate(oid)).find(Boolean) ?? objects.get(oid);
    });
    return homes.length === fetched.filter(({ repo }) => repo).length;
  };
  return { objects, asked: batches.flatMap(({ needed }) => needed), keep };
}

function batchOfObjects({ invocation, location, needed, along }: ObjectOrder): Batch {
  return {
    repo: new Repository(invocation, location),
    ownUrl: undefined,
    needed: [...needed],
    along: [...along],
  };
}

function batchesOfFiles({ invocation, blobs, round }: FileOrder): Batch[] {
  const { volume } = invocation;
  const isPlaced = blobs.every(({ path }) => path !== undefined) && round === 0;
  const all = !isPlaced && volume instanceof TreeVolume ? promisedFilesIn(volume.lstat('/'), '/') : [];
  const repositories = new Map<string, Repository | undefined>();
  const batches = new Map<string, Batch>();
  for (const { oid, remote, path: given } of blobs) {
    const at = given === undefined || round > 0 ? all.findIndex((file) => file.oid === oid) : -1;
    const directory = dirname(given ?? all[at]?.path ?? '/');
    if (!repositories.has(directory)) repositories.set(directory, repositoryAround(invocation, directory));
    const repo = repositories.get(directory);
    const key = JSON.stringify([repo?.commonDir, remote]);
    const batch = batches.get(key) ?? { repo, ownUrl: remote, needed: [], along: [] };
    batches.set(key, batch);
    batch.needed.push(oid);
    if (round > 0 && at >= 0) batch.along.push(...neighbours(all, at, lookahead(round)));
  }
  return [...batches.values()];
}

/** The blobs of the files on either side of one in a listing, as far as the same remote promises them. */
function neighbours(files: readonly PromisedFile[], at: number, reach: number): Oid[] {
  const near = files.slice(Math.max(at - reach, 0), at + reach);
  return near.filter(({ remote }) => remote === files[at]?.remote).map(({ oid }) => oid);
}

function repositoryAround(invocation: Invocation, directory: string): Repository | undefined {
  // Without a repository, the file has its own way to the remote.
  return unlessFailing(() => findRepository(movedTo(invocation, directory)));
}
