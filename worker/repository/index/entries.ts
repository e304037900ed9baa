import { concatBytes, fromHex, viewOf } from '../../primitives/bytes.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { TextBatch } from '../../primitives/text-batch.ts';
import { encodeText } from '../../primitives/text.ts';
import { sameStamp } from '../../storage/files.ts';
import type { Stamp } from '../../storage/volume.ts';
import type { ByteReader } from '../objects/byte-reader.ts';
import { NO_STAMP, type Index, type IndexEntry, type Stage } from './index.ts';
import { canonicalMode } from '../objects/tree.ts';

// The entries of an index file, as gitformat-index(5) lays them out.

// An entry starts with ten 32-bit numbers (its stamp and mode), its id, and 16 bits of flags.
const OID_OFFSET = 40;
const FLAGS_OFFSET = 60;
const FIXED_BYTES = 62;
/** The most that an entry needs besides that and its path: extended flags, and padding or a prefix length. */
const SPARE_BYTES = 10;

// The parts of the flags.
const ASSUME_VALID = 0x8000;
const EXTENDED = 0x4000;
const STAGE_SHIFT = 12;
const NAME_LENGTH = 0x0fff;

// The extended flags, which are 16 more bits.
const SKIP_WORKTREE = 0x4000;
const INTENT_TO_ADD = 0x2000;

export function needsExtendedFlags(entry: IndexEntry): boolean {
  return entry.skipWorktree || entry.intentToAdd;
}

export function readEntries(reader: ByteReader, count: number, version: Index['version']): IndexEntry[] {
  const { bytes } = reader;
  const view = viewOf(bytes);
  const starts: number[] = [];
  const texts = new TextBatch(bytes.length);
  let name: Uint8Array = new Uint8Array();
  let pathBytes = 0;
  while (starts.length < count) {
    const start = reader.at;
    starts.push(start);
    reader.skip(FIXED_BYTES);
    if (view.getUint16(start + FLAGS_OFFSET) & EXTENDED) reader.skip(2);
    if (version === 4) {
      // Version 4 stores how many bytes to drop from the path before, and then what to add to it.
      const kept = Math.max(name.length - reader.offsetVarint(), 0);
      name = concatBytes([name.subarray(0, kept), reader.until(0)]);
      texts.addText(name);
      pathBytes += name.length;
    } else {
      const nameStart = reader.at;
      const nameEnd = reader.skipPast(0);
      reader.skip(paddingAfter(reader.at - start));
      texts.addText(bytes, nameStart, nameEnd);
      pathBytes += nameEnd - nameStart;
    }
    if (pathBytes > LIMITS.indexPathBytes)
      throw limitExceeded('the size of the paths in the index', LIMITS.indexPathBytes);
    texts.addHex(bytes, start + OID_OFFSET, start + FLAGS_OFFSET);
  }
  const strings = texts.strings();
  return starts.map((start, i) => readFixedPart(view, start, strings[2 * i] ?? '', strings[2 * i + 1] ?? ''));
}

/** Before version 4, an entry is padded to a multiple of eight bytes. */
function paddingAfter(length: number): number {
  return -length & 7;
}

function readFixedPart(view: DataView, at: number, path: string, oid: string): IndexEntry {
  const flags = view.getUint16(at + FLAGS_OFFSET);
  const extended = flags & EXTENDED ? view.getUint16(at + FIXED_BYTES) : 0;
  return {
    path,
    mode: canonicalMode(view.getUint32(at + 24)),
    oid,
    stage: ((flags >> STAGE_SHIFT) & 3) as Stage,
    stamp: readStamp(view, at),
    assumeUnchanged: (flags & ASSUME_VALID) !== 0,
    skipWorktree: (extended & SKIP_WORKTREE) !== 0,
    intentToAdd: (extended & INTENT_TO_ADD) !== 0,
  };
}

function readStamp(view: DataView, at: number): Stamp {
  const stamp = {
    ctime: view.getUint32(at),
    ctimeNanos: view.getUint32(at + 4),
    mtime: view.getUint32(at + 8),
    mtimeNanos: view.getUint32(at + 12),
    dev: view.getUint32(at + 16),
    ino: view.getUint32(at + 20),
    uid: view.getUint32(at + 28),
    gid: view.getUint32(at + 32),
    size: view.getUint32(at + 36),
  };
  // A file that is a reference has a stamp of zeros, so most of a store's index can share one object.
  const isZero = sameStamp(stamp, NO_STAMP) && (stamp.dev | stamp.uid | stamp.gid) === 0;
  return isZero ? NO_STAMP : stamp;
}

export interface EncodedEntries {
  readonly bytes: Uint8Array;
  /** Where each entry starts, and then where the last one ends. */
  readonly offsets: Uint32Array;
}

export function encodeEntries(entries: readonly IndexEntry[], version: Index['version']): EncodedEntries {
  // One call encodes all the paths far quicker than one for each.
  const names = encodeText(`${entries.map((entry) => entry.path).join('\0')}\0`);
  const bytes = new Uint8Array(names.length + entries.length * (FIXED_BYTES + SPARE_BYTES));
  const view = viewOf(bytes);
  const offsets = new Uint32Array(entries.length + 1);
  let count = 0;
  let at = 0;
  let previous = 0;
  let from = 0;
  for (const entry of entries) {
    const start = at;
    const end = names.indexOf(0, from);
    at = writeFixedPart(bytes, view, at, entry, end - from);
    let shared = 0;
    if (version === 4) {
      while (previous + shared < from - 1 && names[previous + shared] === names[from + shared]) shared++;
      at = writeOffsetVarint(bytes, at, Math.max(from - 1 - previous, 0) - shared);
    }
    for (let i = from + shared; i <= end; i++) bytes[at++] = names[i] ?? 0;
    if (version !== 4) at += paddingAfter(at - start);
    previous = from;
    from = end + 1;
    offsets[++count] = at;
  }
  return { bytes, offsets };
}

function writeFixedPart(
  bytes: Uint8Array,
  view: DataView,
  at: number,
  entry: IndexEntry,
  nameLength: number,
): number {
  const { stamp } = entry;
  view.setUint32(at, stamp.ctime);
  view.setUint32(at + 4, stamp.ctimeNanos);
  view.setUint32(at + 8, stamp.mtime);
  view.setUint32(at + 12, stamp.mtimeNanos);
  view.setUint32(at + 16, stamp.dev);
  view.setUint32(at + 20, stamp.ino);
  view.setUint32(at + 24, entry.mode);
  view.setUint32(at + 28, stamp.uid);
  view.setUint32(at + 32, stamp.gid);
  view.setUint32(at + 36, stamp.size);
  fromHex(entry.oid, bytes, at + OID_OFFSET);
  const extended = needsExtendedFlags(entry);
  const flags =
    (entry.assumeUnchanged ? ASSUME_VALID : 0) | (extended ? EXTENDED : 0) | (entry.stage << STAGE_SHIFT);
  view.setUint16(at + FLAGS_OFFSET, flags | Math.min(nameLength, NAME_LENGTH));
  if (!extended) return at + FIXED_BYTES;
  view.setUint16(
    at + FIXED_BYTES,
    (entry.skipWorktree ? SKIP_WORKTREE : 0) | (entry.intentToAdd ? INTENT_TO_ADD : 0),
  );
  return at + FIXED_BYTES + 2;
}

function writeOffsetVarint(bytes: Uint8Array, at: number, value: number, more = 0): number {
  if (value >= 128) at = writeOffsetVarint(bytes, at, (value >> 7) - 1, 0x80);
  bytes[at] = (value & 0x7f) | more;
  return at + 1;
}
