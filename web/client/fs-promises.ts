import type { FsEntry, FsStat, FsValue } from '../../worker/storage/fs-protocol.ts';
import { GitError } from './error.ts';
import type {
  CopyOptions,
  FileSystemPromises,
  ListOptions,
  MakeDirectoryOptions,
  ReadOptions,
  ReadTreeOptions,
  RemoveOptions,
  StatOptions,
  WriteOptions,
} from './file-system.ts';
import {
  ANYTHING,
  checkedInteger,
  checkedMode,
  checkedOptions,
  checkedPath,
  meaningOf,
  optionalMode,
  refuseIfAborted,
  UTF8,
  wrongType,
  wrongValue,
} from './fs-arguments.ts';
import type { LightningCalls } from './fs-backend.ts';
import { copyOf, ENCODINGS, inEncoding } from './fs-encodings.ts';
import { openFile } from './fs-open-file.ts';
import { fsError, type FsQueue } from './fs-queue.ts';
import { directoryEntryOf, statsOf } from './fs-stats.ts';

const constants = Object.freeze({
  F_OK: 0,
  X_OK: 1,
  W_OK: 2,
  R_OK: 4,
  COPYFILE_EXCL: 1,
  COPYFILE_FICLONE: 2,
  COPYFILE_FICLONE_FORCE: 4,
  S_IFMT: 0o170000,
  S_IFDIR: 0o040000,
  S_IFREG: 0o100000,
  S_IFLNK: 0o120000,
});

const READ_FLAGS = /^rs?\+?$/;
const WRITE_FLAGS = /^(wx?\+?|a[xs]?\+?|rs?\+)$/;
const READ_OPTIONS = {
  encoding: ENCODINGS,
  flag: READ_FLAGS,
  signal: 'object',
  // isomorphic-git passes these two along, and applies them itself.
  autocrlf: ANYTHING,
  hasCrlfInIndex: ANYTHING,
};
/** Every write is flushed. */
const WRITE_OPTIONS = {
  encoding: ENCODINGS,
  flag: WRITE_FLAGS,
  mode: ANYTHING,
  flush: 'boolean',
  signal: 'object',
};
const LIST_OPTIONS = { encoding: UTF8, recursive: 'boolean', withFileTypes: 'boolean' };
/** No file is ever busy, so there is nothing to retry. */
const RMDIR_OPTIONS = { recursive: 'boolean', maxRetries: 'number', retryDelay: 'number' };
const COPY_OPTIONS = {
  recursive: 'boolean',
  force: 'boolean',
  errorOnExist: 'boolean',
  dereference: 'boolean',
  preserveTimestamps: 'boolean',
  verbatimSymlinks: 'boolean',
  filter: 'function',
};

/**
 * `node:fs/promises` on a LightningFS. A call is checked at once, and takes its place in the queue. It goes through
 * LightningFS, unless that lacks the call or would drop its result.
 */
