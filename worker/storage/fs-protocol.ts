import type { PromisedFile } from './volume.ts';

/**
 * The calls of `git.fs`, as they cross to the worker. A relative path starts at `/`.
 * Options are checked, text is encoded and decoded, and `cp`'s `filter` is applied, by the caller.
 */
export type FsCall = { readonly path: string } & (
  | { readonly method: 'readlink' | 'realpath' | 'du' | 'unlink' }
  | ({ readonly method: 'readFile' } & ReadOptions)
  /** Without `download`, a promised file has the size 0. It is true unless set. */
  | { readonly method: 'stat' | 'lstat'; readonly download?: boolean; readonly ino?: number }
  | { readonly method: 'access'; readonly toExecute: boolean }
  | ({ readonly method: 'readdir' } & ListOptions)
  | ({ readonly method: 'writeFile' } & WriteOptions)
  | { readonly method: 'mkdir'; readonly mode?: number; readonly recursive?: boolean }
  | { readonly method: 'rm' | 'rmdir'; readonly recursive?: boolean; readonly force?: boolean }
  | { readonly method: 'rename'; readonly to: string }
  | { readonly method: 'symlink'; readonly target: string }
  | { readonly method: 'chmod'; readonly mode: number }
  | { readonly method: 'chown'; readonly uid: number; readonly gid: number }
  | { readonly method: 'utimes' | 'lutimes'; readonly atimeMs: number; readonly mtimeMs: number }
  | { readonly method: 'copyFile'; readonly to: string; readonly exclusive: boolean }
  | ({ readonly method: 'cp'; readonly to: string } & CopyOptions)
);

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

export interface ReadOptions {
  readonly range?: ByteRange;
  /** The file that was opened. If the path leads to another, the call fails with `ESTALE`. */
  readonly ino?: number;
}

export interface ListOptions {
  readonly recursive?: boolean;
  /** Names that are left out at any depth, with all below them. */
  readonly skip?: readonly string[];
  /** What to tell beside each path. With neither, the result is the paths alone. */
  readonly details?: 'type' | 'stat';
}

export interface WriteOptions {
  /** The store keeps these bytes, so they must be the caller's own copy. */
  readonly data: Uint8Array;
  readonly mode?: number;
  /** Keeps the old bytes, and writes after them or over their start. Only with `start` must the file be there. */
  readonly at?: 'end' | 'start';
  /** Fails if anything is at the path. */
  readonly exclusive?: boolean;
}

export interface CopyOptions {
  readonly recursive?: boolean;
  /** True unless set. */
  readonly force?: boolean;
  readonly errorOnExist?: boolean;
  readonly dereference?: boolean;
  readonly preserveTimestamps?: boolean;
  /** True unless set. If not, a copied symlink gets its target's absolute path. */
  readonly verbatimSymlinks?: boolean;
}

export type FileType = 'file' | 'dir' | 'symlink';

/** What LightningFS makes its `Stat` from. */
export interface FsStat {
  readonly type: FileType;
  /** The bits of the type and of the permissions. */
  readonly mode: number;
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly atimeMs: number;
  readonly ctimeMs: number;
  readonly uid: number;
  readonly gid: number;
}

export interface FsEntry {
  /** From the directory that was listed. */
  readonly path: string;
  readonly type: FileType;
  readonly stat?: FsStat;
}

/**
 * Bytes from `readFile`, a listing from `readdir`, a path from `readlink`, `realpath` and `mkdir`, a size from `du`,
 * else a stat or nothing. Bytes may be shared with a cache or with other files.
 */
export type FsValue = Uint8Array | string[] | FsEntry[] | string | number | FsStat | undefined;

export type FsResult =
  | { readonly ok: true; readonly value: FsValue }
  /** `code` is Node's, such as `ENOENT`, and `message` starts with it. */
  | {
      readonly ok: false;
      readonly code: string;
      readonly message: string;
      readonly path: string;
      readonly postponed?: PostponedRead;
    };

/** A call that needs the bytes or the size of a promised file. The caller has it finished once that is downloaded. */
export interface PostponedRead {
  readonly path: string;
  readonly file: PromisedFile;
  readonly call: FsCall;
  /** For `stat` and `lstat`, the result but for its size. */
  readonly stat: FsStat | undefined;
}
