import { forgetAgreements } from '../commands/mirror/agreements.ts';
import type { Folder } from '../commands/mirror/folder/folder.ts';
import { FsFolder } from '../commands/mirror/folder/fs-folder.ts';
import { HandleFolder } from '../commands/mirror/folder/handle-folder.ts';
import type { StopMirrorOptions } from '../commands/mirror/options.ts';
import { together } from '../commands/mirror/together.ts';
import { fatal } from '../primitives/errors.ts';
import { isWithin, resolvePath } from '../primitives/path.ts';
import type { Store } from '../storage/store.ts';
import type { MirrorRequest, MirrorSource, OnMirror, RunSettings } from './mirror-protocol.ts';
import type { EngineSettings } from './protocol.ts';
import { RunningMirror, type MirrorLock } from './running-mirror.ts';
import type { Surroundings } from './command.ts';

/** The mirrors that one instance runs, by their directories. */
export class Mirrors {
  private readonly running = new Map<string, { mirror: RunningMirror; end: () => void }>();

  constructor(
    private readonly store: Store,
    private readonly engine: EngineSettings,
  ) {}

  async perform(
    { verb, options }: MirrorRequest,
    surroundings: Surroundings,
    tell: OnMirror | undefined,
  ): Promise<unknown> {
    if (this.engine.storage === 'disk')
      throw fatal('unsupported', 'only a store can be mirrored, and not a disk');
    if (verb === 'list') return [...this.running.values()].map(({ mirror }) => mirror.state);
    const dir = resolvePath('/', options.dir);
    switch (verb) {
      case 'run':
        return tell && this.run({ ...options, dir }, surroundings, tell);
      case 'sync':
        return this.at(dir).sync(surroundings);
      case 'read':
        return this.at(dir).read(resolvePath('/', options.path).slice(1));
      case 'resolve':
        return this.at(dir).resolve(surroundings, options);
      case 'stop':
        return this.stop({ ...options, dir });
    }
  }

  /** A command above a mirror may reach into it, as with `-C`. But only one that runs within it fails with it. */
  async beforeCommand(cwd: string, askedAt: number, signal: AbortSignal | undefined): Promise<void> {
    const place = resolvePath('/', cwd);
    await together(this.running.values(), async ({ mirror }) => {
      if (isWithin(mirror.dir, place)) await mirror.beforeCommand(askedAt, signal);
      else if (isWithin(place, mirror.dir))
        await mirror.beforeCommand(askedAt, signal).catch(() => undefined);
    });
  }

  async close(): Promise<void> {
    await together([...this.running.keys()], (dir) => this.stop({ dir }));
  }

  /** Resolves when the mirror has stopped. */
  private run(settings: RunSettings, surroundings: Surroundings, tell: OnMirror): Promise<void> {
    const { dir } = settings;
    const rival = [...this.running.keys()].find((other) => isWithin(other, dir) || isWithin(dir, other));
    if (rival !== undefined) {
      throw fatal('already-exists', `'${rival}' is mirrored already`, { hint: 'Stop that mirror first.' });
    }
    const { store } = this;
    const folder = folderOf(settings, tell);
    const mirror = new RunningMirror({
      store,
      folder,
      settings,
      surroundings,
      tell,
      lock: this.lockFor(dir),
    });
    return new Promise((end) => {
      this.running.set(dir, { mirror, end });
      tell({ kind: 'running' }).catch(() => undefined);
    });
  }

  private async stop({ dir, forget }: StopMirrorOptions): Promise<void> {
    const running = this.running.get(dir);
    this.running.delete(dir);
    await running?.mirror.stop();
    running?.end();
    if (forget) await this.lockFor(dir)(() => this.store.transact((volume) => forgetAgreements(volume, dir)));
  }

  /** The tabs of a store take turns at a directory, under a Web Lock of its own. A memory store has only one tab. */
  private lockFor(dir: string): MirrorLock {
    const { name, storage } = this.engine;
    if (storage === 'memory') return (work) => work();
    return (work, signal) =>
      navigator.locks.request(
        `switchyard-mirror:${JSON.stringify([name, dir])}`,
        signal ? { signal } : {},
        work,
      );
  }

  private at(dir: string): RunningMirror {
    const mirror = this.running.get(dir)?.mirror;
    if (mirror) return mirror;
    throw fatal('not-found', `'${dir}' is not mirrored`, {
      hint: 'Call `git.mirror.start` after each `openGit`.',
    });
  }
}

function folderOf(source: MirrorSource, tell: OnMirror): Folder {
  if ('folder' in source) return new HandleFolder(source.folder);
  const top = source.path.replace(/(?<=.)\/+$/, '');
  return new FsFolder({ top, methods: source.methods, send: (calls) => tell({ kind: 'fs', calls }) });
}
