import { HEX_DIGITS } from './bytes.ts';
import { decodeText, encodeText } from './text.ts';

/** Most batches are small, and pass one buffer on. */
const SPARE_BYTES = 32 * 1024;
const spare: Uint8Array[] = [];

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const OPENING_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSING_BRACKET = 0x5d;

/**
 * Turns many short runs of bytes into strings. A call of the decoder costs as much as a few hundred bytes do, so
 * the runs are gathered as a JSON array, and decoded in one go. Parsing that gives strings of their own. Those from
 * `split` only point into the whole text, and V8 takes several times as long to compare, read and serialize them.
 */
export class TextBatch {
  /** The first byte is kept for the opening bracket. */
  private length = 1;
  private buffer: Uint8Array;

  constructor(expectedBytes: number) {
    this.buffer =
      (expectedBytes <= SPARE_BYTES && spare.pop()) || new Uint8Array(Math.max(expectedBytes, SPARE_BYTES));
  }

  addText(bytes: Uint8Array, start = 0, end = bytes.length): void {
    const lengthBefore = this.length;
    let at = this.reserve(end - start);
    const { buffer } = this;
    for (let from = start; from < end; from++) {
      const byte = bytes[from] ?? 0;
      if (byte < SPACE || byte === QUOTE || byte === BACKSLASH) {
        this.length = lengthBefore;
        return this.addEscaped(decodeText(bytes.subarray(start, end)));
      }
      buffer[at++] = byte;
    }
  }

  addHex(bytes: Uint8Array, start: number, end: number): void {
    let at = this.reserve(2 * (end - start));
    const { buffer } = this;
    while (start < end) {
      const byte = bytes[start++] ?? 0;
      buffer[at++] = HEX_DIGITS[byte >> 4] ?? 0;
      buffer[at++] = HEX_DIGITS[byte & 15] ?? 0;
    }
  }

  /** One string for each run, in order. This ends the batch. */
  strings(): string[] {
    const { buffer } = this;
    const length = Math.max(this.length, 2);
    buffer[0] = OPENING_BRACKET;
    // This takes the place of the last comma.
    buffer[length - 1] = CLOSING_BRACKET;
    if (buffer.length === SPARE_BYTES) spare[0] = buffer;
    return JSON.parse(decodeText(buffer.subarray(0, length))) as string[];
  }

  private addEscaped(text: string): void {
    const escaped = encodeText(JSON.stringify(text).slice(1, -1));
    const at = this.reserve(escaped.length);
    this.buffer.set(escaped, at);
  }

  /** Gives the place for a run, which has quotes around it and a comma after it. */
  private reserve(size: number): number {
    const start = this.length + 1;
    this.length = start + size + 2;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    const { buffer } = this;
    buffer[start - 1] = QUOTE;
    buffer[start + size] = QUOTE;
    buffer[start + size + 1] = COMMA;
    return start;
  }
}
