import type { ExecResult } from 'just-bash/browser';
import { fromByteString } from '../../byte-strings.ts';

/** just-bash keeps bytes in strings, and says which outputs are such. */
export function stdoutOf({ stdout, stdoutKind, stdoutEncoding }: ExecResult): string | Uint8Array {
  const isBytes = stdoutKind === 'bytes' || (stdoutKind === undefined && stdoutEncoding === 'binary');
  return isBytes ? fromByteString(stdout) : stdout;
}
