import type { FileStats, FileSystemPromises } from '../client/index.ts';
import { resolvePath } from './paths.ts';
import { messageOf } from './text.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'No such file or directory',
  EEXIST: 'File exists',
  ENOTDIR: 'Not a directory',
  EISDIR: 'Is a directory',
  ENOTEMPTY: 'Directory not empty',
  EINVAL: 'Invalid argument',
  ELOOP: 'Too many levels of symbolic links',
  EPERM: 'Operation not permitted',
};

/** Why a file system call failed, in the usual words. */
export function reasonOf(error: unknown): string {
  return REASONS[(error as { code?: string }).code ?? ''] ?? messageOf(error);
}

/** For a `stat` that does not look at the size, which in a lazy clone would cost a download. */
export const WITHOUT_SIZE = { download: false } as const;

/** Undefined in place of a file system call's result, if its path does not exist. */
export async function unlessMissing<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as { code?: string }).code ?? '')) return undefined;
    throw error;
  }
}

export async function isDirectory(fs: FileSystemPromises, path: string): Promise<boolean> {
  return (await unlessMissing(fs.stat(path, WITHOUT_SIZE)))?.type === 'dir';
}

export interface FoundFile {
  readonly path: string;
  readonly stats: FileStats;
}

/** A path and all that is below it, each directory before its contents. Symlinks are not followed, nor lazy files downloaded. */
export async function walk(fs: FileSystemPromises, path: string): Promise<FoundFile[]> {
  const stats = await unlessMissing(fs.lstat(path, WITHOUT_SIZE));
  if (stats === undefined) return [];
  const names = stats.type === 'dir' ? await fs.readdir(path) : [];
  const below = await Promise.all(names.map((name) => walk(fs, resolvePath(path, name))));
  return [{ path, stats }, ...below.flat()];
}

/** Removes a path and all that is below it. The calls are made together, so they are stored together. */
export async function removeTree(fs: FileSystemPromises, top: string): Promise<void> {
  const found = (await walk(fs, top)).filter(({ path }) => path !== '/').reverse();
  await Promise.all(
    found.map(({ path, stats }) => (stats.type === 'dir' ? fs.rmdir(path) : fs.unlink(path))),
  );
}
