import type { FileType, FsEntry, FsStat } from '../../worker/storage/fs-protocol.ts';
import type { DirectoryEntry, FileStats } from './file-system.ts';

const BLOCK_BYTES = 512;

/** The questions that Node's `Stats` and `Dirent` both answer. */
class OfType {
  constructor(readonly type: FileType) {}

  isFile(): boolean {
    return this.type === 'file';
  }
  isDirectory(): boolean {
    return this.type === 'dir';
  }
  isSymbolicLink(): boolean {
    return this.type === 'symlink';
  }
  isBlockDevice(): boolean {
    return false;
  }
  isCharacterDevice(): boolean {
    return false;
  }
  isFIFO(): boolean {
    return false;
  }
  isSocket(): boolean {
    return false;
  }
}

export function statsOf(stat: FsStat): FileStats {
  const { size, atimeMs, mtimeMs, ctimeMs } = stat;
  // A store keeps no time of birth, and where a system has none, Node gives the time of the last change.
  return Object.assign(new OfType(stat.type), stat, {
    dev: 1,
    rdev: 0,
    nlink: 1,
    blksize: 4096,
    blocks: Math.ceil(size / BLOCK_BYTES),
    birthtimeMs: ctimeMs,
    atime: new Date(atimeMs),
    mtime: new Date(mtimeMs),
    ctime: new Date(ctimeMs),
    birthtime: new Date(ctimeMs),
  });
}

/** `directory` is the path that was listed, as the caller spelled it. */
export function directoryEntryOf(directory: string, { path, type }: FsEntry): DirectoryEntry {
  const slash = path.lastIndexOf('/');
  const parentPath = slash < 0 ? directory : `${directory.replace(/\/$/, '')}/${path.slice(0, slash)}`;
  return Object.assign(new OfType(type), { name: path.slice(slash + 1), parentPath, path: parentPath });
}
