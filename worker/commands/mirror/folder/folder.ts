/** The host's side of a mirror. Paths are from its top, which is the empty string. Calls throw what the host throws. */
export interface Folder {
  /** Finds out what the folder can hold. It may write at `temporary`, and leaves nothing there. */
  probe(temporary: string): Promise<Abilities>;
  list(directory: string): Promise<string[]>;
  /** What is at a path, not following a final symlink. Undefined if nothing is. */
  look(path: string): Promise<FolderEntry | undefined>;
  /** A file's bytes, or a symlink's target. */
  read(path: string, entry: FolderEntry): Promise<Uint8Array>;
  /** Puts a whole file in place at once. False if `mayReplace` said no, which leaves the path as it was. */
  write(path: string, file: NewFile): Promise<boolean>;
  /** Makes a file only if there is none, as git takes a lock. False if there is one. */
  createLock(path: string, bytes: Uint8Array, temporary: string): Promise<boolean>;
  makeDirectory(path: string): Promise<void>;
  /** Removes a file, a symlink or an empty directory. */
  remove(path: string, type: FolderEntry['type']): Promise<void>;
  /** Tells of changed paths until the returned function is called. Absent where the platform has no such events. */
  observe?(listener: (paths: readonly string[]) => void): () => void;
}

export interface Abilities {
  readonly modes: boolean;
  readonly symlinks: boolean;
}

export interface FolderEntry {
  readonly type: 'file' | 'directory' | 'symlink' | 'other';
  /** The permission bits, and the size. Each is undefined if the host does not tell. */
  readonly mode?: number | undefined;
  readonly size?: number | undefined;
  readonly mtimeMs?: number | undefined;
  /** Changes with the file, as far as the host's clock can tell two writes apart. Undefined without times. */
  readonly stamp?: string | undefined;
}

export interface NewFile {
  readonly type: 'file' | 'symlink';
  readonly bytes: Uint8Array;
  /** Undefined leaves the mode to the host. */
  readonly mode: number | undefined;
  /** A free path in the same directory. */
  readonly temporary: string;
  /** Asked at the last moment, when the bytes are ready to take the path. */
  mayReplace(): Promise<boolean>;
}
