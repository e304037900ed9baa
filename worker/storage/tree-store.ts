import { fatal, GitError } from '../primitives/errors.ts';
import { callFs } from './fs-calls.ts';
import type { FsCall, FsResult } from './fs-protocol.ts';
import { Ledger } from './ledger.ts';
import type { Database } from './records.ts';
import type { Store, StoreChange, StoreUsage, TransactOptions } from './store.ts';
import { TreeVolume, type Serials } from './tree-volume.ts';
import type { BlobReader } from './volume.ts';

/** How a store gets along with the other instances on its database. */
export interface Sharing {
  /** Waits for this instance's turn. True if another may have written since the last one. */
  enter(signal: AbortSignal | undefined): Promise<boolean>;
  leave(): void;
  announce(paths: readonly string[]): void;
  listen(listener: (paths: readonly string[]) => void): void;
  estimate(): Promise<Omit<StoreUsage, 'storeBytes' | 'undoBytes'>>;
  close(): void;
}

export function aborted(signal: AbortSignal): GitError {
  return fatal('aborted', 'the operation was aborted', { cause: signal.reason });
}

/** The store, whatever database is behind it. */
export class TreeStore implements Store {
  private readonly serials: Serials = { last: 0 };
  private readonly volume: TreeVolume;
  private readonly listeners = new Set<(change: StoreChange) => void>();
  private ledger: Ledger;
  private upToDate = false;
  /** Tidying writes before it frees, so it waits while room is short. */
  private shortOfRoom = false;
  /** Settles when all transactions asked for so far have ended. */
  private queue: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly sharing: Sharing,
    blobs: BlobReader,
  ) {
    this.ledger = new Ledger(database, this.serials);
    this.volume = new TreeVolume(this.ledger.root, this.serials, blobs);
    sharing.listen((paths) => this.tell({ paths, foreign: true }));
  }

  transact<T>(work: (volume: TreeVolume) => T | Promise<T>, options: TransactOptions = {}): Promise<T> {
    if (this.closing) return Promise.reject(fatal('closed', 'the store is closed'));
    const before = this.queue;
    const result = unlessAborted(before, options.signal).then(() => this.takeTurn(work, options));
    this.queue = result.then(ignore, () => before);
    return result;
  }

  callFs(calls: readonly FsCall[]): Promise<FsResult[]> {
    return this.transact((volume) => calls.map((call) => callFs(volume, call)));
  }

  watch(listener: (change: StoreChange) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  async usage(): Promise<StoreUsage> {
    const own = await this.transact(() => ({
      storeBytes: this.ledger.storeBytes,
      undoBytes: this.ledger.undoBytes,
    }));
    return { ...own, ...(await this.sharing.estimate()) };
  }

  close(): Promise<void> {
    return (this.closing ??= this.queue.then(() => this.sharing.close()));
  }

  private async takeTurn<T>(
    work: (volume: TreeVolume) => T | Promise<T>,
    options: TransactOptions,
  ): Promise<T> {
    const { signal, label, cwd, sameEffect } = options;
    if (await this.sharing.enter(signal)) this.upToDate = false;
    try {
      if (!this.upToDate) await this.guarded(this.ledger.catchUp());
      this.upToDate = true;
      const history = this.ledger.history();
      history.description = label === undefined ? undefined : { label, cwd, sameEffect };
      this.volume.history = history;
      const { ledger } = this;
      this.volume.fault = () => ledger.fault;
      this.volume.tree.reset(this.ledger.root, 'writable');

      const result = await work(this.volume);
      if (this.ledger.fault) throw this.ledger.fault;
      // What cannot be taken back has happened, so its traces are stored whatever the caller wants by now.
      if (signal?.aborted && !history.description?.irreversible) throw aborted(signal);
      const changes = await this.guarded(
        this.ledger.save(this.volume.tree.snapshot(), history, !this.shortOfRoom),
      );
      if (changes.length > 0) this.publish(changes.map(({ path }) => path));
      return result;
    } catch (error) {
      // Whatever the command made of bytes that it could not read, the caller hears the true cause.
      const { fault } = this.ledger;
      const isCutOff = fault || (error instanceof GitError && error.code === 'storage-disconnected');
      if (isCutOff) this.startAfresh(this.ledger.identity);
      throw fault ?? error;
    } finally {
      this.volume.tree.reset(this.ledger.root, 'closed');
      this.sharing.leave();
    }
  }

  /** After a failure, only the database knows what it holds. */
  private async guarded<T>(step: Promise<T>): Promise<T> {
    try {
      return await step;
    } catch (error) {
      const code = error instanceof GitError ? error.code : undefined;
      this.shortOfRoom ||= code === 'quota-exceeded';
      this.startAfresh(code === 'store-deleted' ? undefined : this.ledger.identity);
      throw error;
    }
  }

  private startAfresh(identity: string | undefined): void {
    this.ledger = new Ledger(this.database, this.serials, identity);
    this.upToDate = false;
  }

  private publish(paths: readonly string[]): void {
    this.shortOfRoom = false;
    this.sharing.announce(paths);
    this.tell({ paths, foreign: false });
  }

  /** Each listener runs by itself, so that none can fail a transaction that is already stored. */
  private tell(change: StoreChange): void {
    for (const listener of this.listeners) queueMicrotask(() => listener(change));
  }
}

function ignore(): void {}

function unlessAborted(wait: Promise<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  if (signal === undefined) return wait;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(aborted(signal));
    if (signal.aborted) return abort();
    signal.addEventListener('abort', abort, { once: true });
    void wait.then(resolve).finally(() => signal.removeEventListener('abort', abort));
  });
}
