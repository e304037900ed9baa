import { decodeText } from '../../primitives/text.ts';
import type { Invocation } from '../invocation.ts';

export const UTF16_HINT = 'The file is saved as UTF-16, which git cannot read. Save it as UTF-8.';

/**
 * Whether a file begins like UTF-16: with a byte order mark, or with two characters that each have one zero
 * byte.
 */
export function isUtf16(bytes: Uint8Array): boolean {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff)) return true;
  if (bytes.length < 4 || bytes.length % 2 === 1) return false;
  return (a !== 0 && b === 0 && c !== 0 && d === 0) || (a === 0 && b !== 0 && c === 0 && d !== 0);
}

/** Git silently misreads a file of rules that is in UTF-16, or has only CRs. We read it alike, but say so. */
export function warnIfMisread(invocation: Invocation, bytes: Uint8Array, name: string): void {
  if (isUtf16(bytes)) {
    invocation.warn(`'${name}' is saved as UTF-16, so its rules cannot be read; save it as UTF-8`);
  } else if (!bytes.includes(0x0a) && bytes.subarray(0, -2).includes(0x0d)) {
    invocation.warn(`'${name}' ends its lines with CR alone, so its rules cannot be read; save it with LF`);
  }
}

/** The lines of a file of rules, without a byte order mark, line endings, or what follows a NUL. */
export function savedLines(bytes: Uint8Array): string[] {
  return decodeText(bytes)
    .replace(/^\ufeff/, '')
    .split('\n')
    .map((line) => line.replace(/\r$|\0.*/s, ''));
}
