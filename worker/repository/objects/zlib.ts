import { Inflate, inflateSync } from 'fflate';
import { concatBytes } from '../../primitives/bytes.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import type { Content } from '../../storage/volume.ts';

const ZLIB_HEADER = 2;
/** Bytes that would not compress lie in blocks of up to this size, and fflate gives none before a block's end. */
const LONGEST_STORED_BLOCK = 65_535;
/** Going through a stream of this length is quicker than setting up fflate's streaming buffers. */
const SHORT_STREAM = 8192;

/** Inflates the zlib stream at `offset`. Undefined if it is damaged, or does not give exactly `size` bytes. */
export function inflateAt(content: Content, offset: number, size: number): Uint8Array | undefined {
  const available = content.size - offset;
  if (size > LIMITS.objectBytes) throw limitExceeded(`an object of ${size} bytes`, LIMITS.objectBytes);
  if (size > available * LIMITS.inflateRatio) return undefined;
  // One byte to spare shows a stream that is longer than it claims.
  const out = new Uint8Array(size + 1);
  // Nothing records where a stream ends. The first guess is enough for every usual compressor.
  for (let length = size + (size >> 6) + 64; ; length *= 4) {
    try {
      const bytes = inflateSync(content.read(offset + ZLIB_HEADER, length), { out });
      return bytes.length === size ? bytes : undefined;
    } catch (error) {
      if (!isStreamError(error)) throw error;
      if (length >= available) return undefined;
    }
  }
}

/** The first `size` bytes or more of the zlib stream at `offset`, or as many as it gives. */
export function inflateStart(content: Content, offset: number, size: number): Uint8Array {
  if (content.size - offset <= SHORT_STREAM) {
    try {
      return inflateSync(content.read(offset + ZLIB_HEADER, SHORT_STREAM), { out: new Uint8Array(size) });
    } catch (error) {
      if (!isStreamError(error)) throw error;
    }
  }
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    length += part.length;
  });
  const end = Math.min(content.size, offset + 2 * LONGEST_STORED_BLOCK);
  try {
    for (let at = offset + ZLIB_HEADER, step = 512; length < size && at < end; at += step, step *= 2)
      stream.push(content.read(at, step));
  } catch (error) {
    if (!isStreamError(error)) throw error;
  }
  return concatBytes(parts);
}

/** fflate numbers its errors, and overruns a buffer with a RangeError. The store's failures are neither. */
function isStreamError(error: unknown): boolean {
  if (error instanceof RangeError) return true;
  return (
    error instanceof Error && error.name === 'Error' && 'code' in error && typeof error.code === 'number'
  );
}
