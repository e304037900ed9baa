/** Turns the data of `git.fs` from text into bytes and back, in Node's encodings. */
import { checkedOptions, UTF8, wrongType, wrongValue } from './fs-arguments.ts';

export const ENCODINGS = /^(utf-?8|base64(url)?|hex|latin1|binary|ascii)$/i;
/** A call can take only so many arguments. */
const CHARACTERS_PER_CALL = 8192;

const encoder = new TextEncoder();
/** A byte order mark is kept, so that reading and writing back changes nothing. */
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The caller may reuse its buffer while the call waits, and a view may be a small part of a large one. */
export function copyOf(data: unknown, encoding?: string | null): Uint8Array<ArrayBuffer> {
  if (typeof data === 'string') return bytesOf(data, encoding?.toLowerCase() ?? 'utf8');
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  if (data instanceof ArrayBuffer) return new Uint8Array(data).slice();
  throw wrongType("a file's data must be a string or a Uint8Array");
}

/** The worker's bytes in the form that the caller asked for. Like a Buffer, they turn into their text. */
export function inEncoding(view: Uint8Array, encoding: string | null | undefined): string | Uint8Array {
  if (encoding) return textOf(view, encoding.toLowerCase());
  // Small files cross in one buffer, and a caller may expect `bytes.buffer` to be just the file.
  const bytes = view.length > 0 && view.length === view.buffer.byteLength ? view : view.slice();
  const toString = (given = 'utf8', start = 0, end = bytes.length): string => {
    const options = checkedOptions<{ encoding: string }>('toString', given, { encoding: ENCODINGS });
    const range = bytes.subarray(Math.max(start, 0), Math.max(end, 0));
    return textOf(range, options.encoding?.toLowerCase() ?? 'utf8');
  };
  return Object.defineProperty(bytes, 'toString', { value: toString, configurable: true });
}

function textOf(bytes: Uint8Array, encoding: string): string {
  if (UTF8.test(encoding)) return decoder.decode(bytes);
  if (encoding === 'ascii') return decoder.decode(bytes.map((byte) => byte & 0x7f));
  if (encoding === 'hex') return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

  // TextDecoder's `latin1` is Windows-1252, which is not Node's.
  let latin1 = '';
  for (let at = 0; at < bytes.length; at += CHARACTERS_PER_CALL)
    latin1 += String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_PER_CALL));
  if (encoding === 'base64') return btoa(latin1);
  if (encoding === 'base64url')
    return btoa(latin1).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return latin1;
}

/** Node drops what does not fit the encoding. That would store a damaged file, so it is refused. */
function bytesOf(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  if (UTF8.test(encoding)) return encoder.encode(text);
  const invalid = (): TypeError => wrongValue(`the text is not valid ${encoding}`);
  if (encoding === 'hex') {
    if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) throw invalid();
    return new Uint8Array(text.length / 2).map((_, at) => parseInt(text.slice(2 * at, 2 * at + 2), 16));
  }

  let latin1 = text;
  try {
    if (encoding.startsWith('base64')) latin1 = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    throw invalid();
  }
  if (/[\u0100-\uffff]/.test(latin1)) throw invalid();
  return new Uint8Array(latin1.length).map((_, at) => latin1.charCodeAt(at));
}
