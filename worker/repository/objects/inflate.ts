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
/** From this size on, copying matches by the word saves more than making a view of the output costs. */
const WORTH_WORDS = 1024;
// Symbols of the code in which a block's header is written.
const REPEAT_LAST = 16;
const MANY_ZEROS = 18;
/** The order in which a block's header gives the lengths of its own code. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** For each symbol of a match: how many extra bits follow, and what they are added to. */
const LENGTH_EXTRA = Uint8Array.from({ length: 29 }, (_, at) => (at === 28 ? 0 : Math.max((at >> 2) - 1, 0)));
const DISTANCE_EXTRA = Uint8Array.from({ length: 30 }, (_, at) => Math.max((at >> 1) - 1, 0));
const LENGTH_BASE = basesOf(LENGTH_EXTRA, 3).fill(258, 28);
const DISTANCE_BASE = basesOf(DISTANCE_EXTRA, 1);

interface Codes {
  readonly literals: HuffmanCode;
  readonly distances: HuffmanCode;
}

const fixed = fixedCodes();
const dynamic = newCodes();
const header = new HuffmanCode(HEADER_BITS);
const headerLengths = new Uint8Array(HEADER_ORDER.length);

/**
 * Inflates a raw deflate stream (RFC 1951) into `out`. It reads four bytes ahead, as zlib's checksum allows, and may
 * change bytes of `out` beyond those that it has `written`.
 */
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
      headerLengths[HEADER_ORDER[at] as number] = at < given ? this.take(3) : 0;
    header.clear();
    for (let symbol = 0; symbol < headerLengths.length; symbol++)
      header.add(symbol, headerLengths[symbol] as number);
    return header.build() && this.readLengths(literalCount, total);
  }

  /** Reads the lengths of the literals' codes and then of the distances', which are `total` together. */
  private readLengths(literalCount: number, total: number): boolean {
    const { view } = this;
    const { table, mask } = header;
    const { literals, distances } = dynamic;
    literals.clear();
    distances.clear();
    let position = this.shift;
    let length = 0;
    for (let next = 0; next < total;) {
      const bits = view.getInt32(this.at + (position >> 3), true) >> (position & 7);
      const entry = table[bits & mask] as number;
      const symbol = entry >> LENGTH_BITS;
      if (entry === 0 || (symbol === REPEAT_LAST && next === 0)) return false;
      position += entry & LENGTH_MASK;
      let end = next + 1;
      if (symbol < REPEAT_LAST) length = symbol;
      else {
        // The two symbols after `REPEAT_LAST` stand for a short and a long run of zeros.
        if (symbol !== REPEAT_LAST) length = 0;
        const extra = symbol === MANY_ZEROS ? 7 : symbol - 14;
        end =
          next + (symbol === MANY_ZEROS ? 11 : 3) + ((bits >> (entry & LENGTH_MASK)) & ((1 << extra) - 1));
        position += extra;
        if (end > total) return false;
      }
      if (length === 0) next = end;
      for (; next < end; next++) {
        if (next < literalCount) literals.add(next, length);
        else distances.add(next - literalCount, length);
      }
    }
    this.at += position >> 3;
    this.shift = position & 7;
    return literals.build() && distances.build();
  }

  /** Decodes one block. Nearly all the time is spent here, so the state is kept in local variables. */
  private decode({ literals, distances }: Codes): Ending {
    const { view, out } = this;
    const { table: literalTable, mask: literalMask } = literals;
    const { table: distanceTable, mask: distanceMask } = distances;
    const size = out.length;
    const words = size >= WORTH_WORDS ? viewOf(out) : undefined;
    let { at, shift, written } = this;
    for (;;) {
      at += shift >> 3;
      shift &= 7;
      let bits = view.getInt32(at, true) >> shift;
      let entry = literalTable[bits & literalMask] || literals.search(bits);
      let symbol = entry >> LENGTH_BITS;
      shift += entry & LENGTH_MASK;
      if (symbol < END_OF_BLOCK) {
        if (entry === 0) return 'damaged';
        if (written === size) return this.stop('full', written);
        out[written++] = symbol;
        // Of the 25 bits that were read, enough are left for any code in the table.
        entry = literalTable[(bits >> (entry & LENGTH_MASK)) & literalMask] as number;
        if (entry !== 0 && entry < END_OF_BLOCK << LENGTH_BITS && written < size) {
          out[written++] = entry >> LENGTH_BITS;
          shift += entry & LENGTH_MASK;
        }
        continue;
      }
      if (symbol === END_OF_BLOCK) break;

      symbol -= END_OF_BLOCK + 1;
      if (symbol >= LENGTH_EXTRA.length) return 'damaged';
      let extra = LENGTH_EXTRA[symbol] as number;
      const length = (LENGTH_BASE[symbol] as number) + ((bits >> (entry & LENGTH_MASK)) & ((1 << extra) - 1));
      shift += extra;

      bits = view.getInt32(at + (shift >> 3), true) >> (shift & 7);
      entry = distanceTable[bits & distanceMask] || distances.search(bits);
      symbol = entry >> LENGTH_BITS;
      if (entry === 0 || symbol >= DISTANCE_EXTRA.length) return 'damaged';
      shift += entry & LENGTH_MASK;
      extra = DISTANCE_EXTRA[symbol] as number;
      bits = view.getInt32(at + (shift >> 3), true) >> (shift & 7);
      let from = written - (DISTANCE_BASE[symbol] as number) - (bits & ((1 << extra) - 1));
      shift += extra;
      if (from < 0) return 'damaged';

      const end = written + length;
      if (words !== undefined && end + 8 <= size && written - from >= 4) {
        // This copies up to seven bytes too many, which what follows overwrites.
        for (; written < end; written += 8, from += 8) {
          words.setInt32(written, words.getInt32(from, true), true);
          words.setInt32(written + 4, words.getInt32(from + 4, true), true);
        }
        written = end;
        continue;
      }
      const fitting = Math.min(end, size);
      while (written < fitting) out[written++] = out[from++] as number;
      if (fitting < end) return this.stop('full', written);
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
  return { literals: new HuffmanCode(LITERAL_BITS), distances: new HuffmanCode(DISTANCE_BITS) };
}

/** The codes that section 3.2.6 of RFC 1951 fixes. */
function fixedCodes(): Codes {
  const { literals, distances } = newCodes();
  const lengths = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
  lengths.forEach((length, symbol) => literals.add(symbol, length));
  for (let symbol = 0; symbol < 32; symbol++) distances.add(symbol, 5);
  literals.build();
  distances.build();
  return { literals, distances };
}

function basesOf(extras: Uint8Array, first: number): Uint16Array {
  let next = first;
  return Uint16Array.from(extras, (extra) => {
    const base = next;
    next += 1 << extra;
    return base;
  });
}
