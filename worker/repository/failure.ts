import { fatal, GitError } from '../primitives/errors.ts';
import { VolumeError } from '../storage/volume.ts';

/** Turns whatever a command threw into a `GitError` with a code. */
export function asGitError(error: unknown): GitError {
  if (error instanceof GitError) return error;
  if (error instanceof VolumeError) {
    return fatal('file-system', `cannot access '${error.path}': ${error.reason}`, { cause: error });
  }
  if (error instanceof Error && (error.name === 'AbortError' || error.name === 'TimeoutError')) {
    return fatal('aborted', 'the command was aborted', { exitCode: 130, cause: error });
  }
  // The walks of trees recurse, and a worker's stack can be too small for the deepest tree that is allowed.
  if (
    error instanceof Error &&
    /^(Maximum call stack size exceeded|too much recursion)/.test(error.message)
  ) {
    return fatal(
      'limit-exceeded',
      "the depth of nesting exceeds the limit of this JavaScript engine's stack",
      {
        hint: 'Look for a directory that is hundreds of levels deep, and move or remove it.',
        cause: error,
      },
    );
  }
  const description = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return fatal('internal', `this is a bug in Switchyard: ${description}`, { cause: error });
}
