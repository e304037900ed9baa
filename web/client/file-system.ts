/** A store holds files, directories and symlinks, so the last four are always false. */
export interface FileKind {
  readonly type: 'file' | 'dir' | 'symlink';
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
  isBlockDevice(): boolean;
  isCharacterDevice(): boolean;
  isFIFO(): boolean;
  isSocket(): boolean;
}

/** What `stat` and `lstat` give: Node's `Stats`. */
export interface FileStats extends FileKind {
  /** The bits of the type and of the permissions, such as `0o100644`. */
  readonly mode: number;
  /** 0 for a directory. */
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly atimeMs: number;
  readonly ctimeMs: number;
  /** The same as `ctimeMs`. */
  readonly birthtimeMs: number;
  readonly mtime: Date;
  readonly atime: Date;
  readonly ctime: Date;
  readonly birthtime: Date;
  readonly uid: number;
  readonly gid: number;
  readonly dev: number;
  readonly rdev: number;
  readonly nlink: number;
  readonly blksize: number;
  readonly blocks: number;
}

/** What `readdir` gives with `withFileTypes`: Node's `Dirent`. */
export interface DirectoryEntry extends FileKind {
  readonly name: string;
  /** The directory that it is in. */
  readonly parentPath: string;
  /** Node's older name for `parentPath`. */
  readonly path: string;
}

/** What `readTree` gives for each file, symlink and directory. */
export interface PathStats {
  /** From the directory that was listed. */
  readonly path: string;
  /** As `lstat` gives them. A lazy clone's file has the size 0 until it is downloaded. */
  readonly stats: FileStats;
}

export interface ReadOptions {
  readonly flag?: 'r' | 'r+' | 'rs' | 'rs+';
  /** Refuses the call if it has fired already. */
  readonly signal?: AbortSignal;
}

export interface WriteOptions {
  readonly encoding?: FileEncoding | null;
  /** The permissions of a new file, or of one that is replaced. */
  readonly mode?: number | string;
  /** `w` replaces, `a` appends, and `r+` writes over the start. With `x`, the file must not exist. */
  readonly flag?: 'w' | 'w+' | 'wx' | 'wx+' | 'a' | 'a+' | 'ax' | 'ax+' | 'as' | 'as+' | 'r+' | 'rs+';
  /** Every write is flushed, with or without it. */
  readonly flush?: boolean;
  /** Refuses the call if it has fired already. */
  readonly signal?: AbortSignal;
}

export type Utf8 = 'utf8' | 'utf-8';
export type FileEncoding = Utf8 | 'base64' | 'base64url' | 'hex' | 'latin1' | 'binary' | 'ascii';
export type Bytes = Uint8Array<ArrayBuffer>;
export type FileData = string | Uint8Array | ArrayBufferView | ArrayBuffer;
export type AsText = Utf8 | { readonly encoding?: Utf8 };
export type AsBytes = 'buffer' | { readonly encoding: 'buffer' };
export type ReadBytesOptions = (ReadOptions & { readonly encoding?: undefined | null }) | null;
export type ListNamesOptions = Utf8 | (ListOptions & { readonly withFileTypes?: false });
export type ListEntriesOptions = ListOptions & { readonly withFileTypes: true };

export type TextEncoding = FileEncoding | (ReadOptions & { readonly encoding: FileEncoding });
export type WriteFileOptions = FileEncoding | WriteOptions;
/** A Date, or seconds since 1970. */
export type FileTime = Date | number | string;
/** The error has Node's `code`, such as `ENOENT`. If the store itself failed, it is a `GitError`. */
export type FileCallback<T = void> = (error: (Error & { code?: string }) | null, value: T) => void;

export interface MakeDirectoryOptions {
  readonly mode?: number | string;
  /** Makes the directories above it too, and accepts one that is there. */
  readonly recursive?: boolean;
}

export interface StatOptions {
  /** Whether a lazy clone's file is downloaded to learn its size. True unless set. If not, its size is 0 until it is here. */
  readonly download?: boolean;
  readonly bigint?: false;
}

