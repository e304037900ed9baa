import type { FileSystemPromises } from '../../client/index.ts';
import { isDirectory, reasonOf, WITHOUT_SIZE } from '../files.ts';
import { parentOf } from '../paths.ts';
import type { Entry, Files } from './protocol.ts';
import type { UndoStep } from './undo-step.ts';

type Call<T> = (fs: FileSystemPromises) => Promise<T>;

/** The files for one line. Once `signal` has fired, they can no longer be changed. */
export function filesOf(step: UndoStep, signal: AbortSignal): Files {
  const read = async <T>(call: Call<T>): Promise<T> =>
    call((await step.forReading()).fs.promises).catch(withCodeInMessage);
  const write = async (call: Call<unknown>): Promise<void> => {
    signal.throwIfAborted();
    await call((await step.forWriting()).fs.promises).catch(withCodeInMessage);
  };
  return {
    readFile: (path) => read((fs) => fs.readFile(path)),
    readlink: (path) => read((fs) => fs.readlink(path)),
    realpath: (path) => read((fs) => fs.realpath(path)),
    readdir: (path) =>
      read(async (fs) => {
        const entries = await fs.readdir(path, { withFileTypes: true });
        return entries.map((entry) => ({ name: entry.name, type: typeOf(entry) }));
      }),
    stat: (path, { follow, withSize }) =>
      read(async (fs) => {
        const { type, mode, size, mtimeMs, ino } = await fs[follow ? 'stat' : 'lstat'](path, {
          download: withSize,
        });
        return { type, mode: mode & 0o7777, size, mtimeMs, ino };
      }),
    writeFile: (path, bytes, flag) => write((fs) => fs.writeFile(path, bytes, { flag })),
    mkdir: (path, recursive) => write((fs) => fs.mkdir(path, { recursive })),
    rm: (path, recursive) =>
      write(async (fs) => {
        const { type } = await fs.lstat(path, WITHOUT_SIZE);
        return type === 'dir' && !recursive ? fs.rmdir(path) : fs.rm(path, { recursive });
      }),
    cp: (from, to, recursive) =>
      write(async (fs) => {
        // Node's `cp` would make the missing directories.
        if (!(await isDirectory(fs, parentOf(to)))) await fs.readdir(parentOf(to));
        await fs.cp(from, to, { recursive, dereference: !recursive });
      }),
    rename: (from, to) => write((fs) => fs.rename(from, to)),
    chmod: (path, mode) => write((fs) => fs.chmod(path, mode)),
    symlink: (target, path) => write((fs) => fs.symlink(target, path)),
    utimes: (path, time) => write((fs) => fs.utimes(path, time, time)),
  };
}

function typeOf(entry: { isDirectory(): boolean; isSymbolicLink(): boolean }): Entry['type'] {
  if (entry.isSymbolicLink()) return 'symlink';
  return entry.isDirectory() ? 'dir' : 'file';
}

function withCodeInMessage(error: unknown): never {
  const { code = '' } = error as { code?: string };
  throw /^E[A-Z]+$/.test(code) ? new Error(`${code}: ${reasonOf(error)}`, { cause: error }) : error;
}
