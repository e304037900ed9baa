import type { PackMember } from '../../libgit2/build-pack.ts';
import { indexPack } from '../../libgit2/index-pack.ts';
import { loadLibgit2 } from '../../libgit2/libgit2.ts';
import { defined } from '../../primitives/errors.ts';
import { dirname } from '../../primitives/path.ts';
import { packName, type ObjectDirectory, type PackKind } from '../../repository/objects/directory.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Pack } from '../../repository/objects/pack.ts';
import type { Repository } from '../../repository/repository.ts';
import { removeRecursively } from '../../storage/files.ts';
import { joinPacks } from './join-packs.ts';

/** The objects of smaller packs are packed afresh, so that they become deltas of each other. */
const WORTH_COPYING_BYTES = 256 * 1024;
const PACK_FILES = ['idx', 'pack', 'rev', 'bitmap', 'mtimes', 'promisor'];

/** Packs by their paths without an ending. */
export type Packs = readonly (readonly [stem: string, pack: Pack])[];

export function ownDirectory({ objects }: Repository): ObjectDirectory {
  return defined(objects.directories[0]);
}

/** The packs that may be replaced, the largest first. */
export function replaceablePacks(repo: Repository, kind: PackKind = 'whole'): Packs {
  if (repo.config.bool('extensions.preciousObjects')) return [];
  return [...ownDirectory(repo).packs]
    .filter(([stem]) => !repo.volume.lstat(`${stem}.keep`) && ownDirectory(repo).kindOf(stem) === kind)
    .sort(([, a], [, b]) => sizeOf(b) - sizeOf(a));
}

/** Joins all loose objects and the small packs. */
export async function consolidate(repo: Repository): Promise<void> {
  await joinPromisorPacks(repo, smallAmong(replaceablePacks(repo, 'promisor')));
  const small = smallAmong(replaceablePacks(repo));
  const loose = ownDirectory(repo).loose();
  await repack(repo, [...loose.map((oid) => ({ oid })), ...membersOf(small)], small, loose);
}

/** Their objects stay apart from all others, and none is pruned: they are the record of what has been promised. */
export async function joinPromisorPacks(repo: Repository, packs: Packs): Promise<void> {
  if (packs.length > 1) await repack(repo, membersOf(packs), packs, [], 'promisor');
}

function membersOf(packs: Packs): PackMember[] {
  return packs.flatMap(([, pack]) => pack.index.withPrefix('')).map((oid) => ({ oid }));
}

/** A pack that is twice the size of all smaller ones together is not small. */
function smallAmong(packs: Packs): Packs {
  const totalFrom = (start: number): number =>
    packs.slice(start).reduce((sum, [, pack]) => sum + sizeOf(pack), 0);
  const first = packs.findIndex(
    ([, pack], at) => sizeOf(pack) < Math.max(2 * totalFrom(at + 1), WORTH_COPYING_BYTES),
  );
  return first < 0 ? [] : packs.slice(first);
}

/** Stores one pack of the members, and only once that has been verified, removes old packs and loose objects. */
export async function repack(
  repo: Repository,
  members: readonly PackMember[],
  old: Packs,
  loose: readonly Oid[],
  kind: PackKind = 'whole',
): Promise<void> {
  const { volume, objects } = repo;
  const directory = ownDirectory(repo);
  let fresh: string | undefined;
  if (members.length > 0) {
    const libgit2 = await loadLibgit2(repo.invocation);
    const donors = old.map(([, pack]) => pack).filter((pack) => sizeOf(pack) >= WORTH_COPYING_BYTES);
    const { data, index } = await indexPack(joinPacks(libgit2, objects, members, donors));
    fresh = `${directory.path}/pack/${packName(data)}`;
    if (!directory.packs.has(fresh)) objects.writePack(data, index, kind);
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
