import { GitError } from './errors.ts';

/** What `read` gives, or undefined if it fails with a `GitError`. Any other error is a bug, and goes on. */
export function unlessFailing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}
