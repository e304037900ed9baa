import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../primitives/bytes.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';

/** What a blob holds in place of a large file. */
export interface Pointer {
  /** The content's SHA-256. */
  readonly oid: string;
  readonly size: number;
  /** Whether other programs changed the file before it was stored, so that only they can bring it back. */
  readonly hasExtensions?: boolean;
}

export const MOST_POINTER_BYTES = 1024;

const POINTER =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n((?:ext-.+\r?\n)*)oid sha256:([0-9a-f]{64})\r?\nsize (\d{1,15})\s*$/;

export function parsePointer(bytes: Uint8Array): Pointer | undefined {
  if (bytes.length > MOST_POINTER_BYTES) return undefined;
  const [, extensions, oid, size] = POINTER.exec(decodeText(bytes)) ?? [];
  return oid === undefined ? undefined : { oid, size: Number(size), hasExtensions: extensions !== '' };
}

export function encodePointer({ oid, size }: Pointer): Uint8Array {
  return encodeText(`version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${size}\n`);
}

export function pointerTo(content: Uint8Array): Pointer {
  return { oid: toHex(sha256(content)), size: content.length };
}
