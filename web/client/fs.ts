import LightningFS from '@isomorphic-git/lightning-fs';
import type { FsStat, FsValue } from '../../worker/storage/fs-protocol.ts';
import { GitError } from './error.ts';
import type { CopyOptions, FileSystem, MakeDirectoryOptions, StatOptions } from './file-system.ts';
import { fsError, type FsQueue } from './fs-queue.ts';

const encoder = new TextEncoder();
/** A byte order mark is kept, so that reading and writing back changes nothing. */
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

interface FileOptions {
  readonly encoding?: string | null;
  readonly mode?: number;
}

/** The private parts of LightningFS 4.10.3 that are adjusted here. */
interface Internals {
  _backend: Backend;
  _operations: Set<unknown>;
  _activate(): void;
  init(): Promise<never>;
}

/** A LightningFS whose backend is the worker's store. */
export function createFileSystem(queue: FsQueue): FileSystem {
  const fs = new LightningFS();
  const internals = fs.promises as unknown as Internals;
  internals._backend = new Backend(queue);
  // There is nothing to wake or put to sleep, so calls need not wait for that. An operation that never ends
  // keeps LightningFS from setting its idle timer, which would hold Node open.
  internals._activate = () => undefined;
  internals._operations.add(fs);
  internals.init = () => Promise.reject(new GitError('unsupported', 'git.fs is tied to its store'));
  return fs as unknown as FileSystem;
}

/** LightningFS has normalised paths and options by the time it calls these. */
class Backend {
  constructor(private readonly queue: FsQueue) {}

  async readFile(path: string, options: FileOptions | null): Promise<string | Uint8Array> {
    const asText = wantsText(options);
    const view = (await this.queue.add({ method: 'readFile', path })) as Uint8Array;
    if (asText) return decoder.decode(view);
    // Small files cross in one buffer, and a caller may expect `bytes.buffer` to be just the file.
    const bytes = view.length > 0 && view.length === view.buffer.byteLength ? view : view.slice();
    return Object.defineProperty(bytes, 'toString', {
      value: () => decoder.decode(bytes),
      configurable: true,
    });
  }

  writeFile(path: string, data: unknown, options: FileOptions | null): Promise<FsValue> {
    if (typeof data === 'string') wantsText(options);
    return this.queue.add({
      method: 'writeFile',
      path,
      data: copyOf(data),
      mode: optionalMode(options?.mode),
    });
  }

  mkdir(path: string, options: MakeDirectoryOptions | number | null): Promise<FsValue> {
    const { mode, recursive }: MakeDirectoryOptions =
      typeof options === 'number' ? { mode: options } : { ...options };
    return this.queue.add({ method: 'mkdir', path, mode: optionalMode(mode), recursive: Boolean(recursive) });
  }

  readdir = this.onPath('readdir');
  readlink = this.onPath('readlink');
  du = this.onPath('du');
  unlink = this.onPath('unlink');
  rmdir = this.onPath('rmdir');

  stat(path: string, options?: StatOptions | null): Promise<FsValue> {
    return this.queue.add({ method: 'stat', path, download: options?.download !== false });
  }

  lstat(path: string, options?: StatOptions | null): Promise<FsValue> {
    return this.queue.add({ method: 'lstat', path, download: options?.download !== false });
  }

  rename(path: string, to: string): Promise<FsValue> {
    return this.queue.add({ method: 'rename', path, to });
  }

  symlink(target: unknown, path: string): Promise<FsValue> {
    if (typeof target !== 'string') throw new TypeError("a symlink's target must be a string");
    return this.queue.add({ method: 'symlink', path, target });
  }

  chmod(path: string, mode: unknown): Promise<FsValue> {
    return this.queue.add({ method: 'chmod', path, mode: checkedMode(mode) });
  }

  chown(path: string, uid: number, gid: number): Promise<FsValue> {
    if (!Number.isInteger(uid) || !Number.isInteger(gid)) throw new TypeError('uid and gid must be integers');
    return this.queue.add({ method: 'chown', path, uid, gid });
  }

  utimes(path: string, atimeMs: number, mtimeMs: number): Promise<FsValue> {
    return this.queue.add({ method: 'utimes', path, atimeMs, mtimeMs });
  }

  lutimes(path: string, atimeMs: number, mtimeMs: number): Promise<FsValue> {
    return this.queue.add({ method: 'lutimes', path, atimeMs, mtimeMs });
  }

  async cp(path: string, to: string, options: CopyOptions | null): Promise<void> {
    const {
      filter,
      recursive = false,
      force = true,
      errorOnExist = false,
      dereference = false,
    } = options ?? {};
    const copy = { method: 'cp', path, to, recursive, force, errorOnExist, dereference } as const;
    // The store refuses to copy a directory into itself.
    const isIntoItself = `${to}/`.startsWith(path.replace(/\/?$/, '/'));
    if (filter === undefined || isIntoItself) return void (await this.queue.add(copy));
    if (!(await filter(path, to))) return;

    const { type, mode } = (await this[dereference ? 'stat' : 'lstat'](path, { download: false })) as FsStat;
    if (type !== 'dir' || !recursive) return void (await this.queue.add(copy));
    const [names] = await Promise.all([this.readdir(path), this.mkdir(to, { mode, recursive })]);
    await Promise.all(
      (names as string[]).map((name) => this.cp(`${path}/${name}`, `${to}/${name}`, options)),
    );
  }

  backFile(path: string): never {
    throw fsError('ENOTSUP', `ENOTSUP: files cannot be backed by HTTP: '${path}'`, path);
  }

  flush(): Promise<void> {
    return Promise.resolve().then(() => this.queue.flush());
  }

  /** Each batch saves itself. */
  saveSuperblock(): void {}

  private onPath(
    method: 'readdir' | 'readlink' | 'du' | 'unlink' | 'rmdir',
  ): (path: string) => Promise<FsValue> {
    return (path) => this.queue.add({ method, path });
  }
}

function wantsText(options: FileOptions | null): boolean {
  const encoding = options?.encoding;
  if (encoding && !/^utf-?8$/i.test(encoding))
    throw new TypeError(`only 'utf8' is supported, not '${encoding}'`);
  return Boolean(encoding);
}

/** The caller may reuse its buffer while the call waits, and a view may be a small part of a large one. */
function copyOf(data: unknown): Uint8Array {
  if (typeof data === 'string') return encoder.encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  if (data instanceof ArrayBuffer) return new Uint8Array(data).slice();
  throw new TypeError("a file's data must be a string or a Uint8Array");
}

function checkedMode(mode: unknown): number {
  const bits = typeof mode === 'string' && /^[0-7]+$/.test(mode) ? parseInt(mode, 8) : mode;
  if (typeof bits === 'number' && Number.isInteger(bits) && bits >= 0) return bits;
  throw new TypeError(`a mode must be a number such as 0o644, not ${String(mode)}`);
}

function optionalMode(mode: unknown): number | undefined {
  return mode === undefined ? undefined : checkedMode(mode);
}
