import { decodeText, encodeText } from '../../primitives/text.ts';
import type { SignatureFormat, VerifyInput } from '../programs/callbacks.ts';

const ARMOURS: readonly (readonly [start: string, format: SignatureFormat])[] = [
  ['-----BEGIN PGP SIGNATURE-----', 'openpgp'],
  ['-----BEGIN PGP MESSAGE-----', 'openpgp'],
  ['-----BEGIN SIGNED MESSAGE-----', 'x509'],
  ['-----BEGIN SSH SIGNATURE-----', 'ssh'],
];

/** An object's signature, and the bytes that were signed. The format is undefined if the armour is unknown. */
export type Signed = Omit<VerifyInput, 'format'> & { readonly format: SignatureFormat | undefined };

/** A commit's signature is a header. No header of that kind is signed, not even one for another hash function. */
export function splitSignedCommit(bytes: Uint8Array): Signed | undefined {
  const text = decodeText(bytes);
  const blank = text.indexOf('\n\n');
  const end = blank < 0 ? text.length : blank + 1;
  const headers = text.slice(0, end).split(/(?<=\n)(?! )/);
  const signature = headers
    .filter((header) => header.startsWith('gpgsig '))
    .map((header) => header.slice('gpgsig '.length).replaceAll('\n ', '\n'))
    .join('');
  if (signature === '') return undefined;
  const payload = headers.filter((header) => !header.startsWith('gpgsig')).join('') + text.slice(end);
  return { subject: 'commit', payload: encodeText(payload), signature, format: formatOf(signature) };
}

/** A tag's signature is the end of its message, from the last line that opens an armour. */
export function splitSignedTag(bytes: Uint8Array): Signed | undefined {
  const lines = decodeText(bytes).split(/(?<=\n)/);
  const start = lines.findLastIndex((line) => formatOf(line) !== undefined);
  if (start < 0) return undefined;
  const signature = lines.slice(start).join('');
  const payload = encodeText(lines.slice(0, start).join(''));
  return { subject: 'tag', payload, signature, format: formatOf(signature) };
}

function formatOf(signature: string): SignatureFormat | undefined {
  return ARMOURS.find(([start]) => signature.startsWith(start))?.[1];
}
