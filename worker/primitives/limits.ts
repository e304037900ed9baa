import { fatal, type GitError } from './errors.ts';

const MIB = 1024 * 1024;

/** Bounds on input that may be hostile. Each lies well above what real repositories hold. */
export const LIMITS = {
  objectBytes: 1024 * MIB,
  packBytes: 1024 * MIB,
  /** What one command downloads for Git LFS. */
  lfsBytes: 1024 * MIB,
  packObjects: 20_000_000,
  /** The objects that one pack holds or names. Each takes memory, and a small delta can name many. */
  packLinks: 40_000_000,
  /** Deflate cannot do better than 1,032 to 1, so a header that claims more is lying. */
  inflateRatio: 1040,
  deltaDepth: 10_000,
  treeDepth: 1024,
  /** Paths in one tree with all its subtrees, in one index, or in one archive. */
  entries: 2_000_000,
  /** All the paths of one index together. In version 4, a small file can stand for far more. */
  indexPathBytes: 256 * MIB,
  /** Tags that name tags. Only a forged pack can make them go round. */
  tagDepth: 1024,
  includeDepth: 10,
  /** How often config files are included, at all depths together. */
  includes: 10_000,
  /** What one zip or folder may hold, unpacked. */
  importBytes: 1024 * MIB,
  /** How many times its own size a large zip may unpack to. */
  zipRatio: 200,
} as const;

/** Refuses a path that no tree could hold. Rules and listings are looked up one directory at a time. */
export function checkPathDepth(path: string): void {
  if (path.length > 2 * LIMITS.treeDepth && path.split('/').length > LIMITS.treeDepth + 1) {
    throw limitExceeded("a path's depth", LIMITS.treeDepth);
  }
}

export function limitExceeded(what: string, limit: number): GitError {
  return fatal('limit-exceeded', `${what} exceeds the limit of ${limit.toLocaleString('en-US')}`);
}
