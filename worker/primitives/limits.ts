import { fatal, type GitError } from './errors.ts';

const MIB = 1024 * 1024;

/** Bounds on input that may be hostile. Each lies well above what real repositories hold. */
export const LIMITS = {
  objectBytes: 1024 * MIB,
  packBytes: 1024 * MIB,
  /** Deflate cannot do better than 1,032 to 1, so a header that claims more is lying. */
  inflateRatio: 1040,
  deltaDepth: 10_000,
  treeDepth: 1024,
  /** Paths in one tree with all its subtrees, in one index, or in one archive. */
  entries: 2_000_000,
  includeDepth: 10,
  /** What one zip or folder may hold, unpacked. */
  importBytes: 1024 * MIB,
  /** How many times its own size a large zip may unpack to. */
  zipRatio: 200,
} as const;

export function limitExceeded(what: string, limit: number): GitError {
  return fatal('limit-exceeded', `${what} exceeds the limit of ${limit.toLocaleString('en-US')}`);
}
