import type { ErrorCode } from '../../worker/primitives/error-codes.ts';

/** Why a call failed. Nothing was changed. */
export class GitError extends Error {
  override readonly name = 'GitError';
  /** The cause, for a program to act on. */
  readonly code: ErrorCode;
  /** The files concerned, from the top of the work tree. */
  readonly paths: readonly string[];
  /** What to do next, for a person to read. */
  readonly hint: string | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    details: { readonly paths?: readonly string[]; readonly hint?: string; readonly cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? {} : { cause: details.cause });
    this.code = code;
    this.paths = details.paths ?? [];
    this.hint = details.hint;
  }
}
