// The syntax of mail: headers (RFC 5322), their encoded words (RFC 2047), and bodies (RFC 2045 and 2046).
// Bytes that are not UTF-8 pass through these strings unharmed, as `text.ts` tells.

import { decodeText, encodeText } from '../text.ts';

/** A mail, or one part of it. */
export interface Entity {
  /** By their names in lower case, unfolded. Of two with one name, the first counts. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: string;
}

/** The decoded text of a part. It is still in its `charset`. */
export interface TextPart {
  readonly text: string;
  readonly charset: string | undefined;
  /** Whether decoding brought out a CRLF. */
  readonly hasQuotedCr: boolean;
}

export const HEADER = /^([!-9;-~]+):[ \t]*(.*)/s;
const ENCODED_WORD = /=\?([^?\s]+)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi;
const DEEPEST_PARTS = 5;

export function linesWithEndings(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function parseEntity(text: string): Entity {
  const lines = linesWithEndings(text);
  const headers = new Map<string, string>();
  let at = lines[0]?.startsWith('From ') ? 1 : 0;
  for (let match = HEADER.exec(lines[at] ?? ''); match; match = HEADER.exec(lines[at] ?? '')) {
    const [, name = '', first = ''] = match;
    let value = first.trimEnd();
    for (at++; /^[ \t]/.test(lines[at] ?? ''); at++) value += ` ${lines[at]?.slice(1).trimEnd()}`;
    if (!headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), value);
  }
  if (/^\r?\n$/.test(lines[at] ?? '')) at++;
  return { headers, body: lines.slice(at).join('') };
}

/** A header's text. `convert` turns text in a charset into Unicode. */
export function decodeHeader(value: string, convert: (text: string, charset: string) => string): string {
  const decoded = value.replace(ENCODED_WORD, (_word, charset: string, method: string, data: string) =>
    convert(
      method.toLowerCase() === 'b' ? fromBase64(data) : fromQuotedPrintable(data.replaceAll('_', ' ')),
      charset,
    ),
  );
  // A character may have been split between two words.
  return decodeText(encodeText(decoded));
}

/** The texts of a mail and of its attachments, in order. */
export function textPartsOf({ headers, body }: Entity, depth = 0): TextPart[] {
  const type = headers.get('content-type') ?? '';
  const parameter = (name: string): string | undefined => {
    const [, quoted, bare] = new RegExp(`\\b${name}=(?:"([^"]*)"|([^\\s;]+))`, 'i').exec(type) ?? [];
    return quoted ?? bare;
  };
  const boundary = parameter('boundary');
  if (boundary !== undefined && depth < DEEPEST_PARTS)
    return partsBetween(body, boundary).flatMap((part) => textPartsOf(parseEntity(part), depth + 1));

  const encoding = headers.get('content-transfer-encoding')?.toLowerCase() ?? '';
  let text = body;
  if (encoding.includes('base64')) text = fromBase64(body);
  if (encoding.includes('quoted-printable')) text = fromQuotedPrintable(body);
  const hasQuotedCr = text !== body && text.includes('\r\n');
  if (parameter('format')?.toLowerCase() === 'flowed')
    text = unflowed(text, parameter('delsp')?.toLowerCase() === 'yes');
  return [{ text, charset: parameter('charset'), hasQuotedCr }];
}

function partsBetween(body: string, boundary: string): string[] {
  const parts: string[][] = [];
  for (const line of linesWithEndings(body)) {
    if (line.trimEnd() === `--${boundary}--`) break;
    if (line.trimEnd() === `--${boundary}`) parts.push([]);
    else parts.at(-1)?.push(line);
  }
  return parts.map((lines) => lines.join(''));
}

/** By RFC 3676, a line that ends in a space goes on in the next, and a space at its start is padding. */
function unflowed(text: string, deletesSpace: boolean): string {
  const lines = linesWithEndings(text).map((line) => {
    const bare = line.replace(/^ /, '');
    return line === '-- \n' ? line : bare.replace(/ \n$/, deletesSpace ? '' : ' ');
  });
  return lines.join('');
}

function fromBase64(data: string): string {
  const digits = data.replace(/[^A-Za-z0-9+/]/g, '');
  const binary = atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
  return decodeText(Uint8Array.from(binary, (letter) => letter.charCodeAt(0)));
}

function fromQuotedPrintable(data: string): string {
  const bytewise = data.replace(/=(?:\r?\n|([0-9a-f]{2}))/gi, (_code, hex: string | undefined) => {
    if (hex === undefined) return '';
    const byte = parseInt(hex, 16);
    return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  });
  return decodeText(encodeText(bytewise));
}
