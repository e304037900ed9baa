import { equalBytes, viewOf } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { checksum, OID_BYTES, readOid, type Oid } from '../../repository/objects/oid.ts';
import {
  Chunk,
  CHUNK_ROW_BYTES,
  FANOUT_BYTES,
  FLAG,
  HEADER_BYTES,
  NO_PARENT,
  Row,
  ROW_BYTES,
  SIGNATURE,
} from './format.ts';

/** The filters start with their version, the number of hashes and the bits for each path. */
export const FILTER_HEADER_BYTES = 12;

export function damagedGraph(problem: string): Error {
  return fatal('corrupt-object', `the commit graph ${problem}`, {
    hint: 'It is only an index, and is ignored. `git commit-graph write --reachable` makes it anew.',
  });
}

/** One commit-graph file. Its rows count from 0, while parents are positions in the whole chain of files. */
export class Layer {
  readonly count: number;
  /** The file's checksum, which names it in a chain. */
  readonly name: string;
  /** The names of the layers below it, the lowest first. */
  readonly bases: readonly string[];
  readonly hasDates: boolean;
  /** Undefined if it has no changed-path filters. */
  readonly filterHeader: Uint8Array | undefined;
  private readonly fanout: DataView;
  private readonly oids: Uint8Array;
  private readonly rowBytes: Uint8Array;
  private readonly rows: DataView;
  private readonly extraParents: DataView;
  private readonly dateOffsets: DataView;
  private readonly largeDateOffsets: DataView;
  private readonly filterEnds: DataView;
  private readonly filters: Uint8Array;

  /** Throws unless the checksum holds, and the chunks fit each other. `digest` is the SHA-1 of all before the checksum. */
  constructor(bytes: Uint8Array, digest = checksum(bytes.subarray(0, -OID_BYTES))) {
    const chunks = readChunks(bytes, digest);
    const chunk = (name: string): Uint8Array => chunks.get(name) ?? new Uint8Array();
    const requireSize = (name: string, size: number): void => {
      if (chunk(name).length !== size) throw damagedGraph(`has a chunk ${name} of the wrong size`);
    };
    requireSize(Chunk.fanout, FANOUT_BYTES);
    this.fanout = viewOf(chunk(Chunk.fanout));
    this.count = this.countUpTo(255);
    this.name = readOid(bytes, bytes.length - OID_BYTES);
    this.bases = Array.from({ length: bytes[HEADER_BYTES - 1] ?? 0 }, (_, at) =>
      readOid(chunk(Chunk.bases), at * OID_BYTES),
    );
    this.oids = chunk(Chunk.oids);
    this.rowBytes = chunk(Chunk.commits);
    this.rows = viewOf(this.rowBytes);
    this.extraParents = viewOf(chunk(Chunk.extraParents));
    this.hasDates = chunks.has(Chunk.dateOffsets);
    this.dateOffsets = viewOf(chunk(Chunk.dateOffsets));
    this.largeDateOffsets = viewOf(chunk(Chunk.largeDateOffsets));
    const hasFilters = chunks.has(Chunk.filterEnds) && chunk(Chunk.filters).length >= FILTER_HEADER_BYTES;
    this.filterHeader = hasFilters ? chunk(Chunk.filters).subarray(0, FILTER_HEADER_BYTES) : undefined;
    this.filterEnds = viewOf(chunk(Chunk.filterEnds));
    this.filters = chunk(Chunk.filters).subarray(FILTER_HEADER_BYTES);

    requireSize(Chunk.oids, this.count * OID_BYTES);
    requireSize(Chunk.commits, this.count * ROW_BYTES);
    if (this.hasDates) requireSize(Chunk.dateOffsets, this.count * 4);
    if (hasFilters) requireSize(Chunk.filterEnds, this.count * 4);
    this.checkOrder();
  }

