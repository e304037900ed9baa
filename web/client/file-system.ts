/** What `stat` and `lstat` give. */
export interface FileStats {
  readonly type: 'file' | 'dir' | 'symlink';
  readonly mode: number;
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly atimeMs: number;
  readonly ctimeMs: number;
  readonly uid: number;
  readonly gid: number;
  readonly dev: number;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

export type TextEncoding = 'utf8' | { readonly encoding: 'utf8' };
export type WriteFileOptions = 'utf8' | { readonly encoding?: 'utf8'; readonly mode?: number };
/** A Date, or seconds since 1970. */
export type FileTime = Date | number | string;
/** The error has a POSIX `code`, such as `ENOENT`. If the store itself failed, it is a `GitError`. */
export type FileCallback<T = void> = (error: (Error & { code?: string }) | null, value: T) => void;

export interface MakeDirectoryOptions {
  readonly mode?: number;
  /** Makes the directories above it too, and accepts one that is there. */
  readonly recursive?: boolean;
}

export interface StatOptions {
  /** Whether a lazy clone's file is downloaded to learn its size. True unless set. If not, its size is 0 until it is here. */
  readonly download?: boolean;
}

export interface CopyOptions {
  readonly recursive?: boolean;
  /** Whether to overwrite. True unless set. */
  readonly force?: boolean;
  readonly errorOnExist?: boolean;
  readonly dereference?: boolean;
  /** Leaves out a file or directory by giving false. */
  readonly filter?: (from: string, to: string) => boolean | Promise<boolean>;
}

/** LightningFS's promise API. A write is stored by the time it resolves. */
export interface FileSystemPromises {
  readFile(path: string, options: TextEncoding): Promise<string>;
  readFile(path: string, options?: { readonly encoding?: undefined }): Promise<Uint8Array<ArrayBuffer>>;
  writeFile(path: string, data: string | Uint8Array, options?: WriteFileOptions): Promise<void>;
  unlink(path: string): Promise<void>;
  readdir(path: string): Promise<string[]>;
  mkdir(path: string, options?: MakeDirectoryOptions): Promise<void>;
  rmdir(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  cp(from: string, to: string, options?: CopyOptions): Promise<void>;
  stat(path: string, options?: StatOptions): Promise<FileStats>;
  lstat(path: string, options?: StatOptions): Promise<FileStats>;
  symlink(target: string, path: string): Promise<void>;
  readlink(path: string): Promise<string>;
  chmod(path: string, mode: number): Promise<void>;
  chown(path: string, uid: number, gid: number): Promise<void>;
  utimes(path: string, atime: FileTime, mtime: FileTime): Promise<void>;
  lutimes(path: string, atime: FileTime, mtime: FileTime): Promise<void>;
  /** The bytes in a file, or in all files below a directory. A lazy clone's files count once they are here. */
  du(path: string): Promise<number>;
  /** Resolves when the calls made so far have ended. */
  flush(): Promise<void>;
}

/** A LightningFS instance on the files that git works with. Paths start at `/`. */
export interface FileSystem {
  readonly promises: FileSystemPromises;
  readFile(path: string, options: TextEncoding, callback: FileCallback<string>): void;
  readFile(path: string, callback: FileCallback<Uint8Array<ArrayBuffer>>): void;
  writeFile(path: string, data: string | Uint8Array, callback: FileCallback): void;
  writeFile(path: string, data: string | Uint8Array, options: WriteFileOptions, callback: FileCallback): void;
  unlink(path: string, callback: FileCallback): void;
  readdir(path: string, callback: FileCallback<string[]>): void;
  mkdir(path: string, callback: FileCallback): void;
  mkdir(path: string, options: MakeDirectoryOptions, callback: FileCallback): void;
  rmdir(path: string, callback: FileCallback): void;
  rename(from: string, to: string, callback: FileCallback): void;
  cp(from: string, to: string, callback: FileCallback): void;
  cp(from: string, to: string, options: CopyOptions, callback: FileCallback): void;
  stat(path: string, callback: FileCallback<FileStats>): void;
  lstat(path: string, callback: FileCallback<FileStats>): void;
  symlink(target: string, path: string, callback: FileCallback): void;
  readlink(path: string, callback: FileCallback<string>): void;
  chmod(path: string, mode: number, callback: FileCallback): void;
  chown(path: string, uid: number, gid: number, callback: FileCallback): void;
  utimes(path: string, atime: FileTime, mtime: FileTime, callback: FileCallback): void;
  lutimes(path: string, atime: FileTime, mtime: FileTime, callback: FileCallback): void;
  du(path: string, callback: FileCallback<number>): void;
  flush(callback: FileCallback): void;
}
