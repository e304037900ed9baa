import { fatal, GitError } from '../primitives/errors.ts';
import { changedPathsOf } from './changed-paths.ts';
import { callFs } from './fs-calls.ts';
import type { FsCall, FsResult } from './fs-protocol.ts';
import { Ledger, type Saved } from './ledger.ts';
import { countPromised } from './promised.ts';
import type { Database } from './records.ts';
import type { Tidying } from './shelves.ts';
import { removeSpool, Spool, spoolsIn } from './spool.ts';
import { corruptStore } from './store-errors.ts';
import type { ChangedPaths, Store, StoreChange, StoreUsage, TransactOptions } from './store.ts';
import { TreeVolume, type Serials } from './tree-volume.ts';
import type { BlobReader } from './volume.ts';

/** How a store gets along with the other instances on its database. */
export interface Sharing {
  /** Waits for this instance's turn. True if another may have written since the last one. */
  enter(signal: AbortSignal | undefined): Promise<boolean>;
  leave(): void;
  announce(paths: ChangedPaths): void;
  listen(listener: (paths: ChangedPaths) => void): void;
  /** Calls `chore` once, when no turn has been asked for in a while. A later chore replaces it. */
  whenIdle(chore: () => void): void;
  /** Marks a name as in use, until the returned function is called or this instance dies. It stops nobody. */
  claim(name: string): Promise<() => void>;
  /** Calls `listener` once nobody has a claim on a name. Only the first listener for a name counts. */
  whenUnclaimed(name: string, listener: () => void): void;
  estimate(): Promise<Pick<StoreUsage, 'usage' | 'quota' | 'persistent'>>;
  close(): void;
}

export function aborted(signal: AbortSignal): GitError {
  return fatal('aborted', 'the operation was aborted', { cause: signal.reason });
}

/** The store, whatever database is behind it. */
export class TreeStore implements Store {
  private readonly serials: Serials = { last: 0 };
  private readonly volume: TreeVolume;
  private readonly side: TreeVolume;
  private readonly listeners = new Set<(change: StoreChange) => void>();
  private ledger: Ledger;
  private upToDate = false;
  /** Tidying writes before it frees, so it waits while room is short. */
  private shortOfRoom = false;
  /** The tidying that is left for an idle moment. */
  private chore: 'usual' | 'thorough' | undefined;
  /** A deletion of the store that tidying met, and of which the next caller has to hear. */
  private unreported: GitError | undefined;
  /** Settles when all transactions asked for so far have ended. */
  private queue: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;
  pending: Promise<unknown> | undefined;

  constructor(
    private readonly database: Database,
    private readonly sharing: Sharing,
    blobs: BlobReader,
  ) {
    this.ledger = new Ledger(database, this.serials);
    this.volume = new TreeVolume(this.ledger.root, this.serials, blobs);
    this.side = new TreeVolume(this.ledger.roots.side, this.serials, blobs);
    this.volume.side = this.side;
    sharing.listen((paths) => this.tell({ ...paths, foreign: true }));
  }

  /** Reads the store for the first time. A damaged one opens too, so that it can be rescued. */
  open(): Promise<void> {
    return this.inTurn(undefined, () => {
      if (this.ledger.hasOutdated) this.tidyLater('thorough');
    });
  }

  transact<T>(work: (volume: TreeVolume) => T | Promise<T>, options: TransactOptions = {}): Promise<T> {
    return this.inTurn(options.signal, () => this.perform(work, options));
  }

  callFs(calls: readonly FsCall[]): Promise<FsResult[]> {
    return this.transact((volume) => {
      volume.tolerateDamage();
      return calls.map((call) => callFs(volume, call));
    });
  }

  openSpool(): Spool {
    return new Spool({
      changeSide: (change) => this.changeSide(change),
      claim: (name) => this.sharing.claim(name),
    });
  }

