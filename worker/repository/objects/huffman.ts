const LONGEST_CODE = 15;

/** A code's length takes the low bits of a table entry, and its symbol the rest. */
export const LENGTH_BITS = 4;
export const LENGTH_MASK = (1 << LENGTH_BITS) - 1;

/** A canonical Huffman code, as in RFC 1951. One is rebuilt for block after block, and never allocates. */
export class HuffmanCode {
  /** By the next bits of input: the entry of a code that is no longer than they are, or 0. */
  readonly table: Uint16Array;
  private readonly counts = new Uint16Array(LONGEST_CODE + 1);
  private readonly starts = new Uint16Array(LONGEST_CODE + 2);
  /** In the order of their codes. */
  private readonly symbols: Uint16Array;

  constructor(
    symbolCount: number,
    private readonly tableBits: number,
  ) {
    this.table = new Uint16Array(1 << tableBits);
    this.symbols = new Uint16Array(symbolCount);
  }

  /** Takes each symbol's length from a run of `lengths`. False if that many codes cannot be so short. */
  assign(lengths: Uint8Array, from: number, count: number): boolean {
    const { table, counts, starts, symbols } = this;
    counts.fill(0);
    for (let at = from; at < from + count; at++) (counts[lengths[at] as number] as number)++;
    starts[1] = 0;
    for (let length = 1, room = 1; length <= LONGEST_CODE; length++) {
      room = 2 * room - (counts[length] as number);
      if (room < 0) return false;
      starts[length + 1] = (starts[length] as number) + (counts[length] as number);
    }
    for (let symbol = 0; symbol < count; symbol++) {
      const length = lengths[from + symbol] as number;
      if (length > 0) symbols[(starts[length] as number)++] = symbol;
    }

    // The table for codes of one bit more is the last one twice over, and then the codes of just that length.
    table[0] = 0;
    for (let length = 1, reversed = 0, next = 0; length <= this.tableBits; length++) {
      const half = 1 << (length - 1);
      table.copyWithin(half, 0, half);
      for (let left = counts[length] as number; left > 0; left--) {
        table[reversed] = ((symbols[next++] as number) << LENGTH_BITS) | length;
        let bit = half;
        for (; reversed & bit; bit >>= 1) reversed ^= bit;
        reversed |= bit;
      }
    }
    return true;
  }

  /** The entry of a code of any length at the low end of `bits`. 0 if there is none. */
  search(bits: number): number {
    for (let length = 1, code = 0, first = 0; length <= LONGEST_CODE; length++, bits >>= 1) {
      code = 2 * code + (bits & 1);
      const count = this.counts[length] as number;
      if (code < count) return ((this.symbols[first + code] as number) << LENGTH_BITS) | length;
      code -= count;
      first += count;
    }
    return 0;
  }
}
