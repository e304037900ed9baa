import { viewOf } from '../../primitives/bytes.ts';
import { HuffmanCode, LENGTH_BITS, LENGTH_MASK } from './huffman.ts';

// Reading a work tree is thousands of short streams of known size. Libraries set up tables and buffers for each,
// which takes longer than the decoding. docs/performance.md has the comparison.

/** Why inflating stopped: the stream ended, there is more than fits, the input ran out, or it is no stream. */
export type Ending = 'ended' | 'full' | 'cut-short' | 'damaged';

// The kinds of block.
const STORED = 0;
const FIXED_CODES = 1;
const OWN_CODES = 2;
const RESERVED = 3;

const END_OF_BLOCK = 256;
const LITERAL_BITS = 10;
const DISTANCE_BITS = 8;
const HEADER_BITS = 7;
/** Up to this many bytes, a loop copies quicker than a call. */
const SHORT_COPY = 40;
/** The order in which a block's header gives the lengths of its own code. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** For each symbol of a match: how many extra bits follow, and what they are added to. */
const LENGTH_EXTRA = Uint8Array.from({ length: 29 }, (_, at) => (at === 28 ? 0 : Math.max((at >> 2) - 1, 0)));
const DISTANCE_EXTRA = Uint8Array.from({ length: 30 }, (_, at) => Math.max((at >> 1) - 1, 0));
const LENGTH_BASE = basesOf(LENGTH_EXTRA, 3).fill(258, 28);
const DISTANCE_BASE = basesOf(DISTANCE_EXTRA, 1);
/**
 * The code lengths that section 3.2.6 of RFC 1951 fixes: 288 for literals and lengths, and then 32 for
 * distances.
 */
const FIXED_LENGTHS = new Uint8Array(320).fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);

type Codes = readonly [literals: HuffmanCode, distances: HuffmanCode];

const fixed = newCodes();
const dynamic = newCodes();
const header = new HuffmanCode(HEADER_ORDER.length, HEADER_BITS);
const lengths = new Uint8Array(FIXED_LENGTHS.length);
fixed[0].assign(FIXED_LENGTHS, 0, 288);
fixed[1].assign(FIXED_LENGTHS, 288, 32);

/** Inflates a raw deflate stream (RFC 1951) into `out`. It reads four bytes ahead, as zlib's checksum allows. */
export function inflateInto(
  input: Uint8Array,
  out: Uint8Array,
): { ending: Ending; written: number; read: number } {
  const stream = new Stream(input, out);
  let ending: Ending;
  try {
    ending = stream.run();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    ending = 'cut-short';
  }
  return { ending, written: stream.written, read: stream.read };
}

class Stream {
  written = 0;
  private readonly view: DataView;
  /** The next bit is bit `shift` of byte `at`. */
  private at = 0;
  private shift = 0;

  constructor(
    private readonly input: Uint8Array,
    private readonly out: Uint8Array,
  ) {
    this.view = viewOf(input);
  }

  /** How many bytes of the input have been used, in whole or in part. */
  get read(): number {
    return this.at + Math.ceil(this.shift / 8);
  }

  run(): Ending {
    for (;;) {
      const isLast = this.take(1) === 1;
      const kind = this.take(2);
      if (kind === RESERVED || (kind === OWN_CODES && !this.readCodes())) return 'damaged';
      const ending =
        kind === STORED ? this.copyStored() : this.decode(kind === FIXED_CODES ? fixed : dynamic);
      if (isLast || ending !== 'ended') return ending;
    }
  }

  private peek(): number {
    return this.view.getInt32(this.at, true) >> this.shift;
  }

  private take(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.at += (this.shift + count) >> 3;
    this.shift = (this.shift + count) & 7;
    return value;
  }

  private copyStored(): Ending {
    // The block starts at a whole byte, with its size and then that size's complement.
    this.take(-this.shift & 7);
    const size = this.take(16);
    if (this.take(16) !== (size ^ 0xffff)) return 'damaged';
    const room = this.out.length - this.written;
    const part = this.input.subarray(this.at, this.at + Math.min(size, room));
    this.out.set(part, this.written);
    this.written += part.length;
    this.at += size;
    if (part.length === size) return 'ended';
    return part.length === room ? 'full' : 'cut-short';
  }

