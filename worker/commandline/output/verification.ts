import { objectToVerify } from '../../commands/verify.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { GitError, usageError } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { checkSignature } from '../../repository/signatures/verify.ts';
import type { Cli } from '../cli.ts';
import { flag } from '../table.ts';
import { compileRefFormat } from './ref-format.ts';

export const verifyOptions = {
  verbose: flag('Print what was signed.', { short: 'v' }),
  raw: flag("Print gpg's status lines in place of its report."),
};

interface VerifyFormat {
  readonly verbose?: boolean | undefined;
  readonly raw?: boolean | undefined;
  /** What is printed for each valid tag, in place of all else. */
  readonly format?: string | undefined;
}

/** Checks each object's signature, and prints the verifier's report. The exit code is 0 only if all are valid. */
export function printVerifications(
  cli: Cli,
  subject: 'commit' | 'tag',
  names: readonly string[],
  { verbose, raw, format }: VerifyFormat,
  lookUp = (name: string): Oid | undefined => resolveRevision(cli.repo, name),
): number {
  const { repo } = cli;
  const formatted = format === undefined ? undefined : compileRefFormat(repo, format, { color: false });

  function verify(name: string): boolean {
    const oid = objectToVerify(repo, subject, name, lookUp(name));
    const checked = checkSignature(repo, oid);
    const { valid, status, report } = checked.verification;
    const isSigned = status !== 'unsigned';
    if (formatted === undefined) {
      if (verbose && (isSigned || subject === 'tag')) cli.write(checked.payload);
      cli.terminal.write('stderr', raw ? checked.raw : report);
    } else if (valid) cli.out(formatted({ name, oid }));
    if (!isSigned && subject === 'tag') cli.err('error: no signature found');
    return valid;
  }

  let exitCode = 0;
  for (const name of names) {
    try {
      if (!verify(name)) exitCode = 1;
    } catch (error) {
      if (!(error instanceof GitError) || error.exitCode !== 1) throw error;
      exitCode = cli.report(error);
    }
  }
  return exitCode;
}

export function requireNames(names: readonly string[]): readonly string[] {
  if (names.length > 0) return names;
  throw usageError('invalid-argument', 'nothing to verify is named', { stderr: '' });
}
