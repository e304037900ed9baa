import { folderError, unlessAbsent } from '../commands/mirror/folder/faults.ts';
import type { Folder } from '../commands/mirror/folder/folder.ts';
import type { MirrorOutcome, MirrorSettings, ResolveMirrorOptions } from '../commands/mirror/options.ts';
import { isTemporary } from '../commands/mirror/survey.ts';
import { Syncer, type Caller } from '../commands/mirror/sync.ts';
import { fatal } from '../primitives/errors.ts';
import { basename, isWithin, leadingDirectories } from '../primitives/path.ts';
import { asGitError } from '../repository/failure.ts';
import type { Store } from '../storage/store.ts';
import type { OnMirror, RunSettings } from './mirror-protocol.ts';
import type { Surroundings } from './command.ts';
import { invoke } from './transaction.ts';

/** Changes come in bursts, and one sync serves a whole one. */
const SETTLE_MS = 50;
/** The wait for git's locks starts at the first of these, and doubles up to the second. */
const RETRY_MS = { least: 250, most: 8000 };

type Scope = Parameters<Syncer['sync']>[1];

/** Runs `work` while no other tab syncs the mirror's directory. */
export type MirrorLock = <T>(work: () => Promise<T>, signal?: AbortSignal) => Promise<T>;

export interface MirrorParts {
  readonly store: Store;
  readonly folder: Folder;
  readonly settings: RunSettings;
  /** Those of the call that runs the mirror. They serve the syncs that nobody has asked for. */
  readonly surroundings: Surroundings;
  readonly tell: OnMirror;
  readonly lock: MirrorLock;
}

