import { concatBytes } from '../primitives/bytes.ts';
import { Body, Chunk } from './body.ts';
import { divide } from './chunking.ts';
import { contentOf } from './files.ts';
import { bodiesOf, type TreeNode } from './nodes.ts';
import type { Database, SegmentRecord } from './records.ts';
import { blockSums, LostSegment, Segment, type Witness } from './segment.ts';
import { groupByWeight, Shelves, type Tidying } from './shelves.ts';
import { unlessUnreadable } from './store-errors.ts';
import type { Content } from './volume.ts';

/** A segment up to this size lies in its record, and is read when the store opens. */
export const INLINE_BYTES = 60 * 1024;
const SEGMENT_BYTES = 4 * 1024 * 1024;
const SMALL_CHUNK_BYTES = 2048;

/** The stored bytes of all files: which chunks there are, who needs them, and which segments hold them. */
export class Segments {
  /** The bytes of all live chunks, and of those that only the history needs. */
  liveBytes = 0;
  historyBytes = 0;
  readonly shelves = new Shelves<Chunk>({
    worthFreeing: INLINE_BYTES,
    tiers: [INLINE_BYTES, 512 * 1024],
    step: 4 * SEGMENT_BYTES,
  });
  private readonly chunks = new Map<number, Chunk>();
  /** The segments that are not inline, by key. */
  private readonly blobs = new Map<number, Segment>();
  /** Chunks that may have no holder. */
  private readonly suspects = new Set<Chunk>();
  private unsavedChunks: Chunk[] = [];
  private unsavedBodies: Body[] = [];

  constructor(
    private readonly database: Database,
    private readonly nextKey: () => number,
    private readonly witness: Witness,
  ) {}

  get unsavedBytes(): number {
    return this.unsavedChunks.reduce((sum, { size }) => sum + size, 0);
  }

  /** A chunk that no segment holds is there all the same, and fails when it is read. */
  readonly chunkWithId = (id: number): Chunk => {
    const known = this.chunks.get(id);
    if (known) return known;
    const lost = new LostSegment(this.witness);
    return this.addChunk(id, lost.size, lost, true);
  };

  /** Takes note of a stored segment, and reads its chunks from there. */
  load(record: SegmentRecord): void {
    const { key, ids, sizes, sums, data } = record;
    const segment = new Segment(record, this.witness);
    if (data instanceof Blob) {
      this.blobs.set(key, segment);
      this.database.noteBlob(key, segment);
    }
    let offset = 0;
    const chunks = ids.map((id, i) => {
      const known = this.chunks.get(id);
      const chunk = known && !known.isLost ? known : this.addChunk(id, sizes[i] ?? 0, segment);
      chunk.segment = segment;
      chunk.offset = offset;
      offset += chunk.size;
      return chunk;
    });
    this.shelves.add(key, chunks, sizes, sums === undefined);
  }

  /** Gives chunks to those of a node's bodies that have none here. `previous` is what had its path before. */
  admit(node: TreeNode | undefined, previous: TreeNode | undefined): void {
    const earlier = previous?.type === 'file' && previous.data instanceof Body ? previous.data : undefined;
    for (const body of bodiesOf(node)) this.admitBody(body, earlier);
  }

  /** Counts a node as entering (1) or leaving (-1) the tree. */
  countNode(node: TreeNode | undefined, step: 1 | -1): void {
    for (const body of bodiesOf(node)) for (const chunk of body.chunks ?? []) this.count(chunk, step, 0);
    if (step < 0 && node?.type === 'file' && node.data instanceof Body) node.data.uncache();
  }

  /** Counts an entry as entering (1) or leaving (-1) the history. */
  countEntry(ids: readonly number[], step: 1 | -1): void {
    for (const id of ids) this.count(this.chunkWithId(id), 0, step);
  }

  /** Forgets the chunks that nobody holds. */
  sweep(): void {
    for (const chunk of this.suspects) {
      if (chunk.treeHolders + chunk.historyHolders > 0) continue;
      if (this.chunks.get(chunk.id) === chunk) this.chunks.delete(chunk.id);
      this.shelves.release(chunk);
      this.liveBytes -= chunk.size;
    }
    this.suspects.clear();
  }

