import { fatal, type GitError } from '../primitives/errors.ts';
import { callFs } from './fs-calls.ts';
import type { FsCall, FsResult } from './fs-protocol.ts';
import { History } from './history.ts';
import type { Directory, TreeNode } from './nodes.ts';
import type { TransactOptions, Transactor } from './store.ts';
import { aborted } from './tree-store.ts';
import { TreeVolume } from './tree-volume.ts';

/**
 * The files as one transaction found them, to be worked on after it has ended, with no lock held. What is written
 * here stays in memory until it is landed. Stored bytes that are freed meanwhile still read right, or throw.
 */
export class Fork extends TreeVolume implements Transactor {
  /** Every path that was looked up here, or in a fork of this fork, whether or not something was there. */
  readonly lookedAt = new Set<string>();
  /** Whether the running command is one of several that land together, and so must not reach beyond the store. */
  inGroup: boolean;
  private readonly parent: Fork | undefined;
  /** Settles when all transactions asked for so far have ended. */
  private queue: Promise<unknown> = Promise.resolve();

  /** Call it within a transaction on `origin`. `base` is a snapshot that was taken in that transaction. */
  constructor(
    origin: TreeVolume,
    readonly base: Directory = origin.tree.snapshot(),
  ) {
    super(base, origin.serials, origin.blobs);
    this.parent = origin instanceof Fork ? origin : undefined;
    this.inGroup = this.parent?.inGroup ?? false;
    this.cacheKey = origin.cacheKey ?? origin;
    this.fault = origin.fault;
    this.excuseDamage = origin.excuseDamage;
    this.redeem = origin.redeem;
    this.history = new History(origin.history?.entries ?? [], () => Promise.reject(historyIsFixed()));
    this.history.description = origin.history?.description;
  }

  override lstat(path: string): TreeNode | undefined {
    this.note(path);
    return super.lstat(path);
  }

  override stat(path: string): TreeNode | undefined {
    this.note(path);
    return super.stat(path);
  }

  /** As in a store, except that nothing is saved. All transactions together make one entry of the history. */
  transact<T>(work: (volume: TreeVolume) => T | Promise<T>, options: TransactOptions = {}): Promise<T> {
    const result = this.queue.then(() => this.takeTurn(work, options));
    this.queue = result.catch(() => undefined);
    return result;
  }

  callFs(calls: readonly FsCall[]): Promise<FsResult[]> {
    return this.transact((volume) => calls.map((call) => callFs(volume, call)));
  }

  private async takeTurn<T>(
    work: (volume: TreeVolume) => T | Promise<T>,
    { signal, label, cwd, sameEffect, rescue }: TransactOptions,
  ): Promise<T> {
    if (rescue) throw fatal('unsupported', 'the store cannot be checked or repaired inside a group');
    const { history: whole, inGroup } = this;
    const before = this.tree.snapshot();
    const own = whole?.fork();
    if (own && label !== undefined) own.description = { label, cwd, sameEffect };
    this.history = own;
    this.inGroup = true;
    try {
      const result = await work(this);
      const fault = this.fault();
      if (fault) throw fault;
      if (signal?.aborted) throw aborted(signal);
      if (own?.entries !== whole?.entries) throw historyIsFixed();
      if (whole?.description && this.tree.snapshot() !== before) {
        whole.description = { ...whole.description, ...own?.description, label: whole.description.label };
      }
      return result;
    } catch (error) {
      this.tree.reset(before, 'writable');
      // Whatever the command made of bytes that it could not read, the caller hears the true cause.
      throw this.fault() ?? error;
    } finally {
      this.history = whole;
      this.inGroup = inGroup;
    }
  }

  private note(path: string): void {
    this.lookedAt.add(path);
    this.parent?.note(path);
  }
}

function historyIsFixed(): GitError {
  return fatal('unsupported', 'the undo history cannot be changed inside a group', {
    hint: 'To take back all that the group has done, throw from its function.',
  });
}
