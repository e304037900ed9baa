import { formatBytes } from '../text.ts';

/** Larger files are not edited, since each edit saves the whole file. */
export const MOST_BYTES = 1_000_000;
/** How much of such a file is shown. */
export const SHOWN_BYTES = 200_000;

/** A file's bytes as a person can see them. */
export type Contents =
  /** Writing the text back as UTF-8 gives the very same bytes. */
  | { readonly kind: 'editable'; readonly text: string }
  | { readonly kind: 'read-only'; readonly text: string; readonly notice: string }
  | { readonly kind: 'unshown'; readonly notice: string };

/** `bytes` are the start of a file of `size` bytes, or all of it. */
export function contentsOf(bytes: Uint8Array, size: number): Contents {
  const isWhole = bytes.length >= size;
  const marked = markedEncoding(bytes);
  const isBinary = marked === undefined && bytes.includes(0);
  if (isBinary) return { kind: 'unshown', notice: `This is a binary file of ${formatBytes(size)}.` };

  const utf8 = marked === undefined ? decodeUtf8(bytes, isWhole) : undefined;
  if (utf8 !== undefined && isWhole) return { kind: 'editable', text: utf8 };
  const text = utf8 ?? new TextDecoder(marked ?? 'windows-1252').decode(bytes);
  if (!isWhole) {
    const notice = `At ${formatBytes(size)}, this file is too large to edit here. These are its first ${formatBytes(bytes.length)}.`;
    return { kind: 'read-only', text, notice };
  }
  const encoding = marked ? 'in UTF-16' : 'not in UTF-8, and is shown as Windows-1252';
  return {
    kind: 'read-only',
    text,
    notice: `This file is ${encoding}. It cannot be edited here, since saving would change its bytes.`,
  };
}

/** The line break that the editor splits at. In a file with both kinds, each carriage return stays as a character. */
export function lineBreakOf(text: string): string {
  return text.includes('\r\n') && !/(?<!\r)\n/.test(text) ? '\r\n' : '\n';
}

function markedEncoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function decodeUtf8(bytes: Uint8Array, isWhole: boolean): string | undefined {
  try {
    // The start of a file may end in the middle of a character.
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes, { stream: !isWhole });
  } catch {
    return undefined;
  }
}