/** Decides when a mirror syncs, lets one sync run at a time in all tabs, and tells the host how each went. */
export class RunningMirror {
  readonly dir: string;
  private readonly syncer: Syncer;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly stopListening: (() => void)[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private due: Scope | undefined;
  private dueAt = Infinity;
  private hasSynced = false;
  private retryMs = RETRY_MS.least;
  private isStopped = false;
  /** When the latest sync began that brought in all that the folder had. */
  private freshSince = -Infinity;
  /** What the host last heard, so that it does not hear the same again. */
  private lastTold = '';

  constructor(private readonly parts: MirrorParts) {
    const { store, folder, settings } = parts;
    this.dir = settings.dir;
    this.syncer = new Syncer(store, folder, settings, settings.session);
    if (this.syncsOn('store-change')) {
      const stop = store.watch(({ paths }) => {
        if (paths.some((path) => isWithin(this.dir, path))) this.schedule('store', SETTLE_MS);
      });
      this.stopListening.push(stop);
    }
    if (this.syncsOn('folder-change') && folder.observe) {
      const stop = folder.observe((paths) => {
        const isNews = (path: string): boolean =>
          !isTemporary(basename(path)) && !/\.git\/.*\.lock$/.test(path);
        if (paths.some(isNews)) this.schedule('both', SETTLE_MS);
      });
      this.stopListening.push(stop);
    }
  }

  get state(): MirrorOutcome {
    return this.syncer.outcome();
  }

  sync(surroundings: Surroundings): Promise<MirrorOutcome> {
    return this.inTurn(surroundings, (caller) => this.syncer.sync(caller, 'both'));
  }

  /** Brings in what the folder had at the time `askedAt`. A failure to send is no reason to refuse a command. */
  async beforeCommand(askedAt: number, signal: AbortSignal | undefined): Promise<void> {
    if (!this.syncsOn('command') || this.freshSince > askedAt) return;
    const sync = (caller: Caller): Promise<MirrorOutcome> => {
      const startedAt = performance.now();
      return this.syncer.sync({ ...caller, onReceived: () => (this.freshSince = startedAt) }, 'both');
    };
    try {
      await this.inTurn({ ...this.parts.surroundings, signal }, sync);
    } catch (error) {
      // The command may be the one that makes room, or that brings the directory back.
      const { code } = asGitError(error);
      if (this.freshSince < askedAt && ['folder-denied', 'folder-unavailable'].includes(code)) throw error;
    }
  }

  resolve(surroundings: Surroundings, options: ResolveMirrorOptions): Promise<MirrorOutcome> {
    return this.inTurn(surroundings, async (caller) => {
      const received = await this.syncer.resolve(caller, options);
      const outcome = await this.syncer.sync(caller, 'both');
      return this.syncer.outcome([...new Set([...received, ...outcome.received])], [...outcome.sent]);
    });
  }

  /** The folder's version of a file. No symlink is followed. */
  async read(path: string): Promise<Uint8Array> {
    const { folder } = this.parts;
    const read = async (): Promise<Uint8Array | undefined> => {
      for (const above of leadingDirectories(path)) {
        if ((await folder.look(above))?.type !== 'directory') return undefined;
      }
      const entry = await folder.look(path);
      return entry?.type === 'file' || entry?.type === 'symlink' ? folder.read(path, entry) : undefined;
    };
    const bytes = await read()
      .catch(unlessAbsent)
      .catch((error: unknown) => Promise.reject(folderError(path, error)));
    if (bytes === undefined) throw fatal('not-found', `the folder has no file '${path}'`, { paths: [path] });
    return bytes;
  }

  /** Sends what would have gone out by itself, and waits for the syncs that were asked for. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    for (const stop of this.stopListening.splice(0)) stop();
    await this.queue;
    if (this.syncsOn('store-change') && this.hasSynced) await this.syncQuietly('store');
  }

  private syncsOn(event: NonNullable<MirrorSettings['syncOn']>[number]): boolean {
    return this.parts.settings.syncOn?.includes(event) ?? true;
  }

  private schedule(scope: Scope, delayMs: number): void {
    if (this.isStopped) return;
    if (this.due !== 'both') this.due = scope;
    const at = performance.now() + delayMs;
    if (at >= this.dueAt) return;
    this.dueAt = at;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.syncWhatIsDue(), delayMs);
    // In Node, a mirror that waits does not keep the process running.
    if (delayMs > SETTLE_MS) this.timer.unref?.();
  }

  private async syncWhatIsDue(): Promise<void> {
    await this.queue;
    const { due } = this;
    this.due = undefined;
    this.dueAt = Infinity;
    if (due !== undefined && !this.isStopped) await this.syncQuietly(due);
  }

  /** The host hears of a failure through its `onError`. */
  private async syncQuietly(scope: Scope): Promise<void> {
    await this.inTurn(this.parts.surroundings, (caller) => this.syncer.sync(caller, scope)).catch(
      () => undefined,
    );
  }

  private inTurn(
    surroundings: Surroundings,
    work: (caller: Caller) => Promise<MirrorOutcome>,
  ): Promise<MirrorOutcome> {
    const { signal } = surroundings;
    const run = async (): Promise<MirrorOutcome> => {
      try {
        signal?.throwIfAborted();
        const outcome = await this.parts.lock(() => work(this.callerWith(surroundings)), signal);
        this.afterSync(outcome);
        return outcome;
      } catch (error) {
        this.afterFailure(error);
        throw error;
      }
    };
    const result = this.queue.then(run);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private callerWith(surroundings: Surroundings): Caller {
    const { store, surroundings: own } = this.parts;
    const { dir } = this;
    return {
      invocationOn: (volume) => ({
        ...surroundings,
        volume,
        cwd: dir,
        now: Date.now(),
        outside: (_question, answer) => answer(),
      }),
      download: () => invoke(store, { ...own, cwd: dir }, ({ volume }) => volume.needFiles?.(dir)),
    };
  }

  private afterSync(outcome: MirrorOutcome): void {
    this.hasSynced = true;
    const { standing } = this.syncer;
    const hasMoved = outcome.received.length + outcome.sent.length > 0;
    if (hasMoved || standing !== this.lastTold) this.tell({ kind: 'synced', outcome });
    this.lastTold = standing;

    if (!this.syncer.isWaiting) {
      this.retryMs = RETRY_MS.least;
    } else if (this.syncsOn('store-change') || this.syncsOn('folder-change')) {
      this.schedule('both', this.retryMs);
      this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.most);
    }
  }

  private afterFailure(error: unknown): void {
    const { code, message, paths, hint } = asGitError(error);
    if (code === 'aborted' || code === 'closed' || message === this.lastTold) return;
    this.lastTold = message;
    this.tell({ kind: 'failed', failure: { code, message, paths, hint } });
  }

  private tell(message: Parameters<OnMirror>[0]): void {
    this.parts.tell(message).catch(() => undefined);
  }
}
