import type { ErrorCode } from './error-codes.ts';

export interface ErrorDetails {
  /** The files concerned, from the top of the work tree. */
  readonly paths?: readonly string[];
  /** What to do next, in our own words. */
  readonly hint?: string;
  /** The `advice.*` key, without its section, that switches the hint off on the command line. */
  readonly advice?: string;
  /** Git's exit code, where it is not the usual one for this kind of error. */
  readonly exitCode?: number;
  /** What git reports in place of the message, each behind `error:`. */
  readonly problems?: readonly string[];
  /** What git says after the problems, behind `fatal:`. */
  readonly conclusion?: string;
  /** Git's exact lines, where neither the message nor `problems` and `conclusion` give them. */
  readonly stderr?: string;
  readonly cause?: unknown;
}

/** A failure that has a name. It ends the command, and the store rolls the command back. */
export class GitError extends Error {
  override readonly name = 'GitError';
  readonly code: ErrorCode;
  readonly paths: readonly string[];
  readonly hint: string | undefined;
  readonly advice: string | undefined;
  readonly exitCode: number;
  readonly stderr: string;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, { cause: details.cause });
    this.code = code;
    this.paths = details.paths ?? [];
    this.hint = details.hint;
    this.advice = details.advice;
    this.exitCode = details.exitCode ?? 128;
    this.stderr = details.stderr ?? reportOf(details.problems ? details : { conclusion: message });
  }
}

function reportOf({ problems = [], conclusion }: ErrorDetails): string {
  const errors = problems.map((problem) => `error: ${problem}\n`).join('');
  return conclusion === undefined ? errors : `${errors}fatal: ${conclusion}\n`;
}

/** An error that git prints behind `fatal:`, with exit code 128. */
export function fatal(code: ErrorCode, message: string, details?: ErrorDetails): GitError {
  return new GitError(code, message, details);
}

/** An error that git prints behind `error:`, with exit code 1. */
export function refusal(code: ErrorCode, message: string, details?: ErrorDetails): GitError {
  return new GitError(code, message, { exitCode: 1, problems: [message], ...details });
}

/** One refusal for several problems. */
export function refusalFor(code: ErrorCode, problems: readonly string[], details?: ErrorDetails): GitError {
  return refusal(code, problems.join('\n'), { problems, ...details });
}

/** A line that cannot be parsed, with exit code 129. */
export function usageError(code: ErrorCode, message: string, details?: ErrorDetails): GitError {
  return refusal(code, message, { exitCode: 129, ...details });
}

/** Git's usual error for options that exclude each other, named as on the command line. */
export function clashingOptions(...names: readonly string[]): GitError {
  const quoted = names.map((name) => `'${name}'`);
  const conjunction = names.length > 2 ? ', and ' : ' and ';
  const listed = [quoted.slice(0, -1).join(', '), quoted.at(-1)].join(conjunction);
  return fatal('invalid-argument', `options ${listed} cannot be used together`);
}

/** Narrows a value that the code around it has shown to be there. */
export function defined<T>(value: T | undefined | null): T {
  if (value === undefined || value === null) throw fatal('internal', 'a value that must exist is missing');
  return value;
}

/** An error whose report goes on with more of git's lines. */
export function followedBy(cause: GitError, lines: readonly string[], details: ErrorDetails = {}): GitError {
  const { paths, hint, advice, exitCode } = cause;
  const stderr = cause.stderr + lines.map((line) => `${line}\n`).join('');
  return new GitError(cause.code, cause.message, { paths, hint, advice, exitCode, stderr, ...details });
}