  /** Reads the codes that a block brings along (section 3.2.7 of RFC 1951). False if they are damaged. */
  private readCodes(): boolean {
    const literalCount = this.take(5) + 257;
    const total = literalCount + this.take(5) + 1;
    const given = this.take(4) + 4;
    for (let at = 0; at < HEADER_ORDER.length; at++)
      lengths[HEADER_ORDER[at] as number] = at < given ? this.take(3) : 0;
    if (!header.assign(lengths, 0, HEADER_ORDER.length)) return false;
    for (let at = 0; at < total;) {
      const entry = header.table[this.peek() & ((1 << HEADER_BITS) - 1)] as number;
      const symbol = entry >> LENGTH_BITS;
      if (entry === 0 || (symbol === 16 && at === 0)) return false;
      this.take(entry & LENGTH_MASK);
      if (symbol < 16) {
        lengths[at++] = symbol;
        continue;
      }
      // Symbol 16 repeats the last length. Symbols 17 and 18 stand for a short and a long run of zeros.
      const length = symbol === 16 ? (lengths[at - 1] as number) : 0;
      const end = at + (symbol === 18 ? 11 + this.take(7) : 3 + this.take(symbol - 14));
      if (end > total) return false;
      while (at < end) lengths[at++] = length;
    }
    return (
      dynamic[0].assign(lengths, 0, literalCount) &&
      dynamic[1].assign(lengths, literalCount, total - literalCount)
    );
  }

  /** Decodes one block. Nearly all the time is spent here, so the state is kept in local variables. */
  private decode([literals, distances]: Codes): Ending {
    const { view, out } = this;
    const literalTable = literals.table;
    const distanceTable = distances.table;
    const size = out.length;
    let { at, shift, written } = this;
    for (;;) {
      at += shift >> 3;
      shift &= 7;
      let bits = view.getInt32(at, true) >> shift;
      let entry = literalTable[bits & ((1 << LITERAL_BITS) - 1)] || literals.search(bits);
      let symbol = entry >> LENGTH_BITS;
      shift += entry & LENGTH_MASK;
      if (symbol < END_OF_BLOCK) {
        if (entry === 0) return 'damaged';
        if (written === size) return this.stop('full', written);
        out[written++] = symbol;
        continue;
      }
      if (symbol === END_OF_BLOCK) break;

      symbol -= END_OF_BLOCK + 1;
      if (symbol >= LENGTH_EXTRA.length) return 'damaged';
      let extra = LENGTH_EXTRA[symbol] as number;
      const length = (LENGTH_BASE[symbol] as number) + ((bits >> (entry & LENGTH_MASK)) & ((1 << extra) - 1));
      shift += extra;

      bits = view.getInt32(at + (shift >> 3), true) >> (shift & 7);
      entry = distanceTable[bits & ((1 << DISTANCE_BITS) - 1)] || distances.search(bits);
      symbol = entry >> LENGTH_BITS;
      if (entry === 0 || symbol >= DISTANCE_EXTRA.length) return 'damaged';
      shift += entry & LENGTH_MASK;
      extra = DISTANCE_EXTRA[symbol] as number;
      bits = view.getInt32(at + (shift >> 3), true) >> (shift & 7);
      let from = written - (DISTANCE_BASE[symbol] as number) - (bits & ((1 << extra) - 1));
      shift += extra;
      if (from < 0) return 'damaged';

      const wanted = written + length;
      const end = Math.min(wanted, size);
      if (length > SHORT_COPY && from + length <= written) out.copyWithin(written, from, from + length);
      else while (written < end) out[written++] = out[from++] as number;
      written = end;
      if (end < wanted) return this.stop('full', written);
    }
    this.at = at + (shift >> 3);
    this.shift = shift & 7;
    return this.stop('ended', written);
  }

  private stop(ending: Ending, written: number): Ending {
    this.written = written;
    return ending;
  }
}

function newCodes(): Codes {
  return [new HuffmanCode(288, LITERAL_BITS), new HuffmanCode(32, DISTANCE_BITS)];
}

function basesOf(extras: Uint8Array, first: number): Uint16Array {
  let next = first;
  return Uint16Array.from(extras, (extra) => {
    const base = next;
    next += 1 << extra;
    return base;
  });
}
