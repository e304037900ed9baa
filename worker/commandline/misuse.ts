import { usageError, type GitError } from '../primitives/errors.ts';

/** A line for which git prints its usage, and no reason. */
export function wrongOperands(): GitError {
  return usageError('invalid-argument', 'wrong number of arguments', { stderr: '' });
}

/** A line for which git prints a reason behind `fatal:`, and then its usage. */
export function wrongUse(message: string): GitError {
  return usageError('invalid-argument', message, { stderr: `fatal: ${message}\n\n` });
}
