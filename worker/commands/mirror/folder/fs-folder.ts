import { basename, dirname, joinPath } from '../../../primitives/path.ts';
import { decodeText, encodeText } from '../../../primitives/text.ts';
import { faultOf, unlessAbsent } from './faults.ts';
import type { Abilities, Folder, FolderEntry, NewFile } from './folder.ts';

/** A call of the host's `fs`: the method's name, and its arguments. */
export type HostFsCall = readonly [method: string, ...args: unknown[]];
export type HostFsResult =
  | { readonly value: unknown }
  | { readonly error: { readonly code: unknown; readonly name: unknown; readonly message: string } };

/** What the page keeps of a `Stats` or a `Dirent`. */
export interface HostStats {
  readonly type: FolderEntry['type'];
  readonly name?: string;
  readonly mode?: number;
  readonly size?: number;
  readonly mtimeMs?: number;
  readonly ctimeMs?: number;
  readonly ino?: number;
}

/** A host's `fs`, which stays on the page. */
export interface HostFs {
  /** The folder's own path there. */
  readonly top: string;
  readonly methods: readonly string[];
  send(calls: HostFsCall[]): Promise<HostFsResult[]>;
}

/** Windows reads these as another name, a stream or a device. */
const NOT_ON_WINDOWS = /[<>:"|?*\\\0-\x1f]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A folder behind Node's promise calls. It makes do without those that a host lacks. */
export class FsFolder implements Folder {
  private waiting: { call: HostFsCall; settle: (result: HostFsResult | undefined) => void }[] = [];
  /** For a host without `stat`, the types that a listing gave. Each serves one look. */
  private readonly listed = new Map<string, FolderEntry>();
  private readonly statMethod: string | undefined;
  private readonly isOnWindows: boolean;
  private canRename = false;

  constructor(private readonly fs: HostFs) {
    this.statMethod = ['lstat', 'stat'].find((method) => this.has(method));
    this.isOnWindows = /^([a-z]:|\\\\)/i.test(fs.top);
  }

  /** Many hosts have the calls for modes and symlinks, on a disk that has neither. So both are tried. */
  async probe(temporary: string): Promise<Abilities> {
    const works = async (attempt: () => Promise<boolean>): Promise<boolean> => {
      try {
        return await attempt();
      } catch (error) {
        if (faultOf(error) === 'full' || faultOf(error) === 'denied') throw error;
        return false;
      } finally {
        await this.discard(temporary);
      }
    };
    const keepsMode = async (mode: number): Promise<boolean> => {
      await this.call('chmod', this.absolute(temporary), mode);
      return (((await this.look(temporary))?.mode ?? 0) & 0o100) === (mode & 0o100);
    };
    const keepsSymlink = async (): Promise<boolean> => {
      await this.call('symlink', 'target', this.absolute(temporary));
      return (await this.look(temporary))?.type === 'symlink';
    };
    this.canRename = this.has('rename') && (await this.renamesCleanly(temporary));
    await this.call('writeFile', this.absolute(temporary), new Uint8Array());
    const modes = await works(async () => (await keepsMode(0o755)) && keepsMode(0o644));
    return { modes, symlinks: this.has('symlink') && this.has('readlink') && (await works(keepsSymlink)) };
  }

  async list(directory: string): Promise<string[]> {
    if (this.statMethod) return this.call('readdir', this.absolute(directory));
    if (directory === '') this.listed.clear();
    const entries = await this.entriesOf(directory);
    for (const { name = '', type } of entries) this.listed.set(joinPath(directory, name), { type });
    return entries.map(({ name = '' }) => name);
  }

  async look(path: string): Promise<FolderEntry | undefined> {
    if (this.statMethod === undefined) return this.lookInListing(path);
    const stats = await this.call<HostStats>(this.statMethod, this.absolute(path)).catch(unlessAbsent);
    if (stats === undefined) return undefined;
    const { type, mode, size, mtimeMs, ctimeMs, ino } = stats;
    const stamp = mtimeMs ? [size, mtimeMs, ctimeMs, ino, mode].join(' ') : undefined;
    return { type, mode, size, mtimeMs, stamp };
  }

  async read(path: string, { type }: FolderEntry): Promise<Uint8Array> {
    if (type === 'symlink') return encodeText(await this.call('readlink', this.absolute(path)));
    return this.call('readFile', this.absolute(path));
  }

  async write(path: string, file: NewFile): Promise<boolean> {
    const target = this.absolute(path);
    if (!this.canRename) {
      if (!(await file.mayReplace())) return false;
      // Writing would follow a symlink, and making one needs the path free.
      const old = await this.look(path);
      if (old && (old.type === 'symlink' || file.type === 'symlink')) await this.remove(path, old.type);
      await this.create(path, file);
      return true;
    }
    let isInPlace = false;
    try {
      await this.create(file.temporary, file);
      if (!(await file.mayReplace())) return false;
      await this.call('rename', this.absolute(file.temporary), target);
      isInPlace = true;
      return true;
    } finally {
      if (!isInPlace) await this.discard(file.temporary);
    }
  }

  async createLock(path: string, bytes: Uint8Array): Promise<boolean> {
    // Not every host obeys the flag.
    if (await this.look(path)) return false;
    try {
      await this.call('writeFile', this.absolute(path), bytes, { flag: 'wx' });
      return true;
    } catch (error) {
      if (faultOf(error) === 'exists') return false;
      if (faultOf(error) === 'full') await this.discard(path);
      throw error;
    }
  }

  async makeDirectory(path: string): Promise<void> {
    await this.call('mkdir', this.absolute(path));
  }

  async remove(path: string, type: FolderEntry['type']): Promise<void> {
    const method = type === 'directory' ? 'rmdir' : 'unlink';
    this.listed.delete(path);
    if (this.has(method)) return this.call(method, this.absolute(path));
    if (type !== 'directory') return this.call('rm', this.absolute(path));
    if ((await this.list(path)).length > 0) throw new Error('ENOTEMPTY: the directory is not empty');
    return this.call('rm', this.absolute(path), { recursive: true });
  }

  /** In memfs, a directory can never be removed again once a file in it has been renamed over another. */
  private async renamesCleanly(directory: string): Promise<boolean> {
    const from = this.absolute(`${directory}/from`);
    const to = this.absolute(`${directory}/to`);
    await this.discardDirectory(directory);
    await this.call('mkdir', this.absolute(directory));
    try {
      for (const path of [from, to]) await this.call('writeFile', path, new Uint8Array());
      await this.call('rename', from, to);
      await this.remove(`${directory}/to`, 'file');
      await this.remove(directory, 'directory');
      return true;
    } catch (error) {
      await this.discardDirectory(directory);
      if (faultOf(error) === 'full') throw error;
      return false;
    }
  }

  private async discardDirectory(path: string): Promise<void> {
    await this.call('rm', this.absolute(path), { recursive: true }).catch(() => undefined);
  }

  private async create(path: string, { type, bytes, mode }: NewFile): Promise<void> {
    if (type === 'symlink') return this.call('symlink', decodeText(bytes), this.absolute(path));
    // A copy, since a message would carry the whole buffer that these bytes are a part of.
    await this.call('writeFile', this.absolute(path), bytes.slice());
    if (mode !== undefined) await this.call('chmod', this.absolute(path), mode);
  }

  /** Removes a file of the mirror's own. If that fails, the next sync finds it. */
  private async discard(path: string): Promise<void> {
    await this.remove(path, 'file').catch(() => undefined);
  }

  private async lookInListing(path: string): Promise<FolderEntry | undefined> {
    const listed = this.listed.get(path);
    if (this.listed.delete(path)) return listed;
    const entries = await this.entriesOf(dirname(path)).catch(unlessAbsent);
    const entry = entries?.find(({ name }) => name === basename(path));
    return entry && { type: entry.type };
  }

  private entriesOf(directory: string): Promise<HostStats[]> {
    return this.call('readdir', this.absolute(directory), { withFileTypes: true });
  }

  private has(method: string): boolean {
    return this.fs.methods.includes(method);
  }

  private absolute(path: string): string {
    const name = basename(path);
    // Where a backslash parts names, `..\` would lead out of the folder.
    if (this.isOnWindows ? NOT_ON_WINDOWS.test(name) : /(^|\\)\.\.\\/.test(name)) {
      throw new Error('EINVAL: Windows does not allow it');
    }
    return joinPath(this.fs.top, path);
  }

  /** Calls that are made in one breath go to the page as one message. */
  private call<T = void>(...call: HostFsCall): Promise<T> {
    return new Promise((resolve, reject) => {
      const settle = (result: HostFsResult | undefined): void => {
        if (result && 'value' in result) resolve(result.value as T);
        else reject(result?.error ?? new Error('the page did not answer'));
      };
      if (this.waiting.push({ call, settle }) === 1) queueMicrotask(() => void this.flush());
    });
  }

  private async flush(): Promise<void> {
    const batch = this.waiting;
    this.waiting = [];
    const results = await this.fs.send(batch.map(({ call }) => call)).catch(() => []);
    batch.forEach(({ settle }, at) => settle(results[at]));
  }
}
