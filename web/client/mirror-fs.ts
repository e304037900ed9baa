/** The page's end of a host's `fs`. It makes the calls that the worker asks for, and answers in plain data. */
import type { HostFsCall, HostFsResult, HostStats } from '../../worker/commands/mirror/folder/fs-folder.ts';
import { GitError } from './error.ts';

export type HostMethods = Readonly<Record<string, (...args: unknown[]) => unknown>>;

/** A `Stats` or a `Dirent`. */
interface Described extends Omit<HostStats, 'type'> {
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink?(): boolean;
}

const METHODS = 'readdir readFile writeFile mkdir rm unlink rmdir rename lstat stat chmod symlink readlink';

/** The methods that a mirror can use, bound to their object. An `fs` with callbacks has them under `promises`. */
export function methodsOf(fs: unknown): HostMethods {
  const source = Object(Object(fs).promises ?? fs) as HostMethods;
  const present = METHODS.split(' ').filter((name) => typeof source[name] === 'function');
  if (!present.includes('rm') && !(present.includes('unlink') && present.includes('rmdir'))) {
    throw new GitError('invalid-argument', "git.mirror.start: 'fs' must have rm, or unlink and rmdir");
  }
  return Object.fromEntries(present.map((name) => [name, (...args: unknown[]) => source[name]?.(...args)]));
}

export async function callHost(fs: HostMethods, [method, ...args]: HostFsCall): Promise<HostFsResult> {
  try {
    const value = await fs[method]?.(...args);
    // A Buffer may be a part of a larger one, or the very memory in which the host keeps the file.
    if (method === 'readFile') return { value: new Uint8Array(value as Uint8Array) };
    return { value: Array.isArray(value) ? value.map(plain) : plain(value) };
  } catch (error) {
    const { code, name, message = error } = Object(error);
    return { error: { code, name, message: String(message) } };
  }
}

function plain(value: unknown): HostStats | string | undefined {
  if (typeof value === 'string') return value;
  const stats = value as Described | undefined;
  if (typeof stats?.isDirectory !== 'function') return undefined;
  const { name, mode, size, mtimeMs, ctimeMs, ino } = stats;
  return { type: typeOf(stats), name, mode, size, mtimeMs, ctimeMs, ino };
}

function typeOf(stats: Described): HostStats['type'] {
  if (stats.isSymbolicLink?.()) return 'symlink';
  if (stats.isDirectory()) return 'directory';
  return stats.isFile() ? 'file' : 'other';
}
