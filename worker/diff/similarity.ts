import { looksBinary } from '../primitives/bytes.ts';

const LONGEST_PIECE = 64;
const LF = 0x0a;
const CR = 0x0d;

/** A file reduced to what its similarity to others depends on: how many bytes each distinct line takes. */
export class Fingerprint {
  readonly size: number;
  /** The hashes of the lines, ascending, and the bytes that each accounts for. */
  private readonly hashes: Int32Array;
  private readonly weights: Uint32Array;

  /** As in git, a long line counts in pieces, a last line with no newline not at all, and CRLF as LF. */
  constructor(bytes: Uint8Array) {
    const isText = !looksBinary(bytes);
    const weights = new Map<number, number>();
    for (let at = 0, hash = 0, length = 0; at < bytes.length; at++) {
      const byte = bytes[at] ?? 0;
      if (isText && byte === CR && bytes[at + 1] === LF) continue;
      hash = Math.imul(hash ^ (byte + 1), 0x01000193);
      if (++length < LONGEST_PIECE && byte !== LF) continue;
      weights.set(hash, (weights.get(hash) ?? 0) + length);
      hash = length = 0;
    }
    this.size = bytes.length;
    this.hashes = Int32Array.from(weights.keys()).sort();
    this.weights = Uint32Array.from(this.hashes, (hash) => weights.get(hash) ?? 0);
  }

  /** The share of the larger file that both have, in percent. Rounded down, it is git's similarity index. */
  similarity(other: Fingerprint): number {
    const shared = this.sharedBytes(other);
    return shared === 0 ? 0 : (shared * 100) / Math.max(this.size, other.size);
  }

  /** How many bytes lie in lines that both files have, in whatever order. */
  sharedBytes(other: Fingerprint): number {
    let shared = 0;
    for (let i = 0, j = 0; i < this.hashes.length && j < other.hashes.length;) {
      const order = (this.hashes[i] ?? 0) - (other.hashes[j] ?? 0);
      if (order === 0) shared += Math.min(this.weights[i] ?? 0, other.weights[j] ?? 0);
      if (order <= 0) i++;
      if (order >= 0) j++;
    }
    return shared;
  }
}
