import { HEX_DIGITS } from './bytes.ts';
import { decodeText } from './text.ts';

/**
 * Turns many short runs of bytes into strings. A call of the decoder costs as much as a few hundred bytes do, so
 * the runs are gathered and decoded in one go.
 */
export class TextBatch {
  private length = 0;
  private buffer: Uint8Array;

  constructor(expectedBytes: number) {
    this.buffer = new Uint8Array(expectedBytes);
  }

  /** The run must hold no NUL. */
  addText(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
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

  /** One string for each run, in order. */
  strings(): string[] {
    return this.length === 0 ? [] : decodeText(this.buffer.subarray(0, this.length - 1)).split('\0');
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
    return start;
  }
}
