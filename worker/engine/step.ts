import { defined, fatal, type GitError } from '../primitives/errors.ts';
import { quotePath } from '../primitives/path-quoting.ts';
import { isWithin, relativePath } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
import type { EditRequest } from '../repository/invocation.ts';
import type { Fork } from '../storage/fork.ts';
import type { FsCall, FsResult } from '../storage/fs-protocol.ts';
import type { TransactOptions, Transactor } from '../storage/store.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import { land } from './landing.ts';
import { isWorthKeeping, keepTyped, type TypedText } from './typed-text.ts';

const MOST_PATHS_IN_MESSAGE = 10;

/**
 * Work that is done on a fork, with no lock held, and lands as one transaction: a command that has asked a person,
 * or a host's group of calls. Calls run in a step as they do in a store, so steps may nest.
 *
 * Switching needs no step, so the worker's core reaches this file only by `import()`.
 */
export class Step implements Transactor {
  /** What a person has typed for this work, which must outlive its failure. */
  readonly typed: TypedText[] = [];

  constructor(
    private readonly parent: Transactor,
    readonly fork: Fork,
  ) {}

  transact<T>(work: (volume: TreeVolume) => T | Promise<T>, options?: TransactOptions): Promise<T> {
    return this.fork.transact(work, options);
  }

  callFs(calls: readonly FsCall[]): Promise<FsResult[]> {
    return this.fork.callFs(calls);
  }

  /** Stores the work, or fails with `changed-meanwhile`. Paths within `top` are named from there. */
  async land(options: TransactOptions, top: string | undefined): Promise<void> {
    const { fork, parent } = this;
    const description = fork.history?.description;
    await parent.transact(
      (volume) => {
        const fault = fork.fault();
        if (fault) throw fault;
        const obstacles = land(fork, volume, options.sameEffect ?? (() => false));
        if (obstacles.length > 0) throw changedMeanwhile(obstacles.map((path) => nameOf(path, top)));
        defined(volume.history).description = description;
      },
      // What cannot be taken back has happened, so its traces are stored whatever the caller wants by now.
      { ...options, signal: description?.irreversible ? undefined : options.signal },
    );
    if (parent instanceof Step) parent.typed.push(...this.typed);
  }

  /** Notes what a person made of a text, and gives it back. */
  noteEdit(request: EditRequest, text: string): string {
    if (isWorthKeeping(request, text))
      this.typed.push({ purpose: request.purpose, path: request.path, text });
    return text;
  }

  /** For work that will not land. Stores what was typed for it, if anything, and returns a hint that says where. */
  async keepTyped(cwd: string): Promise<string | undefined> {
    return this.typed.length > 0 ? keepTyped(this.store, this.typed.splice(0), cwd) : undefined;
  }

  private get store(): Transactor {
    return this.parent instanceof Step ? this.parent.store : this.parent;
  }
}

function nameOf(path: string, top: string | undefined): string {
  return top !== undefined && isWithin(top, path) ? relativePath(top, path) || '.' : path;
}

function changedMeanwhile(paths: string[]): GitError {
  const named = paths.slice(0, MOST_PATHS_IN_MESSAGE);
  if (paths.length > named.length) named.push(`and ${paths.length - named.length} more`);
  const message = 'nothing was stored, as these changed meanwhile';
  return fatal('changed-meanwhile', `${message}: ${named.join(', ')}`, {
    paths,
    stderr: joinLines([`fatal: ${message}:`, ...paths.map((path) => `\t${quotePath(path, false)}`)]),
    hint: 'Look at what changed, and try again.',
  });
}
