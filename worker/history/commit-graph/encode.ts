import { concatBytes, fromHex, viewOf } from '../../primitives/bytes.ts';
import { defined } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import { checksum, OID_BYTES } from '../../repository/objects/oid.ts';
import type { Node } from '../node.ts';
import type { Work } from '../work.ts';
import type { Filters } from './filters.ts';
import {
  Chunk,
  CHUNK_ROW_BYTES,
  FLAG,
  HEADER_BYTES,
  NO_PARENT,
  Row,
  ROW_BYTES,
  SIGNATURE,
} from './format.ts';

interface Entry {
  readonly node: Node;
  readonly parents: readonly Entry[];
  readonly level: number;
  readonly correctedDate: number;
  /** The start of the id as a number, which sorts much faster than the text. */
  readonly key: number;
  position: number;
}

type NamedChunk = readonly [name: string, bytes: Uint8Array];

/** A commit-graph file, byte for byte as git writes it. `nodes` must have parents before their children. */
export function* encodeCommitGraph(nodes: readonly Node[], filters?: Filters): Work<Uint8Array> {
  const entries = yield* entriesOf(nodes);
  const extraParents: number[] = [];
  const rows = encodeRows(entries, extraParents);
  yield;
  const chunks: NamedChunk[] = [
    ...encodeOids(entries),
    [Chunk.commits, rows],
    ...encodeDates(entries),
    [Chunk.extraParents, encodeNumbers(extraParents)],
    ...(filters ? yield* encodeFilters(nodes, entries, filters) : []),
  ];
  yield;
  return assemble(chunks.filter(([, bytes]) => bytes.length > 0));
}

/** In the order of the file. */
function* entriesOf(nodes: readonly Node[]): Work<Entry[]> {
  const byNumber = new Array<Entry>(nodes.reduce((count, { number }) => Math.max(count, number + 1), 0));
  const entries: Entry[] = [];
  for (const node of nodes) {
    const parents = node.parents.map(({ number }) => defined(byNumber[number]));
    let level = 1;
    let correctedDate = Math.max(node.time, 1);
    for (const parent of parents) {
      level = Math.max(level, parent.level + 1);
      correctedDate = Math.max(correctedDate, parent.correctedDate + 1);
    }
    const key = parseInt(node.oid.slice(0, 7), 16);
    const entry = { node, parents, level, correctedDate, key, position: 0 };
    byNumber[node.number] = entry;
    entries.push(entry);
    yield;
  }
  entries.sort((a, b) => a.key - b.key || (a.node.oid < b.node.oid ? -1 : 1));
  for (const [position, entry] of entries.entries()) entry.position = position;
  yield;
  return entries;
}

function encodeOids(entries: readonly Entry[]): NamedChunk[] {
  const oids = new Uint8Array(entries.length * OID_BYTES);
  for (const { node, position } of entries) fromHex(node.oid, oids, position * OID_BYTES);
  let count = 0;
  const fanout = Array.from({ length: 256 }, (_, byte) => {
    while (oids[count * OID_BYTES] === byte) count++;
    return count;
  });
  return [
    [Chunk.fanout, encodeNumbers(fanout)],
    [Chunk.oids, oids],
  ];
}

/** Adds to `extraParents` those that an octopus merge has no room for. */
function encodeRows(entries: readonly Entry[], extraParents: number[]): Uint8Array {
  const rows = new Uint8Array(entries.length * ROW_BYTES);
  const view = viewOf(rows);
  for (const { node, parents, level, position } of entries) {
    const start = position * ROW_BYTES;
    let second = parents[1]?.position ?? NO_PARENT;
    if (parents.length > 2) {
      second = FLAG + extraParents.length;
      for (const parent of parents.slice(1, -1)) extraParents.push(parent.position);
      extraParents.push(FLAG + defined(parents.at(-1)).position);
    }
    fromHex(node.tree, rows, start);
    view.setUint32(start + Row.firstParent, parents[0]?.position ?? NO_PARENT);
    view.setUint32(start + Row.secondParent, second);
    view.setUint32(start + Row.level, level * 4 + Math.floor(node.time / 2 ** 32));
    view.setUint32(start + Row.time, node.time % 2 ** 32);
  }
  return rows;
}

function encodeDates(entries: readonly Entry[]): NamedChunk[] {
  const largeHalves: number[] = [];
  const offsets = entries.map(({ node, correctedDate }) => {
    const offset = correctedDate - node.time;
    if (offset < FLAG) return offset;
    const place = largeHalves.length / 2;
    largeHalves.push(Math.floor(offset / 2 ** 32), offset % 2 ** 32);
    return FLAG + place;
  });
  return [
    [Chunk.dateOffsets, encodeNumbers(offsets)],
    [Chunk.largeDateOffsets, encodeNumbers(largeHalves)],
  ];
}

function* encodeFilters(
  nodes: readonly Node[],
  entries: readonly Entry[],
  filters: Filters,
): Work<NamedChunk[]> {
  const made = new Map<Node, Uint8Array | undefined>();
  // The newest first, which is how a pack has its trees.
  for (const node of nodes.toReversed()) {
    made.set(node, filters.of(node));
    yield;
  }
  const parts = entries.map(({ node }) => made.get(node) ?? new Uint8Array());
  let end = 0;
  return [
    [Chunk.filterEnds, encodeNumbers(parts.map(({ length }) => (end += length)))],
    [Chunk.filters, concatBytes([filters.header, ...parts])],
  ];
}

function encodeNumbers(numbers: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(numbers.length * 4));
  numbers.forEach((number, at) => view.setUint32(at * 4, number));
  return new Uint8Array(view.buffer);
}

function assemble(chunks: readonly NamedChunk[]): Uint8Array {
  const head = new Uint8Array(HEADER_BYTES + (chunks.length + 1) * CHUNK_ROW_BYTES);
  head.set([...encodeText(SIGNATURE), chunks.length]);
  // The table ends with a row that has no name, and tells where the last chunk ends.
  const rows: NamedChunk[] = [...chunks, ['', new Uint8Array()]];
  let offset = head.length;
  for (const [at, [name, bytes]] of rows.entries()) {
    const start = HEADER_BYTES + at * CHUNK_ROW_BYTES;
    head.set(encodeText(name), start);
    viewOf(head).setBigUint64(start + 4, BigInt(offset));
    offset += bytes.length;
  }
  const file = concatBytes([head, ...chunks.map(([, bytes]) => bytes), new Uint8Array(OID_BYTES)]);
  file.set(checksum(file.subarray(0, offset)), offset);
  return file;
}
