/** The worker's side of `git.fs`. Results and error codes are those of `node:fs/promises` on Linux. */
import { GitError } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { copy, copyFile } from './fs-copying.ts';
import type { FsCall, FsResult, FsValue, PostponedRead } from './fs-protocol.ts';
import { access, nodeAt, readdir, readFile, sizeBelow, statOf } from './fs-reading.ts';
import { mkdirs, remove, rmdir, writeFile } from './fs-writing.ts';
import { isPromised, notDownloaded, promisedFilesIn } from './promised.ts';
import type { TreeVolume } from './tree-volume.ts';
import { pathOf } from './tree.ts';
import { VolumeError } from './volume.ts';

const NOT_NORMAL = /^(?!\/)|\/\.{0,2}(?:\/|$)/;
/** As an owner or a group, it leaves that one as it is. */
const SAME_OWNER = -1;

/** Carries out one call. A call that fails changes nothing. Only a fault of the store itself is thrown. */
export function callFs(volume: TreeVolume, call: FsCall, canDownload = false): FsResult {
  const path = normal(call.path);
  try {
    const postponed = canDownload ? undefined : postpone(volume, call, path);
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
  const keepsBytes = call.method === 'writeFile' && call.at !== undefined && !call.exclusive;
  if (call.method !== 'readFile' && !wantsSize && !keepsBytes) return undefined;
  const { node } = volume.tree.slot(path, call.method !== 'lstat');
  if (node === undefined || !isPromised(node) || ('ino' in call && (call.ino ?? node.ino) !== node.ino))
    return undefined;
  const [file] = promisedFilesIn(node, volume.realpath(path) ?? path);
  return file && { path, file, call, stat: wantsSize ? statOf(volume, node) : undefined };
}

function perform(volume: TreeVolume, call: FsCall, path: string): FsValue {
  switch (call.method) {
    case 'readFile':
      return readFile(volume, path, call);
    case 'readdir':
      return readdir(volume, path, call);
    case 'readlink':
      return volume.readlink(path);
    case 'realpath':
      return pathOf(volume.existing(path, true));
    case 'stat':
      return statOf(volume, nodeAt(volume, path, call.ino));
    case 'lstat':
      return statOf(volume, volume.existing(path, false).node);
    case 'du':
      return sizeBelow(volume, nodeAt(volume, path));
    case 'mkdir':
      if (call.recursive) return mkdirs(volume, path, call.mode);
      volume.mkdir(path, call.mode ?? 0o777);
      return undefined;
    default:
      act(volume, call, path);
      return undefined;
  }
}

/** The calls that have no result. */
function act(volume: TreeVolume, call: FsCall, path: string): void {
  switch (call.method) {
    case 'access':
      return access(volume, path, call.toExecute);
    case 'writeFile':
      return writeFile(volume, path, call);
    case 'unlink':
      return volume.unlink(path);
    case 'rm':
      return remove(volume, path, call);
    case 'rmdir':
      return rmdir(volume, path, call.recursive);
    case 'rename':
      return volume.rename(path, normal(call.to));
    case 'symlink':
      return volume.symlink(call.target, path);
    case 'chmod':
      return volume.chmod(path, checked(call.mode, path));
    case 'chown':
      return volume.setAttributes(path, true, {
        ...(call.uid !== SAME_OWNER && { uid: checked(call.uid, path) }),
        ...(call.gid !== SAME_OWNER && { gid: checked(call.gid, path) }),
      });
    case 'utimes':
    case 'lutimes':
      return volume.setAttributes(path, call.method === 'utimes', {
        atimeMs: checked(call.atimeMs, path),
        mtimeMs: checked(call.mtimeMs, path),
      });
    case 'copyFile':
      return copyFile(volume, path, normal(call.to), call.exclusive);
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
