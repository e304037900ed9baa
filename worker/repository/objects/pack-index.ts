import { fromHex, viewOf } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { OID_BYTES, readOid, type Oid } from './oid.ts';

const MAGIC = 0xff744f63;
const FANOUT_BYTES = 256 * 4;
const TRAILER_BYTES = 2 * OID_BYTES;
/** An offset with this bit set is a position in a further table, of 64-bit offsets. */
const LARGE_OFFSET = 0x80000000;

/** The id that is being searched for. All searches share it, so that none allocates. */
const wanted = new Uint8Array(OID_BYTES);
const wantedView = viewOf(wanted);
/** After this many guesses a search goes on by halves, as somebody has made the ids uneven on purpose. */
const MOST_GUESSES = 8;

/** A pack's `.idx` file, version 1 or 2: its ids in order, and where each object starts. */
export class PackIndex {
  readonly count: number;
  private readonly view: DataView;
  private readonly version: 1 | 2;
  /** Where the table starts that counts the ids up to each first byte. */
  private readonly fanout: number;

  constructor(private readonly bytes: Uint8Array) {
    if (bytes.length < FANOUT_BYTES + TRAILER_BYTES) throw corrupt('is too small');
    this.view = viewOf(bytes);
    this.version = this.view.getUint32(0) === MAGIC ? 2 : 1;
    if (this.version === 2 && this.view.getUint32(4) !== 2) throw corrupt('has an unknown version');
    this.fanout = this.version === 2 ? 8 : 0;
    this.count = this.countUpTo(255);
    // Each object has an id and a 4-byte offset. Version 2 adds a 4-byte checksum, and keeps each in a table of
    // its own.
    const entryBytes = OID_BYTES + (this.version === 2 ? 8 : 4);
    if (bytes.length < this.fanout + FANOUT_BYTES + this.count * entryBytes + TRAILER_BYTES) {
      throw corrupt('is cut short');
    }
    for (let byte = 1; byte < 256; byte++) {
      if (this.countUpTo(byte) < this.countUpTo(byte - 1)) throw corrupt('is out of order');
    }
  }

  /** Where an object starts in the pack. */
  find(oid: Oid): number | undefined {
    fromHex(oid, wanted);
    return this.findWanted();
  }

  /** The same for an id that is still bytes. */
  findBytes(bytes: Uint8Array, at: number): number | undefined {
    for (let i = 0; i < OID_BYTES; i++) wanted[i] = bytes[at + i] ?? 0;
    return this.findWanted();
  }

  /** Every object, in the order in which a delta usually follows its base. */
  inPackOrder(): { oid: Oid; offset: number }[] {
    const entries = Array.from({ length: this.count }, (_, at) => ({
      oid: this.oidAt(at),
      offset: this.offsetAt(at),
    }));
    return entries.sort((a, b) => a.offset - b.offset);
  }

  withPrefix(prefix: string): Oid[] {
    const found: Oid[] = [];
    fromHex(prefix.padEnd(40, '0'), wanted);
    for (let position = this.lowerBound(); position < this.count; position++) {
      const oid = this.oidAt(position);
      if (!oid.startsWith(prefix)) break;
      found.push(oid);
    }
    return found;
  }

  oidAt(position: number): Oid {
    return readOid(this.bytes, this.startOf(position));
  }

  offsetAt(position: number): number {
    if (this.version === 1) return this.view.getUint32(this.startOf(position) - 4);
    const offsets = this.fanout + FANOUT_BYTES + this.count * (OID_BYTES + 4);
    const offset = this.view.getUint32(offsets + position * 4);
    if (offset < LARGE_OFFSET) return offset;
    const at = offsets + this.count * 4 + (offset - LARGE_OFFSET) * 8;
    if (at + 8 > this.bytes.length - TRAILER_BYTES) throw corrupt('has an offset beyond its end');
    return Number(this.view.getBigUint64(at));
  }

  private countUpTo(firstByte: number): number {
    return firstByte < 0 ? 0 : this.view.getUint32(this.fanout + firstByte * 4);
  }

  private startOf(position: number): number {
    const table = this.fanout + FANOUT_BYTES;
    return this.version === 2 ? table + position * OID_BYTES : table + position * (OID_BYTES + 4) + 4;
  }

  private findWanted(): number | undefined {
    const position = this.lowerBound();
    return position < this.count && this.compareAt(position) === 0 ? this.offsetAt(position) : undefined;
  }

  /**
   * The position of the first id that is not below the one in `wanted`. Ids are spread evenly, so the difference
   * between two tells about how many lie between them. That takes a third of the looks that halving does, and in a
   * large index each look waits for memory.
   */
  private lowerBound(): number {
    const first = wanted[0] ?? 0;
    let low = this.countUpTo(first - 1);
    let high = this.countUpTo(first);
    const leading = wantedView.getUint32(0);
    const density = (high - low) / 2 ** 24;
    let guess = low + (leading & 0xffffff) * density;
    for (let guesses = 0; low < high; guesses++) {
      const at = guesses < MOST_GUESSES ? Math.min(Math.max(guess | 0, low), high - 1) : (low + high) >>> 1;
      const gap = leading - this.view.getUint32(this.startOf(at));
      if (gap > 0 || (gap === 0 && this.compareAt(at) < 0)) low = at + 1;
      else high = at;
      guess = at + gap * density;
    }
    return low;
  }

  private compareAt(position: number): number {
    const start = this.startOf(position);
    for (let i = 0; i < OID_BYTES; i += 4) {
      const own = this.view.getUint32(start + i);
      const other = wantedView.getUint32(i);
      if (own !== other) return own < other ? -1 : 1;
    }
    return 0;
  }
}

function corrupt(problem: string): Error {
  return fatal('corrupt-pack', `a pack's index ${problem}`);
}
