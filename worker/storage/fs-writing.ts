/** The calls of `git.fs` that make and remove files. */
import { concatBytes } from '../primitives/bytes.ts';
import { dirname } from '../primitives/path.ts';
import { Body } from './body.ts';
import type { WriteOptions } from './fs-protocol.ts';
import { readFile } from './fs-reading.ts';
import type { TreeVolume } from './tree-volume.ts';
import { VolumeError } from './volume.ts';

export function writeFile(volume: TreeVolume, path: string, options: WriteOptions): void {
  const { data, mode, at, exclusive } = options;
  if (exclusive) refuseIfPresent(volume, path);
  const keepsBytes = at === 'start' || (at === 'end' && volume.stat(path) !== undefined);
  if (!keepsBytes) return volume.put(path, Body.of(data), mode);

  const old = readFile(volume, path, {});
  if (data.length === 0) return;
  const parts = at === 'end' ? [old, data] : [data, old.subarray(data.length)];
  volume.put(path, Body.of(concatBytes(parts)), undefined);
}

export function refuseIfPresent(volume: TreeVolume, path: string): void {
  if (volume.lstat(path) !== undefined) throw new VolumeError('EEXIST', path);
}

/** Makes a directory and those above it. Gives the topmost one that was missing. */
export function mkdirs(volume: TreeVolume, path: string, mode = 0o777): string | undefined {
  const missing: string[] = [];
  let present = path;
  for (; volume.lstat(present) === undefined; present = dirname(present)) missing.unshift(present);
  if (missing.length === 0 && volume.existing(path, true).node.type !== 'directory')
    throw new VolumeError('EEXIST', path);
  const isDanglingSymlink = volume.stat(present) === undefined && volume.tree.find(path, false) === 'ENOENT';
  if (isDanglingSymlink) throw new VolumeError('ENOTDIR', path);
  // Only the first can fail for what is there, so none is made unless all can be.
  if (path.includes('\0')) throw new VolumeError('EINVAL', path);
  for (const directory of missing) volume.mkdir(directory, mode);
  return missing[0];
}

export function remove(
  volume: TreeVolume,
  path: string,
  { recursive, force }: { recursive?: boolean; force?: boolean },
): void {
  const found = volume.tree.find(path, false);
  const isMissing = typeof found === 'string' ? found === 'ENOENT' : found.node === undefined;
  if (force && isMissing) return;
  const slot = volume.existing(path, false);
  if (slot.node.type === 'directory' && !recursive)
    throw new VolumeError('ERR_FS_EISDIR', path, 'Is a directory, which takes `recursive`');
  if (path === '/') throw new VolumeError('EBUSY', path, 'The root cannot be removed');
  volume.tree.set(slot, undefined);
}

export function rmdir(volume: TreeVolume, path: string, recursive = false): void {
  if (recursive && volume.lstat(path)?.type === 'directory') remove(volume, path, { recursive });
  else volume.rmdir(path);
}
