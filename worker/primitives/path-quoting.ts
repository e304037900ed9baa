import { decodeText, encodeText } from './text.ts';

const LETTERS = 'abtnvfr"\\';
const MEANINGS = '\x07\b\t\n\v\f\r"\\';
const SPECIAL = /[\0-\x1f"\\\x7f]/g;
const SPECIAL_OR_NON_ASCII = /[\0-\x1f"\\\x7f]|[^\0-\x7f]+/g;
const QUOTED = /^"((?:[^"\\]|\\[abtnvfr"\\]|\\[0-3][0-7]{2})*)"/;

/** A path as git prints it: in C's quotes if it holds an unusual byte. `quoteNonAscii` is `core.quotePath`. */
export function quotePath(path: string, quoteNonAscii: boolean): string {
  const escaped = path.replace(quoteNonAscii ? SPECIAL_OR_NON_ASCII : SPECIAL, escape);
  return escaped === path ? path : `"${escaped}"`;
}

function escape(text: string): string {
  const letter = LETTERS[MEANINGS.indexOf(text)];
  if (letter !== undefined) return `\\${letter}`;
  return Array.from(encodeText(text), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}

/** The path that a text stands for: itself, unless it begins with a quote. Undefined if it is badly quoted. */
export function unquotePath(text: string): string | undefined {
  return text.startsWith('"') ? takeQuoted(text)?.path : text;
}

/** Reads the quoted path that `text` begins with. */
export function takeQuoted(text: string): { path: string; rest: string } | undefined {
  const [whole, inner] = QUOTED.exec(text) ?? [];
  if (whole === undefined || inner === undefined) return undefined;
  const bytewise = inner.replace(/\\(\d{3}|.)/g, (_, code: string) => {
    if (code.length === 1) return MEANINGS.charAt(LETTERS.indexOf(code));
    const byte = parseInt(code, 8);
    return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  });
  return { path: decodeText(encodeText(bytewise)), rest: text.slice(whole.length) };
}
