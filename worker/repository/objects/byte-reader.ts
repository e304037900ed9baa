import { OID_BYTES, readOid, type Oid } from './oid.ts';

/** A cursor in one of git's binary formats. Reading past the end throws the format's own error. */
export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    private readonly cutShort: () => Error,
    public at = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  byte(): number {
    const byte = this.bytes[this.at++];
    if (byte === undefined) throw this.cutShort();
    return byte;
  }

  uint16(): number {
    return (this.byte() << 8) | this.byte();
  }

  uint32(): number {
    return ((this.uint16() << 16) | this.uint16()) >>> 0;
  }

  take(length: number): Uint8Array {
    this.skip(length);
    return this.bytes.subarray(this.at - length, this.at);
  }

  skip(length: number): void {
    if (length < 0 || length > this.remaining) throw this.cutShort();
    this.at += length;
  }

  /** The bytes before the next `delimiter`, which is passed over. */
  until(delimiter: number): Uint8Array {
    const start = this.at;
    return this.bytes.subarray(start, this.skipPast(delimiter));
  }

  /** Goes on behind the next `delimiter`, and gives the position of that. */
  skipPast(delimiter: number): number {
    const position = this.bytes.indexOf(delimiter, this.at);
    if (position < 0) throw this.cutShort();
    this.at = position + 1;
    return position;
  }

  oid(): Oid {
    this.skip(OID_BYTES);
    return readOid(this.bytes, this.at - OID_BYTES);
  }

  /** Seven bits a byte, lowest first. */
  sizeVarint(): number {
    let value = 0;
    for (let factor = 1, byte = 0x80; byte & 0x80; factor *= 128) {
      if (factor > 2 ** 56) throw this.cutShort();
      byte = this.byte();
      value += (byte & 0x7f) * factor;
    }
    return value;
  }

  /** Seven bits a byte, highest first, where each further byte also adds one. */
  offsetVarint(): number {
    let byte = this.byte();
    let value = byte & 0x7f;
    while (byte & 0x80) {
      byte = this.byte();
      value = (value + 1) * 128 + (byte & 0x7f);
    }
    return value;
  }
}
