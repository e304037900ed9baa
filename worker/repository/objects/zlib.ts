import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import type { Content } from '../../storage/volume.ts';
import { inflateInto, type Ending } from './inflate.ts';
import { ownRoom } from './room.ts';

const ZLIB_HEADER = 2;
/** Room for a block's own header, which may be far longer than the few bytes that it leads to. */
const BLOCK_HEADER = 320;

/** Inflates the zlib stream at `offset`. Undefined if it is damaged, or does not give exactly `size` bytes. */
export function inflateAt(
  content: Content,
  offset: number,
  size: number,
  room = ownRoom,
): Uint8Array | undefined {
  if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
  if (size > (content.size - offset) * LIMITS.inflateRatio) return undefined;
  const out = room(size);
  const { ending, written } = fill(out, content, offset);
  return ending === 'ended' && written === size ? out : undefined;
}

/** The first `size` bytes of the zlib stream at `offset`, or as many as it gives. */
export function inflateStart(content: Content, offset: number, size: number): Uint8Array {
  const out = new Uint8Array(size);
  return out.subarray(0, fill(out, content, offset).written);
}

/**
 * Inflates into `out`. Nothing records where a stream ends, so this guesses how much to read, and tries again
 * with more if that was too little. The first guess is enough for every usual compressor.
 */
function fill(out: Uint8Array, content: Content, offset: number): { ending: Ending; written: number } {
  for (let length = out.length + (out.length >> 6) + BLOCK_HEADER; ; length *= 4) {
    const result = inflateInto(content.read(offset + ZLIB_HEADER, length), out);
    if (result.ending !== 'cut-short' || length >= content.size - offset) return result;
  }
}
