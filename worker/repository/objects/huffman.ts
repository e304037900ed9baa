const LONGEST_CODE = 15;

/** A code's length takes the low bits of a table entry, and its symbol the rest. */
export const LENGTH_BITS = 4;
export const LENGTH_MASK = (1 << LENGTH_BITS) - 1;

/** Each byte with its bits in reverse. A stream holds a code from its highest bit on, but is read from the lowest. */
const MIRRORED = Uint8Array.from({ length: 256 }, (_, byte) =>
  parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

const NO_SYMBOL = -1;

/**
 * A Huffman code as section 3.2.2 of RFC 1951 defines it: shorter codes come first, and codes of one length are in
 * the order of their symbols. One is rebuilt for block after block, and never allocates.
 */
export class HuffmanCode {
  /** By the next bits of input: the entry of a code that is no longer than they are, or 0. */
  readonly table: Uint16Array;
  /** For each length, a chain of its symbols in order: the first of them, and the next after each. */
  private readonly firstOfLength = new Int16Array(LONGEST_CODE + 1);
  private readonly nextOfLength: Int16Array;
  /** The entries of the codes that are too long for the table, in order. */
  private readonly longEntries: Uint16Array;
  /** Where the range of each of those codes ends, among all strings of 15 bits. */
  private readonly longEnds: Uint16Array;
  private longCount = 0;

  constructor(
    symbolCount: number,
    private readonly tableBits: number,
  ) {
    this.table = new Uint16Array(1 << tableBits);
    this.nextOfLength = new Int16Array(symbolCount);
    this.longEntries = new Uint16Array(symbolCount);
    this.longEnds = new Uint16Array(symbolCount);
  }

  /** Takes each symbol's length from a run of `lengths`. False if that many codes cannot be so short. */
  assign(lengths: Uint8Array, from: number, count: number): boolean {
    const { table, tableBits, firstOfLength, nextOfLength } = this;
    firstOfLength.fill(NO_SYMBOL);
    for (let symbol = count - 1; symbol >= 0; symbol--) {
      const length = lengths[from + symbol] as number;
      if (length === 0) continue;
      nextOfLength[symbol] = firstOfLength[length] as number;
      firstOfLength[length] = symbol;
    }

    // A code stands for the range of 15-bit strings that begin with it. Each range starts where the last one ended.
    let end = 0;
    this.longCount = 0;
    table[0] = 0;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      const fitsTable = length <= tableBits;
      // The shorter codes hold whatever the next bit is, so their entries repeat.
      if (fitsTable) table.copyWithin(1 << (length - 1), 0, 1 << (length - 1));
      for (let symbol = firstOfLength[length] as number; symbol !== NO_SYMBOL;) {
        const start = end;
        end += 1 << (LONGEST_CODE - length);
        if (end > 1 << LONGEST_CODE) return false;
        const entry = (symbol << LENGTH_BITS) | length;
        if (fitsTable) table[mirror(start)] = entry;
        else {
          this.longEntries[this.longCount] = entry;
          this.longEnds[this.longCount++] = end;
        }
        symbol = nextOfLength[symbol] as number;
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
