import { basename, dirname, joinPath } from '../../../primitives/path.ts';
import { faultOf, unlessAbsent } from './faults.ts';
import type { Abilities, Folder, FolderEntry, NewFile } from './folder.ts';

// TypeScript's types lack these, which not every browser has.
type GuardedHandle = FileSystemDirectoryHandle & {
  queryPermission?(wanted: { mode: string }): Promise<string>;
};
type MovableHandle = FileSystemFileHandle & { move?(name: string): Promise<void> };
type Observer = new (listener: (records: { relativePathComponents: string[] }[]) => void) => {
  observe(handle: FileSystemHandle, options: { recursive: boolean }): Promise<void>;
  disconnect(): void;
};

/** A folder behind a `FileSystemDirectoryHandle`. It shows neither modes nor symlinks. */
export class HandleFolder implements Folder {
  private readonly directories = new Map<string, FileSystemDirectoryHandle>();
  /** The handles that a listing gave. Each serves one look, which saves asking for it by name. */
  private readonly listed = new Map<string, FileSystemHandle>();
  private canMove = true;

  constructor(private readonly top: GuardedHandle) {}

  async probe(): Promise<Abilities> {
    return { modes: false, symlinks: false };
  }

  async list(directory: string): Promise<string[]> {
    // Each sync starts at the top, and trusts no handle of an earlier one.
    if (directory === '') {
      this.directories.clear();
      this.listed.clear();
      const permission = (await this.top.queryPermission?.({ mode: 'readwrite' })) ?? 'granted';
      if (permission !== 'granted') throw new DOMException(`its state is '${permission}'`, 'NotAllowedError');
    }
    const names: string[] = [];
    for await (const [name, handle] of (await this.directory(directory)).entries()) {
      names.push(name);
      this.listed.set(joinPath(directory, name), handle);
    }
    return names;
  }

  async look(path: string): Promise<FolderEntry | undefined> {
    const listed = this.listed.get(path);
    this.listed.delete(path);
    if (listed?.kind === 'directory') {
      this.directories.set(path, listed as FileSystemDirectoryHandle);
      return { type: 'directory' };
    }
    try {
      const handle = (listed as FileSystemFileHandle | undefined) ?? (await this.file(path));
      const { size, lastModified } = await handle.getFile();
      return { type: 'file', size, mtimeMs: lastModified, stamp: `${size} ${lastModified}` };
    } catch (error) {
      return faultOf(error) === 'exists' ? { type: 'directory' } : unlessAbsent(error);
    }
  }

  async read(path: string): Promise<Uint8Array> {
    const file = await (await this.file(path)).getFile();
    return new Uint8Array(await file.arrayBuffer());
  }

  async write(path: string, file: NewFile): Promise<boolean> {
    const existing = await this.file(path).catch(unlessAbsent);
    // Writing in place keeps a file's mode. But among refs, git would take the browser's swap file for one.
    const goesAside = this.canMove && (!existing || /(^|\.git\/(.+\/)?)refs\//.test(path));
    const moved = goesAside ? await this.createAside(path, file) : undefined;
    if (moved !== undefined) return moved;
    if (existing) return fill(existing, file.bytes, file.mayReplace);
    const isWritten = await this.createInPlace(path, file);
    // The name was good, so it is moving that this browser cannot do.
    if (isWritten) this.canMove = false;
    return isWritten;
  }

  createLock(path: string, bytes: Uint8Array, temporary: string): Promise<boolean> {
    const mayReplace = async (): Promise<boolean> => !(await this.file(path).catch(unlessAbsent));
    return this.write(path, { type: 'file', bytes, mode: undefined, temporary, mayReplace });
  }

  async makeDirectory(path: string): Promise<void> {
    const parent = await this.directory(dirname(path));
    this.directories.set(path, await parent.getDirectoryHandle(basename(path), { create: true }));
  }

  async remove(path: string): Promise<void> {
    await (await this.directory(dirname(path))).removeEntry(basename(path));
    this.directories.delete(path);
    this.listed.delete(path);
  }

  observe(listener: (paths: readonly string[]) => void): () => void {
    const { FileSystemObserver } = globalThis as { FileSystemObserver?: Observer };
    if (FileSystemObserver === undefined) return () => undefined;
    const observer = new FileSystemObserver((records) =>
      listener(records.map((record) => record.relativePathComponents.join('/'))),
    );
    // Events only make changes come in sooner, and the next sync reports what is wrong with the folder.
    observer.observe(this.top, { recursive: true }).catch(() => undefined);
    return () => observer.disconnect();
  }

  /** A new file is empty until its stream closes, so it gets its name last. Undefined if the browser cannot move it. */
  private async createAside(path: string, file: NewFile): Promise<boolean | undefined> {
    const handle: MovableHandle = await this.file(file.temporary, { create: true });
    try {
      await fill(handle, file.bytes, async () => true);
      if (!(await file.mayReplace())) return false;
      return await handle.move?.(basename(path)).then(
        () => true,
        () => undefined,
      );
    } finally {
      await this.remove(file.temporary).catch(() => undefined);
    }
  }

  private async createInPlace(path: string, { bytes, mayReplace }: NewFile): Promise<boolean> {
    if (!(await mayReplace())) return false;
    const handle = await this.file(path, { create: true });
    const isEmpty = async (): Promise<boolean> => (await handle.getFile()).size === 0;
    try {
      return await fill(handle, bytes, isEmpty);
    } catch (error) {
      if (await isEmpty()) await this.remove(path);
      throw error;
    }
  }

  private async file(path: string, options?: FileSystemGetFileOptions): Promise<FileSystemFileHandle> {
    return (await this.directory(dirname(path))).getFileHandle(basename(path), options);
  }

  private async directory(path: string): Promise<FileSystemDirectoryHandle> {
    if (path === '') return this.top;
    const known = this.directories.get(path);
    if (known) return known;
    const handle = await (await this.directory(dirname(path))).getDirectoryHandle(basename(path));
    this.directories.set(path, handle);
    return handle;
  }
}

/** The browser collects the bytes in a file of its own, and swaps that in when the stream closes. */
async function fill(
  handle: FileSystemFileHandle,
  bytes: Uint8Array,
  mayReplace: () => Promise<boolean>,
): Promise<boolean> {
  const stream = await handle.createWritable();
  try {
    await stream.write(bytes as Uint8Array<ArrayBuffer>);
    if (!(await mayReplace())) return false;
    await stream.close();
    return true;
  } finally {
    // This does nothing to a stream that has closed.
    await stream.abort().catch(() => undefined);
  }
}
