const LONGEST_CODE = 15;

/** A code's length takes the low bits of a table entry, and its symbol the rest. */
export const LENGTH_BITS = 4;
export const LENGTH_MASK = (1 << LENGTH_BITS) - 1;

/** Each byte with its bits in reverse. A stream holds a code from its highest bit on, but is read from the lowest. */
const MIRRORED = Uint8Array.from({ length: 256 }, (_, byte) =>
  parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

const MOST_SYMBOLS = 288;

/**
 * A Huffman code as section 3.2.2 of RFC 1951 defines it: shorter codes come first, and codes of one length are in
 * the order of their symbols. One is rebuilt for block after block, and never allocates.
 */
export class HuffmanCode {
  /** By the next bits of input, as `mask` picks them: the entry of a code that is no longer than they are, or 0. */
  readonly table: Uint16Array;
  /** No more of the table is filled than the longest code needs, as a small object takes less time than all of it. */
  mask = 0;
  /** The same memory, to copy two entries at a time. */
  private readonly pairs: Int32Array;
  /** For each length, how many symbols have it, and those symbols in order. */
  private readonly counts = new Int32Array(LONGEST_CODE + 1);
  private readonly symbols = new Uint16Array((LONGEST_CODE + 1) * MOST_SYMBOLS);
  /** The entries of the codes that are too long for the table, in order. */
  private readonly longEntries = new Uint16Array(MOST_SYMBOLS);
  /** Where the range of each of those codes ends, among all strings of 15 bits. */
  private readonly longEnds = new Uint16Array(MOST_SYMBOLS);
  private longCount = 0;

  constructor(private readonly tableBits: number) {
    this.table = new Uint16Array(1 << tableBits);
    this.pairs = new Int32Array(this.table.buffer);
  }

  /** Starts on a new code. `add` its symbols in order, and then `build` it. */
  clear(): void {
    for (let length = 0; length <= LONGEST_CODE; length++) this.counts[length] = 0;
  }

  /** A symbol of length 0 has no code, and need not be added. */
  add(symbol: number, length: number): void {
    const count = this.counts[length] as number;
    this.symbols[length * MOST_SYMBOLS + count] = symbol;
    this.counts[length] = count + 1;
  }

  /** False if that many codes cannot be so short. */
  build(): boolean {
    const { table, pairs, tableBits, counts, symbols } = this;
    let longest = LONGEST_CODE;
    while (longest > 1 && counts[longest] === 0) longest--;
    this.mask = (1 << Math.min(longest, tableBits)) - 1;
    this.longCount = 0;
    pairs[0] = 0;

    // A code stands for the range of 15-bit strings that begin with it. Each range starts where the last one ended.
    let end = 0;
    for (let length = 1; length <= longest; length++) {
      const count = counts[length] as number;
      const range = 1 << (LONGEST_CODE - length);
      if (end + count * range > 1 << LONGEST_CODE) return false;
      const fitsTable = length <= tableBits;
      // The shorter codes hold whatever the next bit is, so their entries repeat.
      const filled = fitsTable ? (1 << length) >> 2 : 0;
      for (let at = 0; at < filled; at++) pairs[filled + at] = pairs[at] as number;
      for (let at = 0; at < count; at++) {
        const entry = ((symbols[length * MOST_SYMBOLS + at] as number) << LENGTH_BITS) | length;
        if (fitsTable) table[mirror(end)] = entry;
        else {
          this.longEntries[this.longCount] = entry;
          this.longEnds[this.longCount++] = end + range;
        }
        end += range;
      }
    }
    return true;
  }

  /** The entry of the code at the low end of `bits`, where the table has none for them. 0 if there is no such code. */
  search(bits: number): number {
    const string = mirror(bits);
    let low = 0;
    let high = this.longCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (string < (this.longEnds[middle] as number)) high = middle;
      else low = middle + 1;
    }
    return low < this.longCount ? (this.longEntries[low] as number) : 0;
  }
}

/** The low 15 bits, in reverse. */
function mirror(bits: number): number {
  return ((MIRRORED[bits & 0xff] as number) << 7) | ((MIRRORED[(bits >> 8) & 0x7f] as number) >> 1);
}
