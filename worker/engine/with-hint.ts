import { GitError } from '../primitives/errors.ts';

/** The same error, with more advice. */
export function withHint(error: GitError, more: string | undefined): GitError {
  if (more === undefined) return error;
  const hint = error.hint === undefined ? more : `${error.hint}\n${more}`;
  return new GitError(error.code, error.message, { ...error, cause: error.cause, advice: undefined, hint });
}