  rowOf(oid: Uint8Array): number | undefined {
    const first = oid[0] ?? 0;
    let low = this.countUpTo(first - 1);
    let high = this.countUpTo(first);
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = this.compareAt(middle, oid, 0);
      if (order === 0) return middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  oidAt(row: number): Oid {
    return readOid(this.oids, row * OID_BYTES);
  }

  treeAt(row: number): Oid {
    return readOid(this.rowBytes, row * ROW_BYTES);
  }

  parentsAt(row: number): number[] {
    const first = this.rows.getUint32(row * ROW_BYTES + Row.firstParent);
    const second = this.rows.getUint32(row * ROW_BYTES + Row.secondParent);
    if (first === NO_PARENT) return [];
    if (second === NO_PARENT) return [first];
    if (second < FLAG) return [first, second];
    const parents = [first];
    for (let at = (second - FLAG) * 4; at + 4 <= this.extraParents.byteLength; at += 4) {
      const parent = this.extraParents.getUint32(at);
      parents.push(parent % FLAG);
      if (parent >= FLAG) return parents;
    }
    throw damagedGraph('has a list of parents without an end');
  }

  timeAt(row: number): number {
    const highBits = this.rows.getUint32(row * ROW_BYTES + Row.level) & 0b11;
    return highBits * 2 ** 32 + this.rows.getUint32(row * ROW_BYTES + Row.time);
  }

  /** How many commits the longest way down to a root has. */
  private levelAt(row: number): number {
    return this.rows.getUint32(row * ROW_BYTES + Row.level) >>> 2;
  }

  /** The commit's time, moved on as far as it takes to be later than that of each parent. Only with `hasDates`. */
  private correctedDateAt(row: number): number {
    const offset = this.dateOffsets.getUint32(row * 4);
    if (offset < FLAG) return this.timeAt(row) + offset;
    const at = (offset - FLAG) * 8;
    if (at + 8 > this.largeDateOffsets.byteLength) throw damagedGraph('has a date beyond its end');
    return this.timeAt(row) + Number(this.largeDateOffsets.getBigUint64(at));
  }

  /**
   * Fills in the generations of its rows, from position `start` on. Throws unless each is above those of its parents,
   * which lie in this layer or a lower one.
   */
  fillGenerations(generations: Float64Array, start: number, byDate: boolean): void {
    const { count, rows } = this;
    for (let row = 0; row < count; row++)
      generations[start + row] = byDate ? this.correctedDateAt(row) : this.levelAt(row);
    const known = generations.subarray(0, start + count);
    const check = (row: number, parent: number): void => {
      const isBelow = (known[parent] ?? Infinity) < (known[start + row] ?? 0);
      if (!isBelow) throw damagedGraph('has a parent out of place');
    };
    // Nearly all rows can do without the list that `parentsAt` makes.
    for (let row = 0; row < count; row++) {
      const first = rows.getUint32(row * ROW_BYTES + Row.firstParent);
      const second = rows.getUint32(row * ROW_BYTES + Row.secondParent);
      if (first !== NO_PARENT) check(row, first);
      if (second >= FLAG) for (const parent of this.parentsAt(row)) check(row, parent);
      else if (second !== NO_PARENT) check(row, second);
    }
  }

  /** Empty if none was computed for the commit. Only with a `filterHeader`. */
  filterAt(row: number): Uint8Array {
    const start = row === 0 ? 0 : this.filterEnds.getUint32((row - 1) * 4);
    const end = this.filterEnds.getUint32(row * 4);
    return this.filters.subarray(start, end <= this.filters.length ? end : start);
  }

  private countUpTo(firstByte: number): number {
    return firstByte < 0 ? 0 : this.fanout.getUint32(firstByte * 4);
  }

  private compareAt(row: number, other: Uint8Array, start: number): number {
    for (let i = 0; i < OID_BYTES; i++) {
      const difference = (this.oids[row * OID_BYTES + i] ?? 0) - (other[start + i] ?? 0);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** A commit that a search by id misses, but that is some row's parent, would get two nodes. */
  private checkOrder(): void {
    const starts = viewOf(this.oids);
    for (let byte = 0, row = 0, previous = -1; byte < 256; byte++) {
      const end = this.countUpTo(byte);
      if (end < row || end > this.count) throw damagedGraph('is out of order');
      for (; row < end; row++) {
        const start = starts.getUint32(row * OID_BYTES) >>> 8;
        const isInOrder = start > previous || this.compareAt(row - 1, this.oids, row * OID_BYTES) < 0;
        if (start >>> 16 !== byte || !isInOrder) throw damagedGraph('is out of order');
        previous = start;
      }
    }
  }
}

function readChunks(bytes: Uint8Array, digest: Uint8Array): Map<string, Uint8Array> {
  const textAt = (at: number, length: number): string =>
    String.fromCharCode(...bytes.subarray(at, at + length));
  const count = bytes[SIGNATURE.length] ?? 0;
  const tableEnd = HEADER_BYTES + (count + 1) * CHUNK_ROW_BYTES;
  const trailer = bytes.length - OID_BYTES;
  if (trailer < tableEnd) throw damagedGraph('is cut short');
  if (textAt(0, SIGNATURE.length) !== SIGNATURE) throw damagedGraph('is of an unknown kind or version');
  if (!equalBytes(digest, bytes.subarray(trailer))) throw damagedGraph('has a wrong checksum');

  const view = viewOf(bytes);
  const chunks = new Map<string, Uint8Array>();
  for (let at = HEADER_BYTES; at + CHUNK_ROW_BYTES < tableEnd; at += CHUNK_ROW_BYTES) {
    const start = Number(view.getBigUint64(at + 4));
    const end = Number(view.getBigUint64(at + 4 + CHUNK_ROW_BYTES));
    if (start < tableEnd || end < start || end > trailer) throw damagedGraph('has a chunk out of place');
    chunks.set(textAt(at, 4), bytes.subarray(start, end));
  }
  return chunks;
}
