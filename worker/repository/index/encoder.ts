import { sha1 } from '@noble/hashes/legacy.js';
import { concatBytes, equalBytes } from '../../primitives/bytes.ts';
import { defined } from '../../primitives/errors.ts';
import { encodeEntries, type EncodedEntries } from './entries.ts';
import type { Index, IndexEntry } from './index.ts';
import { OID_BYTES } from '../objects/oid.ts';
import { byPath } from '../objects/tree-walk.ts';

// Most commands change a few entries of an index. So a file is put together from the one before it, and
// hashed only from where the two part.

const CHECKPOINT_BYTES = 32 * 1024;

type Hash = ReturnType<typeof sha1.create>;

/** An index file, with what it takes to make the next one from it. */
export interface EncodedIndex extends EncodedEntries {
  readonly entries: readonly IndexEntry[];
  readonly version: Index['version'];
  /** The state of the checksum at every `CHECKPOINT_BYTES`, from 0. */
  readonly checkpoints: readonly Hash[];
}

/** Entries that lie side by side in the old file, or among those that are newly encoded. */
interface Run {
  readonly isOld: boolean;
  readonly start: number;
  end: number;
}

/** Joins a header, the entries and the extensions, and adds the checksum. */
export function assembleIndex(
  header: Uint8Array,
  entries: readonly IndexEntry[],
  version: Index['version'],
  extensions: Uint8Array,
  last: EncodedIndex | undefined,
): EncodedIndex {
  // In version 4, an entry's bytes depend on the entry before it.
  const previous = version === 4 || last?.version === 4 ? undefined : last;
  const { runs, changed } = findRuns(previous?.entries ?? [], entries);
  const fresh = encodeEntries(changed, version);
  const sourceOf = ({ isOld }: Run): EncodedEntries => (isOld ? defined(previous) : fresh);
  const parts = runs.map((run) => {
    const { bytes, offsets } = sourceOf(run);
    return bytes.subarray(offsets[run.start], offsets[run.end]);
  });
  const bytes = concatBytes([header, ...parts, extensions, new Uint8Array(OID_BYTES)]);

  const offsets = new Uint32Array(entries.length + 1).fill(header.length, 0, 1);
  let count = 0;
  for (const run of runs) {
    const source = sourceOf(run).offsets;
    const shift = (offsets[count] ?? 0) - (source[run.start] ?? 0);
    for (let at = run.start + 1; at <= run.end; at++) offsets[++count] = (source[at] ?? 0) + shift;
  }

  const [first] = runs;
  const startsAlike =
    previous &&
    first?.isOld &&
    first.start === 0 &&
    equalBytes(header, previous.bytes.subarray(0, header.length));
  const shared = startsAlike ? Math.floor((offsets[first.end] ?? 0) / CHECKPOINT_BYTES) : 0;
  const checkpoints = startsAlike ? previous.checkpoints.slice(0, shared + 1) : [sha1.create()];
  sealFrom(checkpoints, bytes);
  return { bytes, offsets, entries: entries.slice(), version, checkpoints };
}

/**
 * Splits the new entries into runs that the old file has, and runs that must be encoded. Entries are immutable,
 * so an entry that is the very same object has the same bytes.
 */
function findRuns(
  oldEntries: readonly IndexEntry[],
  newEntries: readonly IndexEntry[],
): { runs: Run[]; changed: IndexEntry[] } {
  const runs: Run[] = [];
  const changed: IndexEntry[] = [];
  for (let old = 0, at = 0; at < newEntries.length;) {
    const start = old;
    for (; at < newEntries.length && oldEntries[old] === newEntries[at]; at++) old++;
    if (old > start) runs.push({ isOld: true, start, end: old });
    const was = oldEntries[old];
    const entry = newEntries[at];
    if (entry === undefined) break;
    let order = 1;
    if (was !== undefined) order = was.path === entry.path ? 0 : byPath(was, entry);
    if (order <= 0) old++;
    if (order < 0) continue;
    const run = runs.at(-1);
    if (run?.isOld === false) run.end++;
    else runs.push({ isOld: false, start: changed.length, end: changed.length + 1 });
    changed.push(entry);
    at++;
  }
  return { runs, changed };
}

/** Hashes on from the last checkpoint, adding further ones, and writes the sum at the end. */
function sealFrom(checkpoints: Hash[], bytes: Uint8Array): void {
  const end = bytes.length - OID_BYTES;
  const hash = defined(checkpoints.at(-1)).clone();
  let at = (checkpoints.length - 1) * CHECKPOINT_BYTES;
  for (; at + CHECKPOINT_BYTES <= end; at += CHECKPOINT_BYTES)
    checkpoints.push(hash.update(bytes.subarray(at, at + CHECKPOINT_BYTES)).clone());
  bytes.set(hash.update(bytes.subarray(at, end)).digest(), end);
}
