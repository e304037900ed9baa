import type { FsCall, FsResult } from './fs-protocol.ts';
import type { SameEffect } from './history.ts';
import type { Spool } from './spool.ts';
import type { TreeVolume } from './tree-volume.ts';

/** A volume that changes only in transactions, one at a time: a store, or a fork of one. */
export interface Transactor {
  /**
   * Runs `work` alone on the latest state, and resolves once what it wrote is stored. If `work` throws or the
   * save fails, nothing has changed. A transaction that wrote nothing saves nothing.
   *
   * It is the same volume each time, so caches may be keyed by it. It is for use inside `work` only.
   */
  transact<T>(work: (volume: TreeVolume) => T | Promise<T>, options?: TransactOptions): Promise<T>;
  /** While transactions run or wait: settles when those have ended. */
  readonly pending?: Promise<unknown> | undefined;
  /** Carries out calls of `git.fs` in order, in one transaction. Each succeeds or fails by itself. */
  callFs(calls: readonly FsCall[]): Promise<FsResult[]>;
  /** For the downloads of one command. A fork has none, as it stores nothing. */
  openSpool?(): Spool;
}

export interface Store extends Transactor {
  /** Tells `listener` of every stored change, from any tab, until the returned function is called. */
  watch(listener: (change: StoreChange) => void): () => void;
  usage(): Promise<StoreUsage>;
  /** Lets the transactions that were asked for finish. Later ones are refused. */
  close(): Promise<void>;
}

export interface TransactOptions {
  /**
   * Reads every record afresh, and runs even if listings are lost. `check` saves nothing. `repair` takes the
   * result as the truth: it writes every listing anew, and removes the records that are not needed.
   */
  readonly rescue?: 'check' | 'repair' | undefined;
  /** Gives up the wait for the lock, and rolls back a transaction whose save has not begun. */
  readonly signal?: AbortSignal | undefined;
  /** Enters the transaction in the undo history under this name, such as `reset --hard`, if it writes. */
  readonly label?: string | undefined;
  /** Where the command was run, which helps to tell whose history it is. */
  readonly cwd?: string | undefined;
  /** Keeps a transaction out of the history if all that it did was to rewrite files to the same effect. */
  readonly sameEffect?: SameEffect | undefined;
}

/** Files, symlinks and directories. A rename deletes the old paths, and creates the new ones. */
export interface ChangedPaths {
  /** All that were created, changed or deleted. Parents come before their children. */
  readonly paths: readonly string[];
  readonly created: readonly string[];
  /** Those that were written to, or whose mode or times were set. */
  readonly changed: readonly string[];
  /** A path that has another type than before, such as a file that became a directory, is deleted and created. */
  readonly deleted: readonly string[];
}

/** Its paths are absolute. */
export interface StoreChange extends ChangedPaths {
  /** Whether the change was made through another instance, in this tab or another. */
  readonly foreign: boolean;
}

export interface StoreUsage {
  /** The bytes of file content that this store holds, the undo history's included. */
  readonly storeBytes: number;
  /** The part of `storeBytes` that only the undo history needs. */
  readonly undoBytes: number;
  /** How many files of lazy clones are not here yet. Their sizes are unknown until they are. */
  readonly lazyFiles: number;
  /** The same by directory, for each one at the top of the store that has any, as in `{ '/app': 12 }`. */
  readonly lazyFilesIn: Readonly<Record<string, number>>;
  /** What the browser counts for the whole origin. Undefined for a memory store, or if it does not say. */
  readonly usage: number | undefined;
  readonly quota: number | undefined;
  /** Whether the browser has promised not to evict the origin's data. */
  readonly persistent: boolean;
}
