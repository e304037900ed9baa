import { fatal } from '../../primitives/errors.ts';
import { limitExceeded, LIMITS } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import type { Entry } from './entry.ts';

/** A file that a person chose or dropped, and its path in their folder. */
export interface FolderFile {
  readonly path: string;
  readonly file: Blob;
}

/** How many files are read side by side. */
const AT_ONCE = 32;

/** Reads a folder, given as a handle or as its files. A browser tells neither modes nor symlinks. */
export async function readFolder(
  source: FileSystemDirectoryHandle | readonly FolderFile[],
  signal: AbortSignal | undefined,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const files: FolderFile[] = [];
  let total = 0;
  const add = (found: FolderFile): void => {
    total += found.file.size;
    if (total > LIMITS.importBytes) throw limitExceeded("the folder's size in bytes", LIMITS.importBytes);
    if (files.push(found) > LIMITS.entries) throw limitExceeded('the number of files', LIMITS.entries);
  };
  const visit = async (directory: FileSystemDirectoryHandle, above: string): Promise<void> => {
    for (const [name, handle] of await readable(above, () => childrenOf(directory))) {
      signal?.throwIfAborted();
      const path = joinPath(above, name);
      if (handle.kind === 'file') {
        add({ path, file: await readable(path, () => handle.getFile()) });
      } else {
        entries.push({ type: 'directory', path });
        await visit(handle, path);
      }
    }
  };
  if ('kind' in source) await visit(source, '');
  else source.forEach(add);

  for (let at = 0; at < files.length; at += AT_ONCE) {
    signal?.throwIfAborted();
    entries.push(...(await Promise.all(files.slice(at, at + AT_ONCE).map(readEntry))));
  }
  return entries;
}

/** The bytes of a file on the user's disk, which may have gone since it was chosen. */
export async function readBlob(name: string, blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await readable(name, () => blob.arrayBuffer()));
}

async function readEntry({ path, file }: FolderFile): Promise<Entry> {
  const mtimeMs = file instanceof File ? file.lastModified : undefined;
  return { type: 'file', path, bytes: await readBlob(path, file), mtimeMs };
}

type Child = [name: string, handle: FileSystemDirectoryHandle | FileSystemFileHandle];

async function childrenOf(directory: FileSystemDirectoryHandle): Promise<Child[]> {
  const children: Child[] = [];
  for await (const child of directory.entries()) children.push(child);
  return children;
}

async function readable<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw fatal('file-system', `cannot read '${path || '.'}': ${reason}`, { paths: [path], cause });
  }
}
