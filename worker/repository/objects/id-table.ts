import { viewOf } from '../../primitives/bytes.ts';
import { OID_BYTES, readOid, type Oid } from './oid.ts';

const WORD_BYTES = 4;
const MULTIPLIER = 0x2c1b3c6d;

/**
 * Numbers the ids that it is shown, from 0 up. The trees of a history name millions of ids, and making a string of
 * each for a `Map` would take longer than inflating them.
 */
export class IdTable {
  count = 0;
  /** The ids, end to end. */
  private bytes: Uint8Array;
  private view: DataView;
  /** By hash, with open addressing: an id's number plus one, or 0. At most half are in use. */
  private buckets: Int32Array;
  /** A tree may name any ids, so where they fall must not be known beforehand. */
  private readonly seed = Math.floor(Math.random() * 2 ** 31);

  constructor(expected: number) {
    const capacity = 2 ** Math.ceil(Math.log2(expected + 1));
    this.bytes = new Uint8Array(capacity * OID_BYTES);
    this.view = viewOf(this.bytes);
    this.buckets = new Int32Array(2 * capacity);
  }

  /** The number of the id at some place in `source`. */
  numberOf(source: DataView, at: number): number {
    const bucket = this.bucketOf(source, at);
    const known = this.buckets[bucket] as number;
    if (known !== 0) return known - 1;
    for (let word = 0; word < OID_BYTES; word += WORD_BYTES) {
      this.view.setInt32(this.count * OID_BYTES + word, source.getInt32(at + word));
    }
    this.buckets[bucket] = ++this.count;
    if (2 * this.count === this.buckets.length) this.grow();
    return this.count - 1;
  }

  oidOf(id: number): Oid {
    return readOid(this.bytes, id * OID_BYTES);
  }

  copyTo(id: number, target: DataView, at: number): void {
    for (let word = 0; word < OID_BYTES; word += WORD_BYTES) {
      target.setInt32(at + word, this.view.getInt32(id * OID_BYTES + word));
    }
  }

  /** Orders two ids as their bytes do. */
  compare(first: number, second: number): number {
    for (let word = 0; word < OID_BYTES; word += WORD_BYTES) {
      const a = this.view.getUint32(first * OID_BYTES + word);
      const b = this.view.getUint32(second * OID_BYTES + word);
      if (a !== b) return a < b ? -1 : 1;
    }
    return 0;
  }

  /** The bucket that has an id, or the free one where it belongs. */
  private bucketOf(source: DataView, at: number): number {
    let hash = this.seed;
    for (let word = 0; word < OID_BYTES; word += WORD_BYTES) {
      hash = Math.imul(hash ^ source.getInt32(at + word, true), MULTIPLIER);
      hash ^= hash >>> 15;
    }
    const mask = this.buckets.length - 1;
    for (let bucket = hash & mask; ; bucket = (bucket + 1) & mask) {
      const known = this.buckets[bucket] as number;
      if (known === 0 || this.equals(known - 1, source, at)) return bucket;
    }
  }

  private equals(id: number, source: DataView, at: number): boolean {
    for (let word = 0; word < OID_BYTES; word += WORD_BYTES) {
      if (this.view.getInt32(id * OID_BYTES + word, true) !== source.getInt32(at + word, true)) return false;
    }
    return true;
  }

  private grow(): void {
    const bytes = new Uint8Array(2 * this.bytes.length);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.buckets = new Int32Array(2 * this.buckets.length);
    for (let id = 0; id < this.count; id++) this.buckets[this.bucketOf(this.view, id * OID_BYTES)] = id + 1;
  }
}
