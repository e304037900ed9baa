import { GitError, type Git, type MirrorOutcome } from '../../client/index.ts';
import { counted, messageOf } from '../text.ts';
import { Listeners } from '../work/listeners.ts';

/** What Chromium's handles have beyond TypeScript's types. */
interface Permitted {
  queryPermission?(options: { mode: 'readwrite' }): Promise<PermissionState>;
  requestPermission?(options: { mode: 'readwrite' }): Promise<PermissionState>;
}

const WRITING = { mode: 'readwrite' } as const;

/** A repository's tie to a folder on disk, and how the two stand. */
export class FolderLink {
  readonly listeners = new Listeners();
  outcome: MirrorOutcome | undefined;
  problem: string | undefined;
  /** After a reload, a browser wants a click before it lets the page use the folder again. */
  needsPermission = false;
  private isRunning = false;

  constructor(
    private readonly git: Git,
    private readonly dir: string,
    private readonly folder: FileSystemDirectoryHandle & Permitted,
  ) {}

  get name(): string {
    return this.folder.name;
  }

  /** In a few words, why the two sides may differ. */
  get trouble(): string | undefined {
    const { conflicts = [], skipped = [] } = this.outcome ?? {};
    if (this.needsPermission) return `Reconnect ${this.name}`;
    if (this.problem !== undefined) return `Not in step with ${this.name}`;
    if (conflicts.length > 0) return `${counted(conflicts.length, 'conflict')} with ${this.name}`;
    const leftOut = skipped.filter(({ reason }) => reason !== 'mode');
    return leftOut.length > 0 ? `${counted(leftOut.length, 'path')} not in step` : undefined;
  }

  /** Starts the mirror, or syncs it. Only after a click can it `ask` for permission. It never rejects. */
  async connect(permission: 'ask' | 'as-it-is'): Promise<void> {
    await this.follow(async () => {
      const { git, dir, folder } = this;
      const state = await (permission === 'ask'
        ? folder.requestPermission?.(WRITING)
        : folder.queryPermission?.(WRITING));
      if (state !== undefined && state !== 'granted')
        throw new GitError('folder-denied', 'The browser needs your permission to use the folder.');
      if (this.isRunning) return git.mirror.sync({ dir });
      const outcome = await git.mirror.start({
        dir,
        folder,
        // The views read often, and to list the folder before each read would be slow.
        syncOn: ['store-change', 'folder-change'],
        onSync: (synced) => this.report(synced),
        onError: (error) => this.fail(error),
      });
      this.isRunning = true;
      return outcome;
    });
  }

  /** What the two sides hold at a path. A side that has no file there, or cannot be read, is undefined. */
  async versionsOf(path: string): Promise<Record<'store' | 'folder', Uint8Array | undefined>> {
    const { git, dir } = this;
    const [store, folder] = await Promise.all([
      git.fs.promises.readFile(`${dir}/${path}`).catch(() => undefined),
      git.mirror.read({ dir, path }).catch(() => undefined),
    ]);
    return { store, folder };
  }

  async resolve(paths: readonly string[], keep: 'store' | 'folder'): Promise<void> {
    await this.follow(() => this.git.mirror.resolve({ dir: this.dir, paths, keep }));
  }

  /** Ends the mirror for good. Both sides keep their files. */
  async cut(): Promise<void> {
    this.isRunning = false;
    await this.git.mirror.stop({ dir: this.dir, forget: true });
  }

  private async follow(sync: () => Promise<MirrorOutcome>): Promise<void> {
    try {
      this.report(await sync());
    } catch (error) {
      this.fail(error);
    }
  }

  private report(outcome: MirrorOutcome): void {
    this.outcome = outcome;
    this.problem = undefined;
    this.needsPermission = false;
    this.listeners.tell();
  }

  private fail(error: unknown): void {
    const code = error instanceof GitError ? error.code : undefined;
    // Another tab has deleted the repository. One that takes its name must not be written into this folder.
    if (code === 'not-found' && this.isRunning) this.cut().catch(() => undefined);
    this.problem = messageOf(error);
    this.needsPermission = code === 'folder-denied';
    this.listeners.tell();
  }
}
