import { viewOf } from '../../primitives/bytes.ts';
import { IdTable } from '../../repository/objects/id-table.ts';
import { OID_BYTES, type ObjectType } from '../../repository/objects/oid.ts';
import { Column } from './column.ts';

export const TYPES: readonly ObjectType[] = ['commit', 'tree', 'blob', 'tag'];

/** A pack's header may promise any number of objects, so room is made beforehand for no more than this. */
const MOST_EXPECTED = 1_000_000;
const INDEX_START = [0xff, 0x74, 0x4f, 0x63, 0, 0, 0, 2];

/** What is known of a pack's entries, which are numbered in their order. */
export class Entries {
  count = 0;
  /** The ids of the objects, and all others that the pack names. */
  readonly ids: IdTable;
  /** Whether two entries hold the same object. */
  hasRepeats = false;
  /** Where each entry starts, and where the last one ends. */
  readonly offsets = new Column();
  /** For a delta, the entry that it builds on and the length of its chain. */
  readonly bases = new Column();
  readonly depths = new Column();
  private readonly crcs = new Column();
  /** The next two hold one more than the number, so that 0 is for none. */
  private readonly types = new Column();
  private readonly entriesById = new Column();
  private readonly idsByEntry = new Column();

  constructor(expected: number) {
    this.ids = new IdTable(Math.min(expected, MOST_EXPECTED));
  }

  add(offset: number, end: number, crc: number): number {
    this.offsets.set(this.count, offset);
    this.offsets.set(this.count + 1, end);
    this.crcs.set(this.count, crc);
    return this.count++;
  }

  /** Undefined for a delta that is yet to be resolved. */
  typeOf(entry: number): ObjectType | undefined {
    const code = this.types.get(entry);
    return code === 0 ? undefined : TYPES[code - 1];
  }

  setType(entry: number, type: ObjectType): void {
    this.types.set(entry, TYPES.indexOf(type) + 1);
  }

  idOf(entry: number): number {
    return this.idsByEntry.get(entry);
  }

  setId(entry: number, id: number): void {
    this.idsByEntry.set(entry, id);
    if (this.withId(id) === undefined) this.entriesById.set(id, entry + 1);
    else this.hasRepeats = true;
  }

  withId(id: number): number | undefined {
    const found = this.entriesById.get(id);
    return found === 0 ? undefined : found - 1;
  }

  startingAt(offset: number): number | undefined {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      const start = this.offsets.get(middle);
      if (start === offset) return middle;
      if (start < offset) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  /** The `.idx` file of gitformat-pack(5), version 2, with room for its last two hashes. No offset needs 64 bits. */
  encodeIndex(): Uint8Array {
    const { count, ids } = this;
    const sorted = Array.from({ length: count }, (_, entry) => this.idOf(entry));
    sorted.sort((a, b) => ids.compare(a, b));
    const fanoutAt = INDEX_START.length;
    const idsAt = fanoutAt + 256 * 4;
    const crcsAt = idsAt + count * OID_BYTES;
    const offsetsAt = crcsAt + count * 4;
    const bytes = new Uint8Array(offsetsAt + count * 4 + 2 * OID_BYTES);
    const view = viewOf(bytes);
    bytes.set(INDEX_START);
    sorted.forEach((id, at) => {
      const entry = this.withId(id) ?? 0;
      ids.copyTo(id, view, idsAt + at * OID_BYTES);
      view.setUint32(crcsAt + at * 4, this.crcs.get(entry));
      view.setUint32(offsetsAt + at * 4, this.offsets.get(entry));
    });
    for (let firstByte = 0, upTo = 0; firstByte < 256; firstByte++) {
      while (upTo < count && bytes[idsAt + upTo * OID_BYTES] === firstByte) upTo++;
      view.setUint32(fanoutAt + firstByte * 4, upTo);
    }
    return bytes;
  }
}
