/** The calls of `git.fs` that copy. A copy shares its bytes with the original, and takes no room. */
import { basename, dirname, isWithin, joinPath, resolvePath } from '../primitives/path.ts';
import type { CopyOptions } from './fs-protocol.ts';
import { mkdirs, refuseIfPresent } from './fs-writing.ts';
import { rareAttributes } from './nodes.ts';
import type { TreeVolume } from './tree-volume.ts';
import { VolumeError } from './volume.ts';

export function copyFile(volume: TreeVolume, from: string, to: string, exclusive: boolean): void {
  const { node } = volume.existing(from, true);
  if (exclusive) refuseIfPresent(volume, to);
  const present = volume.tree.slot(to, true).node;
  if (node.type === 'directory' || typeof node.data === 'string') throw new VolumeError('EISDIR', from);
  if (present !== node) volume.put(to, node.data, node.mode);
}

/** It may fail half-way. */
export function copy(volume: TreeVolume, from: string, to: string, options: CopyOptions): void {
  const { node } = volume.existing(from, options.dereference ?? false);
  if (volume.tree.find(to, false) === 'ENOENT') mkdirs(volume, dirname(to));
  const present = volume.tree.slot(to, false).node;
  if (present !== undefined && (present.type === 'directory') !== (node.type === 'directory'))
    throw new VolumeError(present.type === 'directory' ? 'EISDIR' : 'ENOTDIR', to);
  const real = (path: string): string => joinPath(volume.realpath(dirname(path)) ?? '/', basename(path));
  const source = options.dereference ? (volume.realpath(from) ?? from) : real(from);
  if (isWithin(source, real(to))) throw new VolumeError('EINVAL', from, 'Cannot be copied into itself');

  if (node.type === 'directory') {
    if (!options.recursive) throw new VolumeError('EISDIR', from);
    if (present === undefined) volume.mkdir(to, node.mode);
    for (const name of [...node.entries.keys()])
      copy(volume, joinPath(from, name), joinPath(to, name), options);
    return;
  }
  if (present !== undefined) {
    if (options.force === false && options.errorOnExist) throw new VolumeError('EEXIST', to);
    if (options.force === false) return;
    volume.unlink(to);
  }
  if (typeof node.data === 'string') {
    const isKept = (options.verbatimSymlinks ?? true) || node.data.startsWith('/');
    return volume.symlink(isKept ? node.data : resolvePath(dirname(from), node.data), to);
  }
  volume.put(to, node.data, node.mode);
  if (options.preserveTimestamps)
    volume.setAttributes(to, false, { mtimeMs: node.mtimeMs, atimeMs: rareAttributes(node).atimeMs });
}
