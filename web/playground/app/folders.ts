import type { Git } from '../../client/index.ts';
import { FolderLink } from '../desk/folder-link.ts';

const DATABASE = 'switchyard-app-folders';
const HANDLES = 'handles';

type Picker = (options: { mode: 'readwrite' }) => Promise<FileSystemDirectoryHandle>;

/** The browser's way to ask for a folder that the page may write to. Only Chromium's browsers have one. */
export function folderPicker(): Picker | undefined {
  return (globalThis as { showDirectoryPicker?: Picker }).showDirectoryPicker?.bind(globalThis);
}

/** The folders on disk that repositories are kept in step with, by the repository's name. */
export class Folders {
  private readonly links = new Map<string, FolderLink>();

  constructor(private readonly git: Git) {}

  async linkOf(name: string): Promise<FolderLink | undefined> {
    const handle = await this.handleOf(name);
    if (handle && !this.links.has(name)) this.links.set(name, new FolderLink(this.git, `/${name}`, handle));
    return handle && this.links.get(name);
  }

  /** The repository that already has this folder. Two must not share one. */
  async nameOf(folder: FileSystemDirectoryHandle, names: readonly string[]): Promise<string | undefined> {
    for (const name of names) {
      if (await (await this.handleOf(name))?.isSameEntry(folder)) return name;
    }
    return undefined;
  }

  async add(name: string, folder: FileSystemDirectoryHandle): Promise<FolderLink> {
    await withHandles('readwrite', (handles) => handles.put(folder, name));
    const link = new FolderLink(this.git, `/${name}`, folder);
    this.links.set(name, link);
    return link;
  }

  /** The folder keeps its files, and hears of no later change. */
  async forget(name: string): Promise<void> {
    const link = await this.linkOf(name);
    if (link === undefined) return;
    await link.cut();
    await withHandles('readwrite', (handles) => handles.delete(name));
    this.links.delete(name);
  }

  private async handleOf(name: string): Promise<FileSystemDirectoryHandle | undefined> {
    if (folderPicker() === undefined) return undefined;
    return withHandles<FileSystemDirectoryHandle | undefined>('readonly', (handles) => handles.get(name));
  }
}

/** Only IndexedDB can hold a handle. */
function withHandles<T>(
  mode: IDBTransactionMode,
  use: (handles: IDBObjectStore) => IDBRequest<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(HANDLES);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(HANDLES, mode);
      const request = use(transaction.objectStore(HANDLES));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      // It closes once the transaction has ended.
      opening.result.close();
    };
  });
}
