import type { PromisedFile } from './volume.ts';

/**
 * The calls of a LightningFS backend, as they cross to the worker. A relative path starts at `/`.
 * Text is encoded and decoded, and `cp`'s `filter` is applied, by the caller.
 */
export type FsCall =
  | { readonly method: 'readFile' | 'readdir' | 'readlink' | 'du'; readonly path: string }
  /** Without `download`, a promised file has the size 0. It is true unless set. */
  | { readonly method: 'stat' | 'lstat'; readonly path: string; readonly download?: boolean }
  | { readonly method: 'unlink' | 'rmdir'; readonly path: string }
  /** The store keeps `data`, so it must be the caller's own copy. */
  | { readonly method: 'writeFile'; readonly path: string; readonly data: Uint8Array; readonly mode?: number }
  | { readonly method: 'mkdir'; readonly path: string; readonly mode?: number; readonly recursive?: boolean }
  | { readonly method: 'rename'; readonly path: string; readonly to: string }
  | { readonly method: 'symlink'; readonly path: string; readonly target: string }
  | { readonly method: 'chmod'; readonly path: string; readonly mode: number }
  | { readonly method: 'chown'; readonly path: string; readonly uid: number; readonly gid: number }
  | {
      readonly method: 'utimes' | 'lutimes';
      readonly path: string;
      readonly atimeMs: number;
      readonly mtimeMs: number;
    }
  | ({ readonly method: 'cp'; readonly path: string; readonly to: string } & CopyOptions);

export interface CopyOptions {
  readonly recursive?: boolean;
  /** True unless set. */
  readonly force?: boolean;
  readonly errorOnExist?: boolean;
  readonly dereference?: boolean;
}

/** What LightningFS makes its `Stat` from. */
export interface FsStat {
  readonly type: 'file' | 'dir' | 'symlink';
  readonly mode: number;
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly atimeMs: number;
  readonly ctimeMs: number;
  readonly uid: number;
  readonly gid: number;
}

/**
 * Bytes from `readFile`, names from `readdir`, a target from `readlink`, a size from `du`, else a stat or
 * nothing. Bytes may be shared with a cache or with other files.
 */
export type FsValue = Uint8Array | string[] | string | number | FsStat | undefined;

export type FsResult =
  | { readonly ok: true; readonly value: FsValue }
  /** `code` is POSIX's, such as `ENOENT`, and `message` starts with it. */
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
  /** The result but for its size. Undefined if the bytes are wanted. */
  readonly stat: FsStat | undefined;
}
