/** Changed-path filters: for each commit, a Bloom filter of the paths in which it differs from its first parent. */
import { viewOf } from '../../primitives/bytes.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { EMPTY_TREE } from '../../repository/objects/oid.ts';
import type { Node } from '../node.ts';
import { changedPaths } from './changed-paths.ts';

/** The changed-path filters to write. A commit may be left without one. */
export interface Filters {
  readonly header: Uint8Array;
  of(node: Node): Uint8Array | undefined;
}

const SEEDS = [0x293ae76f, 0x7e646e2c] as const;
// Git's own choices.
const HASHES = 7;
const BITS_PER_PATH = 10;
const MOST_PATHS = 512;
/** More hashes than this for a path are a sign of damage. */
const MOST_HASHES = 64;

/**
 * Tells of a filter whether its commit may have changed a path, or something below it. Undefined if filters with this
 * header cannot be asked.
 */
export function filterTest(header: Uint8Array, path: string): ((filter: Uint8Array) => boolean) | undefined {
  const version = viewOf(header).getUint32(0);
  const count = viewOf(header).getUint32(4);
  const isKnown = version === 2 || (version === 1 && suitsVersion1(path));
  if (!isKnown || count > MOST_HASHES) return undefined;
  const hashes = hashesOf(path, count);
  return (filter) =>
    hashes.every((hash) => {
      const bit = hash % (filter.length * 8);
      return ((filter[bit >>> 3] ?? 0) & (1 << (bit & 7))) !== 0;
    });
}

/** Filters of version 1, which every git reads. Making them compares the trees of every commit. */
export function changedPathFilters(objects: Objects): Filters {
  const hashesByPath = new Map<string, number[]>();
  const hashesFor = (path: string): number[] => {
    const hashes = hashesByPath.get(path) ?? hashesOf(path, HASHES);
    hashesByPath.set(path, hashes);
    return hashes;
  };
  const of = (node: Node): Uint8Array | undefined => {
    const paths = changedPaths(objects, node.parents[0]?.tree ?? EMPTY_TREE, node.tree, MOST_PATHS);
    if (paths === undefined) return Uint8Array.of(0xff);
    return [...paths].every(suitsVersion1) ? filterOf([...paths].map(hashesFor)) : undefined;
  };
  return { header: Uint8Array.of(0, 0, 0, 1, 0, 0, 0, HASHES, 0, 0, 0, BITS_PER_PATH), of };
}

function filterOf(hashesOfPaths: readonly (readonly number[])[]): Uint8Array {
  const filter = new Uint8Array(Math.max(Math.ceil((hashesOfPaths.length * BITS_PER_PATH) / 8), 1));
  for (const hashes of hashesOfPaths) {
    for (const hash of hashes) {
      const bit = hash % (filter.length * 8);
      filter[bit >>> 3] = (filter[bit >>> 3] ?? 0) | (1 << (bit & 7));
    }
  }
  return filter;
}

/** In version 1, the hash of any other byte than ASCII depends on the machine that git was built for. */
function suitsVersion1(path: string): boolean {
  return !/[\x80-\uffff]/.test(path);
}

function hashesOf(path: string, count: number): number[] {
  const bytes = encodeText(path);
  const first = murmur3(bytes, SEEDS[0]);
  const step = murmur3(bytes, SEEDS[1]);
  return Array.from({ length: count }, (_, at) => (first + at * step) >>> 0);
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
