import { concatBytes, fromHex } from '../../primitives/bytes.ts';
import { LIMITS } from '../../primitives/limits.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { TextBatch } from '../../primitives/text-batch.ts';
import { compareText, decodeText, encodeText } from '../../primitives/text.ts';
import type { ByteReader } from '../objects/byte-reader.ts';
import type { CachedTree, Conflict, IndexEntry } from './index.ts';
import { OID_BYTES } from '../objects/oid.ts';
import { canonicalMode, type Version } from '../objects/tree.ts';
import { byPath } from '../objects/tree-walk.ts';

// The extensions of an index file that are read or written here, as gitformat-index(5) lays them out.

const SPACE = 0x20;
const NEWLINE = 0x0a;
const DIGIT_0 = 0x30;
const DIGIT_9 = 0x39;

/** Reads the `TREE` extension. A directory whose count is -1 has changed since its tree was written, and has no id. */
export function readCacheTree(reader: ByteReader): Map<string, CachedTree> {
  const texts = new TextBatch(2 * reader.remaining);
  const nodes: { parent: number; count: number }[] = [];
  const read = (parent: number, depth: number): void => {
    const nameStart = reader.at;
    texts.addText(reader.bytes, nameStart, reader.skipPast(0));
    const count = readDecimal(reader, SPACE);
    const subtrees = readDecimal(reader, NEWLINE);
    const oidStart = reader.at;
    if (count >= 0) reader.skip(OID_BYTES);
    texts.addHex(reader.bytes, oidStart, reader.at);
    const own = nodes.length;
    nodes.push({ parent, count });
    for (let i = 0; i < subtrees && depth < LIMITS.treeDepth; i++) read(own, depth + 1);
  };
  read(-1, 0);

  const strings = texts.strings();
  const paths: string[] = [];
  const trees = new Map<string, CachedTree>();
  nodes.forEach(({ parent, count }, at) => {
    const path = joinPath(paths[parent] ?? '', strings[2 * at] ?? '');
    paths.push(path);
    if (count >= 0) trees.set(path, { oid: strings[2 * at + 1] ?? '', count });
  });
  return trees;
}

/** The number before `delimiter`, which is passed over. Anything but digits gives -1. */
function readDecimal(reader: ByteReader, delimiter: number): number {
  let value = 0;
  for (let byte = reader.byte(); byte !== delimiter; byte = reader.byte())
    value = value >= 0 && byte >= DIGIT_0 && byte <= DIGIT_9 ? value * 10 + byte - DIGIT_0 : -1;
  return value;
}

/**
 * The bytes of each larger cached tree with all below it. They cannot go stale, since a change below drops the
 * cached tree.
 */
const encodedSubtrees = new WeakMap<CachedTree, Uint8Array>();
const PARTS_WORTH_KEEPING = 8;

export function encodeCacheTree(trees: ReadonlyMap<string, CachedTree>): Uint8Array {
  const children = new Map<string, string[]>([['', []]]);
  const link = (path: string): void => {
    const parent = dirname(path);
    const siblings = children.get(parent);
    if (siblings !== undefined) {
      siblings.push(path);
      return;
    }
    children.set(parent, [path]);
    if (!trees.has(parent)) link(parent);
  };
  for (const path of trees.keys()) if (path !== '') link(path);

  const parts: Uint8Array[] = [];
  const encode = (path: string): void => {
    const tree = trees.get(path);
    const known = tree && encodedSubtrees.get(tree);
    if (known !== undefined) return void parts.push(known);
    const start = parts.length;
    const below = children.get(path)?.sort((a, b) => a.length - b.length || compareText(a, b)) ?? [];
    parts.push(encodeText(`${basename(path)}\0${tree?.count ?? -1} ${below.length}\n`));
    if (tree !== undefined) parts.push(fromHex(tree.oid));
    below.forEach(encode);
    if (tree === undefined || parts.length - start < PARTS_WORTH_KEEPING) return;
    const bytes = concatBytes(parts.splice(start));
    encodedSubtrees.set(tree, bytes);
    parts.push(bytes);
  };
  encode('');
  return concatBytes(parts);
}

export function readResolveUndo(reader: ByteReader): Map<string, Conflict> {
  const conflicts = new Map<string, Conflict>();
  while (reader.remaining > 0) {
    const path = decodeText(reader.until(0));
    const modes = [1, 2, 3].map(() => parseInt(decodeText(reader.until(0)), 8));
    const [base, ours, theirs] = modes.map((mode): Version | undefined =>
      mode ? { mode: canonicalMode(mode), oid: reader.oid() } : undefined,
    );
    conflicts.set(path, [base, ours, theirs]);
  }
  return conflicts;
}

export function encodeResolveUndo(conflicts: ReadonlyMap<string, Conflict>): Uint8Array {
  return concatBytes(
    [...conflicts]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([path, sides]) => [
        encodeText(`${path}\0${sides.map((side) => `${side?.mode.toString(8) ?? 0}\0`).join('')}`),
        ...sides.flatMap((side) => (side ? [fromHex(side.oid)] : [])),
      ]),
  );
}

/** Joins a split index to its shared part. `link` stands at the two bitmaps of its extension. */
export function joinSplitIndex(
  shared: readonly IndexEntry[],
  own: readonly IndexEntry[],
  link: ByteReader,
): IndexEntry[] {
  const deleted = link.remaining > 0 ? readBitmap(link, shared.length) : undefined;
  const replaced = link.remaining > 0 ? readBitmap(link, shared.length) : undefined;
  let used = 0;
  const kept = shared
    .map((entry, position) =>
      replaced?.has(position) ? { ...(own[used++] ?? entry), path: entry.path } : entry,
    )
    .filter((_, position) => !deleted?.has(position));
  const byKey = new Map([...kept, ...own.slice(used)].map((entry) => [`${entry.stage}${entry.path}`, entry]));
  return [...byKey.values()].sort((a, b) => byPath(a, b) || a.stage - b.stage);
}

/** The positions below `limit` that an EWAH bitmap sets. Its words alternate runs with literal bits. */
function readBitmap(reader: ByteReader, limit: number): Set<number> {
  const positions = new Set<number>();
  // Its size in bits is not needed.
  reader.skip(4);
  let position = 0;
  for (let words = reader.uint32(); words > 0; words--) {
    // From its lowest bit on, a run's 64-bit word holds the bit that repeats (1), for how many words it does (32),
    // and how many literal words follow (31).
    const high = reader.uint32();
    const low = reader.uint32();
    const isRunOfOnes = (low & 1) === 1;
    const runWords = (low >>> 1) + (high & 1) * 2 ** 31;
    const runEnd = position + runWords * 64;
    if (isRunOfOnes) for (; position < Math.min(runEnd, limit); position++) positions.add(position);
    position = runEnd;
    for (let literals = high >>> 1; literals > 0; literals--, words--) {
      const halves = [reader.uint32(), reader.uint32()].reverse();
      for (let bit = 0; bit < 64; bit++, position++) {
        if (((halves[bit >> 5] ?? 0) >>> (bit & 31)) & 1) positions.add(position);
      }
    }
  }
  // Nor is the place of its last run.
  reader.skip(4);
  return positions;
}
