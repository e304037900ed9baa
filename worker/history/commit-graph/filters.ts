/** Changed-path filters: for each commit, a Bloom filter of the paths in which it differs from its first parent. */
import { viewOf } from '../../primitives/bytes.ts';
import { encodeText } from '../../primitives/text.ts';

const SEEDS = [0x293ae76f, 0x7e646e2c] as const;
/** More hashes than this for a path are a sign of damage. Git uses 7. */
const MOST_HASHES = 64;

/**
 * Tells of a filter whether its commit may have changed a path, or something below it. Undefined if filters with this
 * header cannot be asked. Version 1 hashes other bytes than ASCII by the machine that wrote it, so it is not asked for those.
 */
export function filterTest(header: Uint8Array, path: string): ((filter: Uint8Array) => boolean) | undefined {
  const version = viewOf(header).getUint32(0);
  const count = viewOf(header).getUint32(4);
  const bytes = encodeText(path);
  const isKnown = version === 2 || (version === 1 && bytes.every((byte) => byte < 0x80));
  if (!isKnown || count > MOST_HASHES) return undefined;
  const first = murmur3(bytes, SEEDS[0]);
  const step = murmur3(bytes, SEEDS[1]);
  const hashes = Array.from({ length: count }, (_, at) => (first + at * step) >>> 0);
  return (filter) =>
    hashes.every((hash) => {
      const bit = hash % (filter.length * 8);
      return ((filter[bit >>> 3] ?? 0) & (1 << (bit & 7))) !== 0;
    });
}

/** The 32-bit MurmurHash3, which the format prescribes. */
function murmur3(bytes: Uint8Array, seed: number): number {
  const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
  const padded = new Uint8Array(bytes.length + 4);
  padded.set(bytes);
  let hash = seed;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = viewOf(padded).getUint32(at, true);
    hash ^= Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
    const isWholeWord = at + 4 <= bytes.length;
    if (isWholeWord) hash = Math.imul(rotated(hash, 13), 5) + 0xe6546b64;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}
