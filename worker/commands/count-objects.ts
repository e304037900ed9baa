import { defined } from '../primitives/errors.ts';
import { basename } from '../primitives/path.ts';
import type { Repository } from '../repository/repository.ts';

/** Sizes are in bytes, and are those of the files, whatever room the disk or the store gives them. */
export interface ObjectCounts {
  readonly loose: number;
  readonly looseSize: number;
  /** The objects in packs. One that is in two counts twice. */
  readonly packed: number;
  readonly packs: number;
  /** The packs with their indexes. */
  readonly packSize: number;
  /** The loose objects that are in a pack too. */
  readonly prunable: number;
  /** Files among the objects that are neither an object nor a part of a pack. */
  readonly garbage: readonly string[];
  readonly garbageSize: number;
  /** The directories that objects are borrowed from. Those objects are not counted. */
  readonly alternates: readonly string[];
}

const PACK_PART = /\.(pack|idx|keep|bitmap|promisor|rev|mtimes)$/;

/** How many objects the repository has, and how large they are. */
export function countObjects({ objects, volume }: Repository): ObjectCounts {
  const own = defined(objects.directories[0]);
  const sizeOf = (paths: readonly string[]): number =>
    paths.reduce((sum, path) => sum + (volume.lstat(path)?.stamp.size ?? 0), 0);
  const pathsIn = (directory: string): string[] =>
    [...(volume.list(directory)?.keys() ?? [])].sort().map((name) => `${directory}/${name}`);

  const loose = own.loose();
  const allPacks = objects.directories.flatMap(({ packs }) => [...packs.values()]);
  const besidePacks = pathsIn(`${own.path}/pack`).filter(
    (path) => !own.packs.has(path.replace(PACK_PART, '')) && !basename(path).startsWith('multi-pack-index'),
  );
  const besideLoose = pathsIn(own.path)
    .filter((path) => /^[0-9a-f]{2}$/.test(basename(path)))
    .flatMap(pathsIn)
    .filter((path) => !/^[0-9a-f]{38}$/.test(basename(path)));
  const garbage = [...besidePacks, ...besideLoose];
  return {
    loose: loose.length,
    looseSize: sizeOf(loose.map((oid) => own.loosePath(oid))),
    packed: [...own.packs.values()].reduce((sum, { index }) => sum + index.count, 0),
    packs: own.packs.size,
    packSize: sizeOf([...own.packs.keys()].flatMap((stem) => [`${stem}.pack`, `${stem}.idx`])),
    prunable: loose.filter((oid) => allPacks.some(({ index }) => index.find(oid) !== undefined)).length,
    garbage,
    garbageSize: sizeOf(garbage),
    alternates: objects.directories.slice(1).map(({ path }) => path),
  };
}