export function promisesOn(lightning: LightningCalls, queue: FsQueue): FileSystemPromises {
  /** `path` is the first argument of every call but `symlink`, where it is the target. */
  function pass<Name extends keyof LightningCalls>(
    name: Name,
    ...args: Parameters<LightningCalls[Name]>
  ): Promise<FsValue> {
    checkedPath(args[0]);
    const call = lightning[name] as (...given: typeof args) => Promise<FsValue>;
    return queue.expect(() => call(...args));
  }

  const writer =
    (name: string, defaultFlag: string) => async (path: string, data: unknown, given?: WriteOptions) => {
      // An encoding says nothing about bytes.
      const accepted = typeof data === 'string' ? WRITE_OPTIONS : { ...WRITE_OPTIONS, encoding: ANYTHING };
      const { encoding, flag = defaultFlag, mode, signal } = checkedOptions(name, given, accepted);
      refuseIfAborted(signal);
      await pass('writeFile', path, copyOf(data, encoding), { ...meaningOf(flag), mode: optionalMode(mode) });
    };

  const statter = (name: 'stat' | 'lstat') => async (path: string, given?: StatOptions) => {
    const { download } = checkedOptions(name, given, { download: 'boolean', bigint: /^false$/ });
    return statsOf((await pass(name, path, { download })) as FsStat);
  };

  const pathReader = (name: string, read: (path: string) => Promise<FsValue>) => {
    return async (path: string, given?: { encoding?: string }) => {
      const { encoding } = checkedOptions(name, given, { encoding: /^(utf-?8|buffer)$/i });
      const text = await read(checkedPath(path));
      return encoding === 'buffer' ? inEncoding(copyOf(text), undefined) : text;
    };
  };

  const promises = {
    constants,
    writeFile: writer('writeFile', 'w'),
    appendFile: writer('appendFile', 'a'),
    stat: statter('stat'),
    lstat: statter('lstat'),
    readlink: pathReader('readlink', (path) => pass('readlink', path)),
    realpath: pathReader('realpath', (path) => queue.add({ method: 'realpath', path })),

    async readFile(path: string, given?: ReadOptions & { encoding?: string }) {
      const { encoding, signal } = checkedOptions('readFile', given, READ_OPTIONS);
      refuseIfAborted(signal);
      return inEncoding((await pass('readFile', path)) as Uint8Array, encoding);
    },

    async open(path: string, flag?: string | null) {
      checkedOptions('open', { flag }, { flag: /^rs?$/ });
      const { ino } = (await pass('stat', path, { download: false })) as FsStat;
      return openFile(queue, path, ino);
    },

    async readdir(path: string, given?: ListOptions & { withFileTypes?: boolean }) {
      const { recursive, withFileTypes } = checkedOptions('readdir', given, LIST_OPTIONS);
      if (!withFileTypes) return pass('readdir', path, { recursive });
      const entries = (await pass('readdir', path, { recursive, details: 'type' })) as FsEntry[];
      return entries.map((entry) => directoryEntryOf(path, entry));
    },

    async readTree(path: string, given?: ReadTreeOptions) {
      const { skip = [] } = checkedOptions('readTree', given, { skip: ANYTHING });
      if (!Array.isArray(skip) || !skip.every((name) => typeof name === 'string' && !name.includes('/')))
        throw wrongType("readTree's option 'skip' must be a list of names, with no slashes");
      const entries = await pass('readdir', path, { recursive: true, skip: [...skip], details: 'stat' });
      return (entries as Required<FsEntry>[]).map(({ path, stat }) => ({ path, stats: statsOf(stat) }));
    },

    async access(path: string, mode?: number | null) {
      const toExecute = (checkedInteger('mode', mode ?? 0, 0, 0b111) & constants.X_OK) !== 0;
      await queue.add({ method: 'access', path: checkedPath(path), toExecute });
    },

    async mkdir(path: string, given?: MakeDirectoryOptions | number | string) {
      const asObject = typeof given === 'number' || typeof given === 'string' ? { mode: given } : given;
      const options = checkedOptions<MakeDirectoryOptions>('mkdir', asObject, {
        mode: ANYTHING,
        recursive: 'boolean',
      });
      const mode = optionalMode(options.mode);
      if (!options.recursive) return void (await pass('mkdir', path, { mode }));
      return queue.add({ method: 'mkdir', path: checkedPath(path), mode, recursive: true });
    },

    async rm(path: string, given?: RemoveOptions) {
      const { recursive, force } = checkedOptions('rm', given, { ...RMDIR_OPTIONS, force: 'boolean' });
      await queue.add({ method: 'rm', path: checkedPath(path), recursive, force });
    },

    async rmdir(path: string, given?: RemoveOptions) {
      await pass('rmdir', path, { recursive: checkedOptions('rmdir', given, RMDIR_OPTIONS).recursive });
    },

    async copyFile(path: string, to: string, mode?: number | null) {
      // Every copy is a clone, so only this bit makes a difference.
      const exclusive = (checkedInteger('mode', mode ?? 0, 0, 0b111) & constants.COPYFILE_EXCL) !== 0;
      await queue.add({ method: 'copyFile', path: checkedPath(path), to: checkedPath(to), exclusive });
    },

    async cp(path: string, to: string, given?: CopyOptions): Promise<void> {
      const { filter, ...options } = checkedOptions('cp', given, COPY_OPTIONS);
      // The store refuses to copy a directory into itself.
      const isIntoItself = `${checkedPath(to)}/`.startsWith(checkedPath(path).replace(/\/?$/, '/'));
      if (filter === undefined || isIntoItself) return void (await pass('cp', path, to, options));
      if (!(await filter(path, to))) return;

      const { type, mode } = await promises[options.dereference ? 'stat' : 'lstat'](path, {
        download: false,
      });
      if (type !== 'dir' || !options.recursive) return void (await pass('cp', path, to, options));
      const [names] = await Promise.all([
        promises.readdir(path),
        promises.mkdir(to, { mode, recursive: true }),
      ]);
      const below = (directory: string, name: string): string => `${directory.replace(/\/$/, '')}/${name}`;
      await Promise.all(
        (names as string[]).map((name) => promises.cp(below(path, name), below(to, name), given)),
      );
    },

    async symlink(target: string, path: string, type?: unknown) {
      // Only Windows tells the types apart.
      if (typeof type === 'string' && !/^(file|dir|junction)$/.test(type))
        throw wrongValue(`symlink does not support the type '${type}'`);
      await pass('symlink', target, checkedPath(path));
    },

    async chown(path: string, uid: number, gid: number) {
      if (!Number.isInteger(uid) || !Number.isInteger(gid)) throw wrongType('uid and gid must be integers');
      await pass('chown', path, uid, gid);
    },

    unlink: async (path: string) => void (await pass('unlink', path)),
    rename: async (path: string, to: string) => void (await pass('rename', path, checkedPath(to))),
    chmod: async (path: string, mode: unknown) => void (await pass('chmod', path, checkedMode(mode))),
    utimes: async (path: string, atime: number, mtime: number) =>
      void (await pass('utimes', path, atime, mtime)),
    lutimes: async (path: string, atime: number, mtime: number) =>
      void (await pass('lutimes', path, atime, mtime)),
    du: async (path: string) => pass('du', path),
    flush: () => queue.flush(),
    init: () => Promise.reject(new GitError('unsupported', 'git.fs is tied to its store')),
    backFile: (path: string) =>
      Promise.reject(fsError('ENOTSUP', `ENOTSUP: files cannot be backed by HTTP: '${path}'`, path)),
  };
  return promises as unknown as FileSystemPromises;
}
