import { concatBytes, equalBytes, viewOf } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { checkPathDepth, LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { ByteReader } from '../objects/byte-reader.ts';
import { assembleIndex, type EncodedIndex } from './encoder.ts';
import { needsExtendedFlags, readEntries } from './entries.ts';
import {
  encodeCacheTree,
  encodeResolveUndo,
  joinSplitIndex,
  readCacheTree,
  readResolveUndo,
} from './extensions.ts';
import { Index, type IndexEntry } from './index.ts';
import { checksum, OID_BYTES, ZERO_OID, type Oid } from '../objects/oid.ts';
import { isSafePath } from '../work-tree/safe-path.ts';
import { Mode } from '../objects/tree.ts';
import { byPath, type Leaf } from '../objects/tree-walk.ts';

const SIGNATURE = 'DIRC';
const HEADER_BYTES = 12;

/** What a split or sparse index keeps outside its own file. */
export interface IndexParts {
  sharedIndex(oid: Oid): Uint8Array | undefined;
  leavesOf(tree: Oid, directory: string): Leaf[];
}

/** Reads versions 2 to 4. A split or sparse index comes out whole. `sum` is the SHA-1 of all but the file's last 20 bytes. */
export function parseIndex(bytes: Uint8Array, parts: IndexParts, sum?: Uint8Array): Index {
  const { version, extensions, ...file } = parseFile(bytes, sum);
  let { entries } = file;

  const link = extensions.get('link');
  const sharedOid = link?.oid() ?? ZERO_OID;
  if (link !== undefined && sharedOid !== ZERO_OID) {
    const shared = parts.sharedIndex(sharedOid);
    if (shared === undefined) throw corrupt(`its shared part ${sharedOid} is missing`);
    entries = joinSplitIndex(parseFile(shared).entries, entries, link);
  }
  const sparse = extensions.has('sdir');
  if (sparse) entries = entries.flatMap((entry) => (entry.mode === Mode.tree ? expand(entry, parts) : entry));
  checkEntries(entries);

  const trees = sparse ? undefined : extensions.get('TREE');
  const resolved = extensions.get('REUC');
  const index = new Index(entries, trees && readCacheTree(trees), resolved && readResolveUndo(resolved));
  index.version = version;
  return index;
}

/**
 * The bytes of an index file. `sparse` gives the entries of a sparse index, to write in place of all. Unknown
 * extensions are left out, as they would go stale.
 */
export function encodeIndex(index: Index, sparse?: readonly IndexEntry[]): Uint8Array {
  return encodeIndexAfter(undefined, index, sparse).bytes;
}

/** Like `encodeIndex`, but it reuses the bytes of the entries that it shares with an earlier file. */
export function encodeIndexAfter(
  previous: EncodedIndex | undefined,
  index: Index,
  sparse?: readonly IndexEntry[],
): EncodedIndex {
  const entries = sparse ?? index.entries;
  let version: 2 | 3 | 4 = 2;
  if (index.version === 4) version = 4;
  else if (entries.some(needsExtendedFlags)) version = 3;
  const extensions = concatBytes([
    ...(sparse ? extension('sdir', new Uint8Array()) : []),
    ...(index.cacheTree.size > 0 && !sparse ? extension('TREE', encodeCacheTree(index.cacheTree)) : []),
    ...(index.resolveUndo.size > 0 ? extension('REUC', encodeResolveUndo(index.resolveUndo)) : []),
  ]);
  return assembleIndex(tagged(SIGNATURE, version, entries.length), entries, version, extensions, previous);
}

interface IndexFile {
  readonly version: Index['version'];
  readonly entries: IndexEntry[];
  readonly extensions: ReadonlyMap<string, ByteReader>;
}

function parseFile(bytes: Uint8Array, sum?: Uint8Array): IndexFile {
  if (bytes.length < HEADER_BYTES + OID_BYTES) throw corrupt('it is smaller than expected');
  const body = bytes.subarray(0, -OID_BYTES);
  const cutShort = (): Error => corrupt('it is cut short');
  const reader = new ByteReader(body, cutShort);
  if (decodeText(reader.take(4)) !== SIGNATURE) throw corrupt('bad signature');
  const version = reader.uint32();
  if (version !== 2 && version !== 3 && version !== 4) throw corrupt(`bad index version ${version}`);
  // Later versions of git leave the checksum as zeros when `index.skipHash` is set.
  const stated = bytes.subarray(-OID_BYTES);
  if (stated.some(Boolean) && !equalBytes(stated, sum ?? checksum(body)))
    throw corrupt('its checksum is wrong');
  const count = reader.uint32();
  if (count > LIMITS.entries) throw limitExceeded('the number of paths in the index', LIMITS.entries);

  const entries = readEntries(reader, count, version);
  const extensions = new Map<string, ByteReader>();
  while (reader.remaining > 0) {
    const name = decodeText(reader.take(4));
    if (!/^([A-Z]|link|sdir)/.test(name)) {
      throw fatal('unsupported-repository', `index uses ${name} extension, which we do not understand`);
    }
    extensions.set(name, new ByteReader(reader.take(reader.uint32()), cutShort));
  }
  return { version, entries, extensions };
}

function expand(directory: IndexEntry, parts: IndexParts): IndexEntry[] {
  return parts
    .leavesOf(directory.oid, directory.path.replace(/\/$/, ''))
    .map((leaf) => ({ ...directory, ...leaf }));
}

/**
 * Refuses unsafe or unsorted paths. An index may come from an archive, and commands write and remove the files
 * it names.
 */
function checkEntries(entries: readonly IndexEntry[]): void {
  let previous: IndexEntry | undefined;
  for (const entry of entries) {
    checkPathDepth(entry.path);
    if (entry.mode === Mode.tree || !isSafePath(entry.path, entry.mode, { ntfs: false, hfs: false })) {
      throw corrupt(`invalid path '${entry.path}'`);
    }
    if (previous !== undefined && (byPath(previous, entry) || previous.stage - entry.stage) >= 0) {
      throw corrupt(`'${entry.path}' is out of order`);
    }
    previous = entry;
  }
}

function tagged(name: string, ...numbers: number[]): Uint8Array {
  const bytes = concatBytes([encodeText(name), new Uint8Array(numbers.length * 4)]);
  numbers.forEach((number, i) => viewOf(bytes).setUint32(4 + i * 4, number));
  return bytes;
}

function extension(name: string, content: Uint8Array): Uint8Array[] {
  return [tagged(name, content.length), content];
}

function corrupt(reason: string): Error {
  return fatal('corrupt-index', `index file corrupt: ${reason}`, {
    hint: 'Run `git read-tree HEAD` to rebuild it. Your files stay as they are; what was staged must be added again.',
  });
}
