import { viewOf } from '../primitives/bytes.ts';
import type { Body, Chunk } from './body.ts';

/** A smaller chunk is stored again with its neighbours, which keeps a file from crumbling. */
const SMALLEST_SHARED = 2048;
const USUAL_BYTES = 8192;
const MOST_CHUNKS = 512;
/** Beyond this, reading the old version costs more than sharing is likely to save. */
const LARGEST_COMPARED = 64 * 1024 * 1024;
/** How far an insertion or deletion may have pushed a chunk. */
const REACH = 2048;
/** How many chunks in a row are searched for in vain before only their old places are tried. */
const PATIENCE = 8;

/**
 * Divides a file's new version into chunks of the previous one and runs of new bytes. This is what makes a
 * line more in a reflog, or an entry more in a large index, cost kilobytes to store and to keep for undo.
 */
export function divide(bytes: Uint8Array, previous: Body | undefined): (Chunk | Uint8Array)[] {
  if (bytes.length === 0) return [];
  if (
    !previous?.chunks ||
    bytes.length < SMALLEST_SHARED ||
    Math.max(bytes.length, previous.size) > LARGEST_COMPARED
  ) {
    return [bytes];
  }
  const parts: (Chunk | Uint8Array)[] = [];
  const step = Math.max(USUAL_BYTES, Math.ceil(bytes.length / MOST_CHUNKS));
  let covered = 0;
  const coverUpTo = (end: number): void => {
    for (; covered < end; covered = Math.min(covered + step, end)) {
      parts.push(bytes.subarray(covered, Math.min(covered + step, end)));
    }
  };

  const old = viewOf(previous.read(0, previous.size));
  const now = viewOf(bytes);
  let start = 0;
  let shift = 0;
  let misses = 0;
  for (const chunk of previous.chunks) {
    if (chunk.size >= SMALLEST_SHARED) {
      const at = locate(old, start, chunk.size, now, start + shift, misses < PATIENCE ? REACH : 0, covered);
      misses = at < 0 ? misses + 1 : 0;
      if (at >= 0) {
        coverUpTo(at);
        parts.push(chunk);
        covered += chunk.size;
        shift = at - start;
      }
    }
    start += chunk.size;
  }
  coverUpTo(bytes.length);
  return parts;
}

/** Where in `now`, near `guess` and not before `earliest`, a run of `old` appears. -1 if it is not found. */
function locate(
  old: DataView,
  start: number,
  size: number,
  now: DataView,
  guess: number,
  reach: number,
  earliest: number,
): number {
  // Bytes that repeat could match at length in every position, so the search may read the run only a few times.
  let budget = 4 * size + 16 * reach;
  for (
    let distance = 0;
    distance <= reach && budget > 0;
    distance = distance > 0 ? -distance : 1 - distance
  ) {
    const at = guess + distance;
    if (at < earliest || at + size > now.byteLength) continue;
    const matched = sharedLength(old, start, now, at, size);
    if (matched === size) return at;
    budget -= matched;
  }
  return -1;
}

function sharedLength(a: DataView, aStart: number, b: DataView, bStart: number, most: number): number {
  let length = 0;
  while (length + 4 <= most && a.getInt32(aStart + length, true) === b.getInt32(bStart + length, true))
    length += 4;
  while (length < most && a.getUint8(aStart + length) === b.getUint8(bStart + length)) length++;
  return length;
}