  watch(listener: (change: StoreChange) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  async usage(): Promise<StoreUsage> {
    const own = await this.inTurn(undefined, () => ({
      storeBytes: this.ledger.storeBytes,
      undoBytes: this.ledger.undoBytes,
      ...countPromised(this.ledger.root),
    }));
    return { ...own, ...(await this.sharing.estimate()) };
  }

  close(): Promise<void> {
    return (this.closing ??= this.finish());
  }

  private async finish(): Promise<void> {
    // What was deleted should not outlast the instance, as it would if no idle moment came.
    const hasLeftovers = (): boolean => this.chore === 'thorough' && !this.ledger.hasOutdated;
    await this.queue;
    if (hasLeftovers()) await this.takeTurn(undefined, () => this.tidyFully('thorough')).catch(ignore);
    this.sharing.close();
  }

  /** Runs `step` alone, after all that was asked for before, with the ledger up to date. */
  private inTurn<T>(signal: AbortSignal | undefined, step: () => T | Promise<T>): Promise<T> {
    if (this.closing) return Promise.reject(fatal('closed', 'the store is closed'));
    const before = this.queue;
    const result = unlessAborted(before, signal).then(() => this.takeTurn(signal, step));
    const queue = result.then(ignore, () => before);
    this.queue = this.pending = queue;
    void queue.then(() => {
      if (this.pending === queue) this.pending = undefined;
    });
    return result;
  }

  private async takeTurn<T>(signal: AbortSignal | undefined, step: () => T | Promise<T>): Promise<T> {
    if (await this.sharing.enter(signal)) this.upToDate = false;
    // A fork may have met a Blob that failed, since the last turn.
    if (this.ledger.fault) this.startAfresh(this.ledger.identity);
    try {
      if (!this.upToDate) await this.catchUp();
      return await step();
    } finally {
      // A Blob that failed needs a fresh handle, and lost listings are missed only by a reading of everything.
      if (this.ledger.fault || this.ledger.lacksListings) this.startAfresh(this.ledger.identity);
      this.resetVolumes('closed');
      this.sharing.leave();
    }
  }

  private async catchUp(): Promise<void> {
    await this.guarded(this.ledger.catchUp());
    this.upToDate = true;
    // A tab that dies leaves its spool behind.
    for (const name of spoolsIn(this.ledger.roots.side)) {
      const remove = (): Promise<void> => this.changeSide((side) => removeSpool(side, name));
      this.sharing.whenUnclaimed(name, () => void remove().catch(ignore));
    }
  }

  /** No caller may be there to hear that the store was deleted, so the next one is told. */
  private async changeSide<T>(change: (side: TreeVolume) => T): Promise<T> {
    try {
      return await this.transact(() => change(this.side));
    } catch (error) {
      if (error instanceof GitError && error.code === 'store-deleted') this.unreported = error;
      throw error;
    }
  }

  private async perform<T>(
    work: (volume: TreeVolume) => T | Promise<T>,
    options: TransactOptions,
  ): Promise<T> {
    const { signal, label, cwd, sameEffect, rescue } = options;
    const { unreported } = this;
    this.unreported = undefined;
    if (unreported) throw unreported;
    if (rescue) {
      this.startAfresh(this.ledger.identity);
      await this.catchUp();
    }
    const { ledger, volume } = this;
    if (ledger.lacksListings && !rescue) throw corruptStore('the listings of some directories are lost');
    const history = ledger.history();
    history.description = label === undefined ? undefined : { label, cwd, sameEffect };
    ledger.damage.reset();
    volume.history = history;
    volume.fault = ledger.damage.forkVerdict(ledger.root);
    volume.excuseDamage = (read) => ledger.damage.excuse(read);
    volume.tolerateDamage = () => void (ledger.damage.isTolerated = true);
    volume.lacksListings = ledger.lacksListings;
    this.resetVolumes('writable');

    let result: T;
    try {
      result = await work(volume);
    } catch (error) {
      if (error instanceof GitError && error.code === 'storage-disconnected')
        this.startAfresh(ledger.identity);
      // Whatever the command made of bytes that it could not read, the caller hears the true cause.
      throw ledger.damage.verdict(ledger.root) ?? error;
    }
    const damage = ledger.damage.verdict(ledger.root);
    if (damage) throw damage;
    // What cannot be taken back has happened, so its traces are stored whatever the caller wants by now.
    if (signal?.aborted && !history.description?.irreversible) throw aborted(signal);
    if (rescue === 'check') return result;

    const roots = { files: volume.tree.snapshot(), side: this.side.tree.snapshot() };
    const tidying = this.shortOfRoom ? 'none' : 'usual';
    await this.afterSaving(await this.guarded(ledger.save(roots, history, rescue ?? tidying)));
    return result;
  }

  private resetVolumes(access: 'writable' | 'closed'): void {
    this.volume.tree.reset(this.ledger.roots.files, access);
    this.side.tree.reset(this.ledger.roots.side, access);
  }

  private async afterSaving({ changes, madeRoom, wasLarge }: Saved): Promise<void> {
    if (changes.length > 0) this.publish(changedPathsOf(changes));
    if (!madeRoom) {
      if (changes.length > 0) this.shortOfRoom = false;
      if (wasLarge) this.tidyLater('usual');
      return;
    }
    if (this.shortOfRoom) await this.tidyFully('least').catch(ignore);
    // Removing a directory or forgetting history is how a repository goes, and none of its bytes should stay.
    const isThorough =
      changes.length === 0 ||
      (changes.every(({ after }) => after === undefined) &&
        changes.some(({ before }) => before?.type === 'directory'));
    this.tidyLater(isThorough ? 'thorough' : 'usual');
  }

  private tidyLater(tidying: 'usual' | 'thorough'): void {
    if (this.chore !== 'thorough') this.chore = tidying;
    this.sharing.whenIdle(() => void this.tidyUp());
  }

  /** Does the tidying that was left for later, a step a turn. It changes no file, so a failure harms nobody. */
  async tidyUp(): Promise<void> {
    const { chore } = this;
    if (chore === undefined) return;
    try {
      while (await this.inTurn(undefined, () => this.tidyStep(chore)));
      if (this.chore === chore) this.chore = undefined;
    } catch (error) {
      if (error instanceof GitError && error.code === 'store-deleted') this.unreported = error;
      else if (this.shortOfRoom) await this.inTurn(undefined, () => this.tidyFully('least')).catch(ignore);
    }
  }

  private async tidyFully(tidying: Tidying): Promise<void> {
    while (await this.tidyStep(tidying));
  }

  private tidyStep(tidying: Tidying): Promise<boolean> {
    return this.guarded(this.ledger.tidy(tidying));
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
    this.ledger = new Ledger(this.database, this.serials, identity, this.ledger.damage.successor());
    this.upToDate = false;
  }

  private publish(paths: ChangedPaths): void {
    this.sharing.announce(paths);
    this.tell({ ...paths, foreign: false });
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
