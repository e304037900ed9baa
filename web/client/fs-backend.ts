import type {
  CopyOptions,
  FsCall,
  FsValue,
  ListOptions,
  WriteOptions,
} from '../../worker/storage/fs-protocol.ts';
import type { FsQueue } from './fs-queue.ts';

type Answer = Promise<FsValue>;

/** The calls that go through LightningFS. It normalises their paths, turns times into milliseconds, and hands them on. */
export interface LightningCalls {
  readFile(path: string): Answer;
  writeFile(path: string, data: Uint8Array, options: Omit<WriteOptions, 'data'>): Answer;
  readdir(path: string, options: ListOptions): Answer;
  mkdir(path: string, options: { mode?: number }): Answer;
  rmdir(path: string, options: { recursive?: boolean }): Answer;
  unlink(path: string): Answer;
  rename(path: string, to: string): Answer;
  cp(path: string, to: string, options: CopyOptions): Answer;
  stat(path: string, options: { download?: boolean }): Answer;
  lstat(path: string, options: { download?: boolean }): Answer;
  symlink(target: string, path: string): Answer;
  readlink(path: string): Answer;
  chmod(path: string, mode: number): Answer;
  chown(path: string, uid: number, gid: number): Answer;
  utimes(path: string, atime: number, mtime: number): Answer;
  lutimes(path: string, atime: number, mtime: number): Answer;
  du(path: string): Answer;
}

/** What LightningFS takes as its `backend`. */
export function backendOn(queue: FsQueue): LightningCalls & { saveSuperblock(): void } {
  const send = (call: FsCall): Answer => queue.arrive(call);
  return {
    readFile: (path) => send({ method: 'readFile', path }),
    writeFile: (path, data, options) => send({ method: 'writeFile', path, data, ...options }),
    readdir: (path, options) => send({ method: 'readdir', path, ...options }),
    mkdir: (path, options) => send({ method: 'mkdir', path, ...options }),
    rmdir: (path, options) => send({ method: 'rmdir', path, ...options }),
    unlink: (path) => send({ method: 'unlink', path }),
    rename: (path, to) => send({ method: 'rename', path, to }),
    cp: (path, to, options) => send({ method: 'cp', path, to, ...options }),
    stat: (path, options) => send({ method: 'stat', path, ...options }),
    lstat: (path, options) => send({ method: 'lstat', path, ...options }),
    symlink: (target, path) => send({ method: 'symlink', path, target }),
    readlink: (path) => send({ method: 'readlink', path }),
    chmod: (path, mode) => send({ method: 'chmod', path, mode }),
    chown: (path, uid, gid) => send({ method: 'chown', path, uid, gid }),
    utimes: (path, atimeMs, mtimeMs) => send({ method: 'utimes', path, atimeMs, mtimeMs }),
    lutimes: (path, atimeMs, mtimeMs) => send({ method: 'lutimes', path, atimeMs, mtimeMs }),
    du: (path) => send({ method: 'du', path }),
    // Each batch saves itself.
    saveSuperblock() {},
  };
}