  /** The segments to store: for the new chunks, and for those that should move. */
  pack(tidying: Tidying): SegmentRecord[] {
    // What has lasted is likely to last, so it does not join what is new.
    const groups = [this.shelves.worthMoving(tidying), ...smallApart(this.unsavedChunks)].flatMap((chunks) =>
      groupByWeight(chunks, (chunk) => chunk.size, SEGMENT_BYTES),
    );
    this.unsavedChunks = [];
    return groups.flatMap((chunks) => this.segmentOf(chunks) ?? []);
  }

  takeEmpty(): number[] {
    const keys = this.shelves.takeEmpty();
    for (const key of keys) {
      this.blobs.get(key)?.uncache();
      this.blobs.delete(key);
    }
    return keys;
  }

  markSaved(records: readonly SegmentRecord[]): void {
    for (const record of records) this.load(record);
    for (const body of this.unsavedBodies) body.markSaved();
    this.unsavedBodies = [];
  }

  private admitBody(body: Body, earlier?: Body): void {
    if (this.holds(body)) return;
    const { parts } = body;
    for (const part of parts ?? []) this.admitBody(part);
    body.chunks =
      parts?.flatMap((part) => part.chunks ?? []) ?? this.chunksFor(body.read(0, body.size), earlier);
    this.unsavedBodies.push(body);
  }

  private chunksFor(bytes: Uint8Array, earlier: Body | undefined): Chunk[] {
    return (unlessUnreadable(() => divide(bytes, earlier)) ?? [bytes]).map((part) => {
      if (part instanceof Chunk) return part;
      const chunk = this.addChunk(this.nextKey(), part.length, contentOf(part));
      this.unsavedChunks.push(chunk);
      return chunk;
    });
  }

  /** A damaged chunk stays where it is. Moving it would give wrong bytes a right checksum. */
  private segmentOf(candidates: readonly Chunk[]): SegmentRecord | undefined {
    const chunks: Chunk[] = [];
    const parts: Uint8Array[] = [];
    for (const chunk of candidates) {
      const part = unlessUnreadable(() => chunk.read());
      if (part === undefined) {
        this.shelves.markStuck(chunk);
        continue;
      }
      chunks.push(chunk);
      parts.push(part);
      this.shelves.release(chunk);
    }
    const [first] = parts;
    if (first === undefined) return undefined;
    const bytes = parts.length === 1 ? first : concatBytes(parts);
    return {
      kind: 'segment',
      key: this.nextKey(),
      ids: chunks.map((chunk) => chunk.id),
      sizes: chunks.map((chunk) => chunk.size),
      sums: blockSums(bytes),
      data: this.database.wrap(bytes),
    };
  }

  private holds({ chunks }: Body): boolean {
    if (chunks === undefined) return false;
    for (const chunk of chunks) if (this.chunks.get(chunk.id) !== chunk) return false;
    return true;
  }

  private addChunk(id: number, size: number, segment: Content, isLost = false): Chunk {
    const chunk = new Chunk(id, size, segment, 0, isLost);
    this.chunks.set(id, chunk);
    this.suspects.add(chunk);
    this.liveBytes += size;
    return chunk;
  }

  private count(chunk: Chunk, tree: number, history: number): void {
    if (chunk.treeHolders === 0 && chunk.historyHolders > 0) this.historyBytes -= chunk.size;
    chunk.treeHolders += tree;
    chunk.historyHolders += history;
    if (chunk.treeHolders > 0) return;
    if (chunk.historyHolders > 0) this.historyBytes += chunk.size;
    else this.suspects.add(chunk);
  }
}

/**
 * Parts a few small chunks, such as HEAD and the config, from the large ones that are stored with them. They then lie
 * in their record, and a new tab reads no Blob for them.
 */
function smallApart(chunks: readonly Chunk[]): (readonly Chunk[])[] {
  const bytesIn = (some: readonly Chunk[]): number => some.reduce((sum, { size }) => sum + size, 0);
  const small = chunks.filter(({ size }) => size < SMALL_CHUNK_BYTES);
  if (bytesIn(chunks) <= INLINE_BYTES || bytesIn(small) > INLINE_BYTES) return [chunks];
  return [chunks.filter(({ size }) => size >= SMALL_CHUNK_BYTES), small];
}