export interface ListOptions {
  readonly encoding?: Utf8 | null;
  /** Lists all that is below, without following symlinks. */
  readonly recursive?: boolean;
}

export interface ReadTreeOptions {
  /** Names to leave out at any depth, with all below them, such as `.git` and `node_modules`. */
  readonly skip?: readonly string[];
}

export interface RemoveOptions {
  /** Removes a directory with all that is in it. */
  readonly recursive?: boolean;
  /** Accepts a path that is not there. */
  readonly force?: boolean;
  /** No file is ever busy, so no retry is needed. */
  readonly maxRetries?: number;
  readonly retryDelay?: number;
}

export interface CopyOptions {
  readonly recursive?: boolean;
  /** Whether to overwrite. True unless set. */
  readonly force?: boolean;
  readonly errorOnExist?: boolean;
  readonly dereference?: boolean;
  readonly preserveTimestamps?: boolean;
  /** True unless set. If false, a copied symlink gets the absolute path of its target. */
  readonly verbatimSymlinks?: boolean;
  /** Leaves out a file or directory by giving false. */
  readonly filter?: (from: string, to: string) => boolean | Promise<boolean>;
}

export interface ReadRangeOptions {
  /** Where in the buffer the bytes go. */
  readonly offset?: number | null;
  /** By default, as many as fit. */
  readonly length?: number | null;
  /** Where in the file they start. By default, where the last read without a position ended. */
  readonly position?: number | null;
}

export interface RangeRead<T> {
  readonly bytesRead: number;
  readonly buffer: T;
}

/** The reading half of Node's `FileHandle`. Once the file is moved or removed, its calls fail with `ESTALE`. */
export interface OpenFile {
  read<T extends ArrayBufferView>(
    buffer: T,
    offset?: number | null,
    length?: number | null,
    position?: number | null,
  ): Promise<RangeRead<T>>;
  read<T extends ArrayBufferView>(buffer: T, options: ReadRangeOptions): Promise<RangeRead<T>>;
  read<T extends ArrayBufferView = Bytes>(
    options?: ReadRangeOptions & { readonly buffer?: T },
  ): Promise<RangeRead<T>>;
  /** The rest of the file. */
  readFile(options: FileEncoding | { readonly encoding: FileEncoding }): Promise<string>;
  readFile(): Promise<Bytes>;
  stat(): Promise<FileStats>;
  close(): Promise<void>;
}

/** Node's values for `access`, `copyFile` and a mode's type bits. */
export type FileConstants = Readonly<
  Record<
    | `${'F' | 'R' | 'W' | 'X'}_OK`
    | `COPYFILE_${'EXCL' | 'FICLONE' | 'FICLONE_FORCE'}`
    | `S_IF${'MT' | 'DIR' | 'REG' | 'LNK'}`,
    number
  >
>;

