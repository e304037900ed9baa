/**
 * Git's names and messages are bytes. Here they are strings: valid UTF-8 is ordinary text, and any other
 * byte B is the lone surrogate U+DC00 + B. So `encodeText(decodeText(bytes))` is always `bytes`.
 */

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const FROM_SURROGATES = /[\ud800-\uffff]/;
const ASCII = /^[\0-\x7f]*$/;
/** Up to this length, a loop is quicker than a call of the encoder. */
const SHORT_TEXT = 64;
const POINTS_A_CALL = 4096;
const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeText(bytes: Uint8Array): string {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return decodeWithEscapes(bytes);
  }
}

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  if (text.length <= SHORT_TEXT && ASCII.test(text)) {
    const ascii = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) ascii[at] = text.charCodeAt(at);
    return ascii;
  }
  if (text.isWellFormed()) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  text.split(ESCAPED_BYTE).forEach((part, position) => {
    if (position % 2 === 1) bytes[length++] = part.charCodeAt(0) - ESCAPE;
    else length += encoder.encodeInto(part, bytes.subarray(length)).written;
  });
  return bytes.slice(0, length);
}

/** A binary file has an escape in every other byte, so this does not call the decoder for what lies between them. */
function decodeWithEscapes(bytes: Uint8Array): string {
  let text = '';
  const points: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    let point = bytes[at++] ?? 0;
    if (length === 0) point += ESCAPE;
    // The first byte of a sequence starts with as many ones as it has bytes. Each further byte adds six bits.
    if (length > 1) point &= 0xff >> length;
    for (let i = 1; i < length; i++) point = (point << 6) | ((bytes[at++] ?? 0) & 0x3f);
    points.push(point);
    if (points.length === POINTS_A_CALL) text += String.fromCodePoint(...points.splice(0));
  }
  return text + String.fromCodePoint(...points);
}

/** The first bytes that allow only some second bytes. The others would be overlong, a surrogate or too large. */
const SECOND_BYTES = new Map([
  [0xe0, { least: 0xa0, most: 0xbf }],
  [0xed, { least: 0x80, most: 0x9f }],
  [0xf0, { least: 0x90, most: 0xbf }],
  [0xf4, { least: 0x80, most: 0x8f }],
]);

/** The length of the valid UTF-8 sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at] ?? 0;
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;
  const length = 2 + Number(first >= 0xe0) + Number(first >= 0xf0);
  const second = bytes[at + 1] ?? 0;
  const allowed = SECOND_BYTES.get(first);
  if (second < (allowed?.least ?? 0x80) || second > (allowed?.most ?? 0xbf)) return 0;
  for (let i = 2; i < length; i++) if (((bytes[at + i] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

/** Orders strings as git does: by their bytes. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  // Below the surrogates, UTF-16 and UTF-8 agree on the order.
  if (FROM_SURROGATES.test(a) || FROM_SURROGATES.test(b)) return compareEncoded(a, b);
  return a < b ? -1 : 1;
}

function compareEncoded(a: string, b: string): number {
  const x = encodeText(a);
  const y = encodeText(b);
  const at = x.findIndex((byte, i) => byte !== y[i]);
  return at < 0 ? x.length - y.length : (x[at] ?? 0) - (y[at] ?? -1);
}

/** The lines of a text, without their newlines. A final newline starts no further line. */
export function splitLines(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A text in which each line ends with a newline. */
export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** `1 commit`, `2 commits`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
