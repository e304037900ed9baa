/** The file system as the engine sees it: synchronous, with absolute and normal paths. */
export interface Volume {
  /** Whether a file's stamp changes with every write, however soon after the last. Not so on a disk. */
  readonly exactStamps: boolean;
  /** What to key caches by in place of this volume, if it shares them with the one that it was forked from. */
  readonly cacheKey?: object | undefined;

  /** What is at `path`, not following a final symlink. Undefined if nothing is, or a file is in the way. */
  lstat(path: string): Stat | undefined;
  /** Like `lstat`, following symlinks to the end. */
  stat(path: string): Stat | undefined;
  /** A directory's entries in no order, or undefined if there is no directory. Valid until the next write. */
  list(path: string): ReadonlyMap<string, Stat> | undefined;
  /** The path with every symlink resolved, or undefined if it leads nowhere. */
  realpath(path: string): string | undefined;
  /** A file's bytes, or undefined if there is no file. The caller must not change them. */
  readFile(path: string): Uint8Array | undefined;
  /** A file to be read in parts, or undefined. It is the same object for as long as the content is the same. */
  open(path: string): Content | undefined;
  readlink(path: string): string;
  /**
   * An object that stays the same for as long as nothing at or below `path` changes. So does each that its `entries`
   * lead to. Absent on a disk.
   */
  version?(path: string): Stat | undefined;

  /**
   * Creates or overwrites a file in an existing directory. The volume keeps `bytes`, so the caller must not
   * change them. `mode` is for a new file, and a disk applies its umask. With `exclusive`, EEXIST if it is there.
   */
  writeFile(path: string, bytes: Uint8Array, options?: { mode?: number; exclusive?: boolean }): void;
  /** Creates a file of bytes that a store may hold already. Absent where files share no bytes. */
  writeContent?(path: string, content: Content, mode: number): void;
  appendFile(path: string, bytes: Uint8Array): void;
  /** Creates a file that is a reference to a blob. Absent where files must hold their own bytes. */
  link?(path: string, reference: BlobReference, mode: number): void;
  /** Offers every reference in the volume to `move`, which may name another home for the same blob. */
  relink?(move: (reference: BlobReference) => BlobReference | undefined): void;
  /** Downloads, in one request, the promised files at or below `path`, or `only` some. See `Supplier` for what that does to a run. */
  needFiles?(path: string, only?: ReadonlySet<string>): void;
  symlink(target: string, path: string): void;
  /** Creates one directory. */
  mkdir(path: string): void;
  /** Removes one empty directory. */
  rmdir(path: string): void;
  unlink(path: string): void;
  /** Moves a file, symlink or directory, as POSIX does. */
  rename(from: string, to: string): void;
  chmod(path: string, mode: number): void;
}

export interface Stat {
  readonly type: 'file' | 'directory' | 'symlink' | 'other';
  /** The permission bits. */
  readonly mode: number;
  readonly stamp: Stamp;
  /** The id of the blob whose bytes this file has, if it is a reference. */
  readonly blob?: string | undefined;
  /** In a store, what a directory holds. */
  readonly entries?: ReadonlyMap<string, Stat>;
}

/** What git's index keeps of a file to notice a change without reading it. Each is an unsigned 32-bit number. */
export interface Stamp {
  readonly ctime: number;
  readonly ctimeNanos: number;
  readonly mtime: number;
  readonly mtimeNanos: number;
  readonly dev: number;
  readonly ino: number;
  readonly uid: number;
  readonly gid: number;
  /** 0 for a reference, whose size is not worth inflating for. Git reads 0 as "look at the content". */
  readonly size: number;
}

/** Bytes that never change, and need not all be in memory. */
export interface Content {
  readonly size: number;
  /** Fewer bytes than asked for at the end. The caller must not change them. */
  read(offset: number, length: number): Uint8Array;
}

/**
 * A blob, and the contents that it is inflated from: one loose object, or a pack and its index. The volume
 * keeps those contents alive while a reference names them, whatever becomes of their paths.
 */
export interface BlobReference {
  readonly oid: string;
  readonly sources: readonly Content[];
  /** Set for a blob that has yet to be fetched, and so has no sources. */
  readonly promised?: Promised | undefined;
}

export interface Promised {
  /** The URL of the remote that promises the blob. The store keeps it, and does not read it. */
  readonly remote: string;
  readonly size: number | undefined;
}

/** The blob of a promised reference, and the file that it is wanted for, if that is known. */
export interface PromisedBlob {
  readonly oid: string;
  readonly remote: string;
  readonly path?: string | undefined;
}

export interface PromisedFile extends PromisedBlob {
  readonly path: string;
}

/** Reads references for a volume, which knows nothing of git's formats. */
export interface BlobReader {
  read(reference: BlobReference): Uint8Array;
  size(reference: BlobReference): number;
  /** The id that some bytes have as a blob. */
  idOf?(bytes: Uint8Array): string;
}

export type VolumeErrorCode = 'ENOENT' | 'EEXIST' | 'ENOTDIR' | 'EISDIR' | 'ENOTEMPTY' | 'ELOOP' | 'EINVAL';

const EXPLANATIONS: Record<VolumeErrorCode, string> = {
  ENOENT: 'No such file or directory',
  EEXIST: 'File exists',
  ENOTDIR: 'Not a directory',
  EISDIR: 'Is a directory',
  ENOTEMPTY: 'Directory not empty',
  ELOOP: 'Too many levels of symbolic links',
  EINVAL: 'Invalid argument',
};

/** A file operation that failed, with the code that POSIX gives it. */
export class VolumeError extends Error {
  override readonly name = 'VolumeError';

  constructor(
    readonly code: VolumeErrorCode | (string & {}),
    readonly path: string,
    /** The code in words, as git quotes it from the system. */
    readonly reason: string = EXPLANATIONS[code as VolumeErrorCode],
  ) {
    super(`${code}: ${reason}: '${path}'`);
  }
}
