import type { PackMember } from '../../libgit2/build-pack.ts';
import { indexPack, loadLibgit2 } from '../../libgit2/libgit2.ts';
import { defined } from '../../primitives/errors.ts';
import { dirname } from '../../primitives/path.ts';
import type { ObjectDirectory } from '../../repository/objects/directory.ts';
import { OID_BYTES, readOid, type Oid } from '../../repository/objects/oid.ts';
import type { Pack } from '../../repository/objects/pack.ts';
import type { Repository } from '../../repository/repository.ts';
import { removeRecursively } from '../../storage/files.ts';
import { joinPacks } from './join-packs.ts';

/** The objects of smaller packs are packed afresh, so that they become deltas of each other. */
const WORTH_COPYING_BYTES = 256 * 1024;
const PACK_FILES = ['idx', 'pack', 'rev', 'bitmap', 'mtimes'];

/** Packs by their paths without an ending. */
export type Packs = readonly (readonly [stem: string, pack: Pack])[];

export function ownDirectory({ objects }: Repository): ObjectDirectory {
  return defined(objects.directories[0]);
}

/** The packs that may be replaced, the largest first. */
export function replaceablePacks(repo: Repository): Packs {
  if (repo.config.bool('extensions.preciousObjects')) return [];
  return [...ownDirectory(repo).packs]
    .filter(([stem]) => !repo.volume.lstat(`${stem}.keep`) && !repo.volume.lstat(`${stem}.promisor`))
    .sort(([, a], [, b]) => sizeOf(b) - sizeOf(a));
}

/** Joins all loose objects and the small packs. A pack that is twice the size of all smaller ones together stays. */
export async function consolidate(repo: Repository): Promise<void> {
  const packs = replaceablePacks(repo);
  const totalFrom = (start: number): number =>
    packs.slice(start).reduce((sum, [, pack]) => sum + sizeOf(pack), 0);
  const first = packs.findIndex(
    ([, pack], at) => sizeOf(pack) < Math.max(2 * totalFrom(at + 1), WORTH_COPYING_BYTES),
  );
  const small = first < 0 ? [] : packs.slice(first);
  const loose = ownDirectory(repo).loose();
  const oids = [...loose, ...small.flatMap(([, pack]) => pack.index.withPrefix(''))];
  await repack(
    repo,
    oids.map((oid) => ({ oid })),
    small,
    loose,
  );
}

/** Stores one pack of the members, and only once that has been verified, removes old packs and loose objects. */
export async function repack(
  repo: Repository,
  members: readonly PackMember[],
  old: Packs,
  loose: readonly Oid[],
): Promise<void> {
  const { volume, objects } = repo;
  const directory = ownDirectory(repo);
  let fresh: string | undefined;
  if (members.length > 0) {
    const libgit2 = await loadLibgit2(repo.invocation);
    const donors = old.map(([, pack]) => pack).filter((pack) => sizeOf(pack) >= WORTH_COPYING_BYTES);
    const { data, index } = await indexPack(joinPacks(libgit2, objects, members, donors));
    fresh = `${directory.path}/pack/pack-${readOid(data, data.length - OID_BYTES)}`;
    if (!directory.packs.has(fresh)) objects.writePack(data, index);
  }
  const replaced = old.filter(([stem]) => stem !== fresh);
  const gone = new Set([
    ...replaced.map(([, pack]) => pack.sources[0]),
    ...loose.map((oid) => volume.open(directory.loosePath(oid))),
  ]);
  if (replaced.length > 0) removeRecursively(volume, `${directory.path}/pack/multi-pack-index`);
  for (const [stem] of replaced)
    for (const ending of PACK_FILES) removeRecursively(volume, `${stem}.${ending}`);
  for (const path of loose.map((oid) => directory.loosePath(oid))) {
    removeRecursively(volume, path);
    if (volume.list(dirname(path))?.size === 0) volume.rmdir(dirname(path));
  }
  objects.reload();
  // Files that refer to what was removed would keep it in the store.
  volume.relink?.(({ oid, sources }) => (gone.has(sources[0]) ? objects.locate(oid) : undefined));
}

function sizeOf(pack: Pack): number {
  return pack.sources[0].size;
}
