import { GitError } from '../primitives/errors.ts';
import { mapLists } from './changed-paths.ts';
import { IndexedDbDatabase } from './indexeddb-database.ts';
import { storageFailure, storageUnavailable, whenOpen } from './indexeddb.ts';
import type { ChangedPaths, Store } from './store.ts';
import { TreeStore, type Sharing } from './tree-store.ts';
import type { BlobReader } from './volume.ts';
import { WebLock } from './web-lock.ts';

/** On the channel, beside the news of changed paths. */
const SHORT_OF_ROOM = 0;
/** How long no call must have come before the store tidies up. */
const IDLE_MS = 250;

/** Opens the store of this name, which is made if it is new. The usual `Database` works only in a worker. */
export async function openIndexedDbStore(
  name: string,
  blobs: BlobReader,
  Database = IndexedDbDatabase,
): Promise<Store> {
  requireFeatures();
  const database = new Database(qualified(name));
  const store = new TreeStore(database, new Tabs(qualified(name), database), blobs);
  try {
    await store.open();
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Deletes a store for good, once the running transaction has ended. Instances that have it open are told. */
export async function deleteIndexedDbStore(name: string): Promise<void> {
  requireFeatures();
  const lock = new WebLock(qualified(name));
  await enter(lock, undefined);
  try {
    await whenOpen(indexedDB.deleteDatabase(qualified(name)));
  } catch (error) {
    throw storageFailure(error);
  } finally {
    lock.drop();
  }
}

/** The name of the database, the lock and the channel. It leaves the plain name to LightningFS. */
function qualified(name: string): string {
  return `switchyard:${name}`;
}

function claimOn(name: string): string {
  return `switchyard-claim:${name}`;
}

export function requireFeatures(): void {
  if (typeof indexedDB === 'undefined') throw storageUnavailable('IndexedDB');
  if (!('locks' in navigator) || !navigator.locks) throw storageUnavailable('The Web Locks API');
}

async function enter(lock: WebLock, signal: AbortSignal | undefined): Promise<boolean> {
  try {
    return await lock.enter(signal);
  } catch (error) {
    throw error instanceof GitError ? error : storageUnavailable('The Web Locks API', error);
  }
}

/** Takes turns with, and sends news to, every other instance of this origin that has the store open. */
class Tabs implements Sharing {
  private readonly lock: WebLock;
  private readonly channel: BroadcastChannel;
  private chore: (() => void) | undefined;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;
  /** The names that `whenUnclaimed` has been asked about. */
  private readonly awaited = new Set<string>();
  private readonly closed = new AbortController();

  constructor(
    name: string,
    private readonly database: IndexedDbDatabase,
  ) {
    this.lock = new WebLock(name);
    this.channel = new BroadcastChannel(name);
    database.announceShortage = () => this.channel.postMessage(SHORT_OF_ROOM);
  }

  async enter(signal: AbortSignal | undefined): Promise<boolean> {
    clearTimeout(this.idleTimer);
    return (await enter(this.lock, signal)) || !this.database.connected;
  }

  leave(): void {
    this.lock.leave();
    clearTimeout(this.idleTimer);
    if (this.chore) this.idleTimer = setTimeout(() => this.startChore(), IDLE_MS);
  }

  /** One string crosses far quicker than thousands, and no path holds a NUL. */
  announce(paths: ChangedPaths): void {
    this.channel.postMessage(mapLists(paths, (list) => list.join('\0')));
  }

  listen(listener: (paths: ChangedPaths) => void): void {
    this.channel.onmessage = ({ data }) => {
      // A tab with the release of format 1 sends one string, and does not tell what became of its paths.
      const lists =
        typeof data === 'string' ? { paths: data, created: '', changed: data, deleted: '' } : data;
      if (typeof lists === 'object')
        listener(mapLists(lists, (list: string) => (list ? list.split('\0') : [])));
      // A failure here is met again, and reported, by this tab's next call.
      if (data === SHORT_OF_ROOM && this.database.connected)
        this.database.hearOfShortage().catch(() => undefined);
    };
  }

  whenIdle(chore: () => void): void {
    this.chore = chore;
  }

  async claim(name: string): Promise<() => void> {
    const lock = new WebLock(claimOn(name));
    await enter(lock, undefined);
    return () => lock.drop();
  }

  whenUnclaimed(name: string, listener: () => void): void {
    if (this.awaited.has(name)) return;
    this.awaited.add(name);
    navigator.locks.request(claimOn(name), { signal: this.closed.signal }, listener).catch(() => undefined);
  }

  async estimate(): ReturnType<Sharing['estimate']> {
    try {
      const [{ usage, quota }, persistent] = await Promise.all([
        navigator.storage.estimate(),
        navigator.storage.persisted(),
      ]);
      return { usage, quota, persistent };
    } catch {
      return { usage: undefined, quota: undefined, persistent: false };
    }
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.closed.abort();
    this.lock.drop();
    this.channel.close();
    this.database.close();
  }

  private startChore(): void {
    const { chore } = this;
    this.chore = undefined;
    chore?.();
  }
}
