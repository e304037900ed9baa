export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The same bytes, as a host is promised them: in no `SharedArrayBuffer`, which a `Blob` would refuse. */
export function unshared(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return bytes.buffer instanceof ArrayBuffer ? (bytes as Uint8Array<ArrayBuffer>) : new Uint8Array(bytes);
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export const HEX_DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

export function toHex(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const codes = new Array<number>((end - start) * 2);
  for (let from = start, to = 0; from < end; from++) {
    const byte = bytes[from] ?? 0;
    codes[to++] = HEX_DIGITS[byte >> 4] ?? 0;
    codes[to++] = HEX_DIGITS[byte & 15] ?? 0;
  }
  return String.fromCharCode(...codes);
}

/** Writes the bytes that lower-case hex digits stand for into `target`, and returns it. */
export function fromHex(
  hex: string,
  target: Uint8Array = new Uint8Array(hex.length >> 1),
  at = 0,
): Uint8Array {
  for (let i = 0; i + 1 < hex.length; i += 2) {
    const high = hex.charCodeAt(i);
    const low = hex.charCodeAt(i + 1);
    // A letter has bit 6 set, and is worth 9 more than its low bits. A branch here would be guessed wrong too often.
    target[at++] = (((high & 15) + 9 * (high >> 6)) << 4) | ((low & 15) + 9 * (low >> 6));
  }
  return target;
}

/** Git's test for content that is not text: a NUL among the first 8,000 bytes. */
export function looksBinary(bytes: Uint8Array): boolean {
  return bytes.subarray(0, 8000).includes(0);
}
