import { createHash } from 'node:crypto';
import { joinPath } from '../../worker/primitives/path.ts';
import { blobReader } from '../../worker/repository/objects/blob-reader.ts';
import { ALONE, type MemoryDatabase } from '../../worker/storage/memory-store.ts';
import type { Store } from '../../worker/storage/store.ts';
import { TreeStore } from '../../worker/storage/tree-store.ts';
import type { Volume } from '../../worker/storage/volume.ts';

export type Picture = Record<string, string>;

/** The kind, mode and content of all that is below `top`, by path from there. Every file is read. */
export function picture(volume: Volume, top = '/', above = '', found: Picture = {}): Picture {
  for (const [name, { type, mode }] of volume.list(joinPath(top, above)) ?? []) {
    const path = joinPath(above, name);
    if (type === 'symlink') found[path] = `symlink ${volume.readlink(joinPath(top, path))}`;
    else if (type === 'file') found[path] = `file ${mode.toString(8)} ${digest(volume, joinPath(top, path))}`;
    else found[path] = 'directory';
    if (type === 'directory') picture(volume, top, path, found);
  }
  return found;
}

function digest(volume: Volume, path: string) {
  const bytes = volume.readFile(path);
  if (bytes === undefined) throw new Error(`${path} is listed, but cannot be read`);
  return createHash('sha1').update(bytes).digest('hex');
}

export function pictureOf(store: Store, top = '/') {
  return store.transact((volume) => picture(volume, top));
}

/** Another instance on the same records, as a tab is. Its caller keeps instances from running at once. */
export function instanceOn(database: MemoryDatabase) {
  return new TreeStore(database, { ...ALONE, enter: () => Promise.resolve(true) }, blobReader);
}
