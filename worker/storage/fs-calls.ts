/** The worker's side of `git.fs`: LightningFS's calls, with POSIX's checks where LightningFS has none. */
import { GitError } from '../primitives/errors.ts';
import { basename, dirname, isWithin, joinPath, resolvePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { Body } from './body.ts';
import type { CopyOptions, FsCall, FsResult, FsStat, FsValue, PostponedRead } from './fs-protocol.ts';
import { bodiesOf, rareAttributes, type TreeNode } from './nodes.ts';
import { isPromised, notDownloaded, promisedFilesIn } from './promised.ts';
import { nodesBelow } from './tree-diff.ts';
import type { TreeVolume } from './tree-volume.ts';
import { VolumeError } from './volume.ts';

/** LightningFS gives every symlink this mode. */
const SYMLINK_MODE = 0o120000;
const NOT_NORMAL = /^(?!\/)|\/\.{0,2}(?:\/|$)/;

/** Carries out one call. A call that fails changes nothing. Only a fault of the store itself is thrown. */
export function callFs(volume: TreeVolume, call: FsCall): FsResult {
  const path = normal(call.path);
  try {
    const postponed = postpone(volume, call, path);
    if (postponed === undefined) return { ok: true, value: perform(volume, call, path) };
    const { code, message } = notDownloaded(`'${path}'`);
    return { ok: false, code, message, path, postponed };
  } catch (error) {
    if (error instanceof VolumeError) return { ok: false, code: error.code, message: error.message, path };
    if (!(error instanceof GitError) || error.code === 'storage-disconnected') throw error;
    return { ok: false, code: 'EIO', message: `EIO: ${error.message}: '${path}'`, path };
  }
}

function normal(path: string): string {
  return NOT_NORMAL.test(path) ? resolvePath('/', path) : path;
}

function postpone(volume: TreeVolume, call: FsCall, path: string): PostponedRead | undefined {
  const wantsSize = (call.method === 'stat' || call.method === 'lstat') && call.download !== false;
  if (call.method !== 'readFile' && !wantsSize) return undefined;
  const { node } = volume.existing(path, call.method !== 'lstat');
  const [file] = isPromised(node) ? promisedFilesIn(node, volume.realpath(path) ?? path) : [];
  return file && { path, file, stat: wantsSize ? statOf(volume, node) : undefined };
}

function perform(volume: TreeVolume, call: FsCall, path: string): FsValue {
  switch (call.method) {
    case 'readFile':
      return readFile(volume, path);
    case 'readdir':
      return readdir(volume, path);
    case 'readlink':
      return volume.readlink(path);
    case 'stat':
    case 'lstat':
      return statOf(volume, volume.existing(path, call.method === 'stat').node);
    case 'du':
      return sizeBelow(volume, volume.existing(path, true).node);
    default:
      change(volume, call, path);
      return undefined;
  }
}

function change(volume: TreeVolume, call: FsCall, path: string): void {
  switch (call.method) {
    case 'writeFile':
      return volume.put(path, Body.of(call.data), call.mode);
    case 'unlink':
      return volume.unlink(path);
    case 'rmdir':
      return volume.rmdir(path);
    case 'mkdir':
      return (call.recursive ? mkdirs : mkdir)(volume, path, call.mode);
    case 'rename':
      return volume.rename(path, normal(call.to));
    case 'symlink':
      return volume.symlink(call.target, path);
    case 'chmod':
      return volume.chmod(path, checked(call.mode, path));
    case 'chown':
      return volume.setAttributes(path, true, { uid: checked(call.uid, path), gid: checked(call.gid, path) });
    case 'utimes':
    case 'lutimes':
      return volume.setAttributes(path, call.method === 'utimes', {
        atimeMs: checked(call.atimeMs, path),
        mtimeMs: checked(call.mtimeMs, path),
      });
    case 'cp':
      return wholly(volume, () => copy(volume, path, normal(call.to), call));
    default:
      throw new VolumeError('EINVAL', path);
  }
}

/** Callers need not be typed, and what is not a number would be stored as a damaged record. */
function checked(value: number, path: string): number {
  if (!Number.isFinite(value)) throw new VolumeError('EINVAL', path);
  return value;
}

function wholly(volume: TreeVolume, work: () => void): void {
  const before = volume.tree.snapshot();
  try {
    work();
  } catch (error) {
    volume.tree.reset(before, 'writable');
    throw error;
  }
}

function readFile(volume: TreeVolume, path: string): Uint8Array {
  const { node } = volume.existing(path, true);
  const bytes = node.type === 'directory' ? undefined : volume.bytesOf(node);
  if (bytes === undefined) throw new VolumeError('EISDIR', path);
  return bytes;
}

function readdir(volume: TreeVolume, path: string): string[] {
  const { node } = volume.existing(path, true);
  if (node.type !== 'directory') throw new VolumeError('ENOTDIR', path);
  return [...node.entries.keys()].sort(compareText);
}

function statOf(volume: TreeVolume, node: TreeNode): FsStat {
  return {
    type: node.type === 'directory' ? 'dir' : node.type,
    mode: node.type === 'symlink' ? SYMLINK_MODE : node.mode,
    size: shownSize(volume, node),
    ino: node.ino,
    mtimeMs: node.mtimeMs,
    ...rareAttributes(node),
  };
}

/** A damaged file can still be listed, and so be found and removed. A promised one takes no room. */
function shownSize(volume: TreeVolume, node: TreeNode): number {
  if (isPromised(node)) return 0;
  if (node.type === 'file' && bodiesOf(node).some(({ chunks }) => chunks?.some(({ isLost }) => isLost)))
    return 0;
  try {
    return volume.sizeOf(node);
  } catch (error) {
    if (error instanceof GitError && error.code === 'corrupt-store') return 0;
    throw error;
  }
}

function sizeBelow(volume: TreeVolume, node: TreeNode): number {
  if (node.type !== 'directory') return shownSize(volume, node);
  let size = 0;
  for (const [, child] of nodesBelow(node)) size += shownSize(volume, child);
  return size;
}

function mkdir(volume: TreeVolume, path: string, mode = 0o777): void {
  volume.mkdir(path, mode);
}

function mkdirs(volume: TreeVolume, path: string, mode?: number): void {
  if (volume.stat(path)?.type === 'directory') return;
  const missing = [path];
  for (let above = dirname(path); volume.lstat(above) === undefined; above = dirname(above))
    missing.push(above);
  for (const directory of missing.reverse()) mkdir(volume, directory, mode);
}

function copy(volume: TreeVolume, from: string, to: string, options: CopyOptions): void {
  const { node } = volume.existing(from, options.dereference ?? false);
  if (node.type === 'directory' && !options.recursive) throw new VolumeError('EISDIR', from);
  mkdirs(volume, dirname(to));
  const real = (path: string): string => joinPath(volume.realpath(dirname(path)) ?? '/', basename(path));
  const source = options.dereference ? (volume.realpath(from) ?? from) : real(from);
  if (isWithin(source, real(to))) throw new VolumeError('EINVAL', from, 'Cannot be copied into itself');

  const present = volume.lstat(to);
  if (node.type === 'directory') {
    if (present === undefined) volume.mkdir(to, node.mode);
    else if (present.type !== 'directory') throw new VolumeError('ENOTDIR', to);
    for (const name of [...node.entries.keys()])
      copy(volume, joinPath(from, name), joinPath(to, name), options);
    return;
  }
  if (present?.type === 'directory') throw new VolumeError('EISDIR', to);
  if (present !== undefined) {
    if (options.force === false && options.errorOnExist) throw new VolumeError('EEXIST', to);
    if (options.force === false) return;
    volume.unlink(to);
  }
  if (typeof node.data === 'string') volume.symlink(node.data, to);
  else volume.put(to, node.data, node.mode);
}
