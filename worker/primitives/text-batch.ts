import { HEX_DIGITS } from './bytes.ts';
import { decodeText } from './text.ts';

/** Most batches are small, and pass one buffer on. */
const SPARE_BYTES = 32 * 1024;
const spare: Uint8Array[] = [];

/**
 * Turns many short runs of bytes into strings. A call of the decoder costs as much as a few hundred bytes do, so
 * the runs are gathered and decoded in one go.
 */
export class TextBatch {
  private length = 0;
  private buffer: Uint8Array;

  constructor(expectedBytes: number) {
    this.buffer =
      (expectedBytes <= SPARE_BYTES && spare.pop()) || new Uint8Array(Math.max(expectedBytes, SPARE_BYTES));
  }

  /** The run must hold no NUL. */
  addText(bytes: Uint8Array, start = 0, end = bytes.length): void {
    let at = this.reserve(end - start);
    const { buffer } = this;
    while (start < end) buffer[at++] = bytes[start++] ?? 0;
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
    const strings = this.length === 0 ? [] : decodeText(this.buffer.subarray(0, this.length - 1)).split('\0');
    if (this.buffer.length === SPARE_BYTES) spare[0] = this.buffer;
    return strings;
  }

  /** Gives the place for a run, which has a NUL after it. */
  private reserve(size: number): number {
    const start = this.length;
    this.length += size + 1;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[start + size] = 0;
    return start;
  }
}