/** The calls of `node:fs/promises`, and a few more. A write is stored by the time it resolves. */
export interface FileSystemPromises {
  /* eslint-disable @typescript-eslint/unified-signatures -- An overload with the path alone lets `paths.map(stat)` compile. */
  readonly constants: FileConstants;
  readFile(path: string, options: TextEncoding): Promise<string>;
  readFile(path: string, options?: ReadBytesOptions): Promise<Bytes>;
  /** Opens a file to read parts of it. */
  open(path: string, flag?: 'r' | 'rs'): Promise<OpenFile>;
  writeFile(path: string, data: FileData, options?: WriteFileOptions): Promise<void>;
  appendFile(path: string, data: FileData, options?: WriteFileOptions): Promise<void>;
  unlink(path: string): Promise<void>;
  rm(path: string, options?: RemoveOptions): Promise<void>;
  readdir(path: string, options: ListEntriesOptions): Promise<DirectoryEntry[]>;
  readdir(path: string, options: ListNamesOptions | undefined): Promise<string[]>;
  readdir(path: string): Promise<string[]>;
  /** All that is below a directory at one moment. Names are sorted, and a directory's contents come right after it. */
  readTree(path: string, options?: ReadTreeOptions): Promise<PathStats[]>;
  mkdir(path: string, options?: MakeDirectoryOptions | number): Promise<void>;
  rmdir(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  copyFile(from: string, to: string, mode?: number): Promise<void>;
  cp(from: string, to: string, options?: CopyOptions): Promise<void>;
  access(path: string, mode?: number): Promise<void>;
  stat(path: string, options: StatOptions | undefined): Promise<FileStats>;
  stat(path: string): Promise<FileStats>;
  lstat(path: string, options: StatOptions | undefined): Promise<FileStats>;
  lstat(path: string): Promise<FileStats>;
  symlink(target: string, path: string, type?: 'file' | 'dir' | 'junction' | null): Promise<void>;
  readlink(path: string, options: AsBytes): Promise<Bytes>;
  readlink(path: string, options: AsText | undefined): Promise<string>;
  readlink(path: string): Promise<string>;
  realpath(path: string, options: AsBytes): Promise<Bytes>;
  realpath(path: string, options?: AsText): Promise<string>;
  chmod(path: string, mode: number | string): Promise<void>;
  chown(path: string, uid: number, gid: number): Promise<void>;
  utimes(path: string, atime: FileTime, mtime: FileTime): Promise<void>;
  lutimes(path: string, atime: FileTime, mtime: FileTime): Promise<void>;
  /** The bytes in a file, or in all files below a directory. */
  du(path: string): Promise<number>;
  /** Resolves when the calls made so far have ended. */
  flush(): Promise<void>;
  /* eslint-enable @typescript-eslint/unified-signatures */
}

/** A LightningFS instance on the files that git works with. Paths start at `/`. */
export interface FileSystem {
  readonly promises: FileSystemPromises;
  readonly constants: FileConstants;
  readFile(path: string, options: TextEncoding, callback: FileCallback<string>): void;
  readFile(path: string, callback: FileCallback<Bytes>): void;
  writeFile(path: string, data: FileData, callback: FileCallback): void;
  writeFile(path: string, data: FileData, options: WriteFileOptions, callback: FileCallback): void;
  appendFile(path: string, data: FileData, callback: FileCallback): void;
  appendFile(path: string, data: FileData, options: WriteFileOptions, callback: FileCallback): void;
  unlink(path: string, callback: FileCallback): void;
  rm(path: string, callback: FileCallback): void;
  rm(path: string, options: RemoveOptions, callback: FileCallback): void;
  readdir(path: string, callback: FileCallback<string[]>): void;
  readdir(path: string, options: ListEntriesOptions, callback: FileCallback<DirectoryEntry[]>): void;
  readdir(path: string, options: ListNamesOptions, callback: FileCallback<string[]>): void;
  readTree(path: string, callback: FileCallback<PathStats[]>): void;
  readTree(path: string, options: ReadTreeOptions, callback: FileCallback<PathStats[]>): void;
  mkdir(path: string, callback: FileCallback): void;
  mkdir(path: string, options: MakeDirectoryOptions | number, callback: FileCallback): void;
  rmdir(path: string, callback: FileCallback): void;
  rename(from: string, to: string, callback: FileCallback): void;
  copyFile(from: string, to: string, callback: FileCallback): void;
  copyFile(from: string, to: string, mode: number, callback: FileCallback): void;
  cp(from: string, to: string, callback: FileCallback): void;
  cp(from: string, to: string, options: CopyOptions, callback: FileCallback): void;
  access(path: string, callback: FileCallback): void;
  access(path: string, mode: number, callback: FileCallback): void;
  stat(path: string, callback: FileCallback<FileStats>): void;
  lstat(path: string, callback: FileCallback<FileStats>): void;
  symlink(target: string, path: string, callback: FileCallback): void;
  readlink(path: string, callback: FileCallback<string>): void;
  realpath(path: string, callback: FileCallback<string>): void;
  chmod(path: string, mode: number | string, callback: FileCallback): void;
  chown(path: string, uid: number, gid: number, callback: FileCallback): void;
  utimes(path: string, atime: FileTime, mtime: FileTime, callback: FileCallback): void;
  lutimes(path: string, atime: FileTime, mtime: FileTime, callback: FileCallback): void;
  du(path: string, callback: FileCallback<number>): void;
  flush(callback: FileCallback): void;
}
