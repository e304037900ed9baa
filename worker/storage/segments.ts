import { fatal, type GitError } from '../primitives/errors.ts';
import { Body, Chunk } from './body.ts';
import { divide } from './chunking.ts';
import { contentOf } from './files.ts';
import type { TreeNode } from './nodes.ts';
import type { Database, SegmentRecord } from './records.ts';
import { chunkWithId, corruptStore } from './rows.ts';
import { groupByWeight, Shelves } from './shelves.ts';
import type { Content } from './volume.ts';
import { WindowedContent } from './windows.ts';

/** A segment up to this size lies in its record, and is read when the store opens. */
export const INLINE_BYTES = 60 * 1024;
const SEGMENT_BYTES = 4 * 1024 * 1024;

/** Only workers have it, and the project's types are those of a page. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** The stored bytes of all files: which chunks there are, who needs them, and which segments hold them. */
export class Segments {
  readonly chunks = new Map<number, Chunk>();
  /** The bytes of all live chunks, and of those that only the history needs. */
  liveBytes = 0;
  historyBytes = 0;
  /** Set once a Blob could not be read. The handles of the others are not to be trusted then. */
  fault: GitError | undefined = undefined;
  private readonly shelves = new Shelves({ worthFreeing: INLINE_BYTES, tiers: [INLINE_BYTES, 512 * 1024] });
  /** The segments that are not inline, by key. */
  private readonly blobs = new Map<number, WindowedContent>();
  /** Chunks that may have no holder. */
  private readonly suspects = new Set<Chunk>();
  private unsavedChunks: Chunk[] = [];
  private unsavedBodies: Body[] = [];

  constructor(private readonly nextKey: () => number) {}

  /** Takes note of a stored segment, and reads its chunks from there. */
  load({ key, ids, sizes, data }: SegmentRecord): void {
    const segment = data instanceof Blob ? this.blobContent(key, data) : contentOf(data);
    let offset = 0;
    ids.forEach((id, i) => {
      const chunk = this.chunks.get(id) ?? this.addChunk(id, sizes[i] ?? 0, segment);
      chunk.segment = segment;
      chunk.offset = offset;
      offset += chunk.size;
    });
    if (offset !== segment.size) throw corruptStore(`segment ${key} has the wrong length`);
    this.shelves.add(key, ids, sizes);
  }

  /** Gives chunks to those of a node's bodies that have none here. `previous` is what had its path before. */
  admit(node: TreeNode | undefined, previous: TreeNode | undefined): void {
    for (const body of bodiesOf(node)) {
      if (this.holds(body)) continue;
      const earlier = previous?.type === 'file' && previous.data instanceof Body ? previous.data : undefined;
      body.chunks = divide(body.read(0, body.size), earlier).map((part) => {
        if (part instanceof Chunk) return part;
        const chunk = this.addChunk(this.nextKey(), part.length, contentOf(part));
        this.unsavedChunks.push(chunk);
        return chunk;
      });
      this.unsavedBodies.push(body);
    }
  }

  /** Counts a node as entering (1) or leaving (-1) the tree. */
  countNode(node: TreeNode | undefined, step: 1 | -1): void {
    for (const body of bodiesOf(node)) for (const chunk of body.chunks ?? []) this.count(chunk, step, 0);
    if (step < 0 && node?.type === 'file' && node.data instanceof Body) node.data.uncache();
  }

  /** Counts an entry as entering (1) or leaving (-1) the history. */
  countEntry(ids: readonly number[], step: 1 | -1): void {
    for (const id of ids) this.count(chunkWithId(this.chunks, id), 0, step);
  }

  /** Forgets the chunks that nobody holds. */
  sweep(): void {
    for (const chunk of this.suspects) {
      if (chunk.treeHolders + chunk.historyHolders > 0) continue;
      this.chunks.delete(chunk.id);
      this.shelves.release(chunk.id);
      this.liveBytes -= chunk.size;
    }
    this.suspects.clear();
  }

  /** The segments to store: for the new chunks, and with `tidy` for those that should move. */
  pack(database: Database, tidy: boolean): SegmentRecord[] {
    const moving = tidy ? this.shelves.worthMoving().map((id) => chunkWithId(this.chunks, id)) : [];
    // What has lasted is likely to last, so it does not join what is new.
    const groups = [moving, this.unsavedChunks].flatMap((chunks) =>
      groupByWeight(chunks, (chunk) => chunk.size, SEGMENT_BYTES),
    );
    this.unsavedChunks = [];
    return groups.map((chunks) => {
      const record: SegmentRecord = {
        kind: 'segment',
        key: this.nextKey(),
        ids: chunks.map((chunk) => chunk.id),
        sizes: chunks.map((chunk) => chunk.size),
        data: database.join(chunks.map((chunk) => chunk.read())),
      };
      for (const id of record.ids) this.shelves.release(id);
      return record;
    });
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

  private blobContent(key: number, blob: Blob): Content {
    const content = new WindowedContent(blob.size, (offset, length) => {
      try {
        return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(offset, offset + length)));
      } catch (cause) {
        const hint = 'Nothing was changed. Try again.';
        this.fault = fatal('storage-disconnected', 'the browser could not read a stored file', {
          hint,
          cause,
        });
        throw this.fault;
      }
    });
    this.blobs.set(key, content);
    return content;
  }

  private holds({ chunks }: Body): boolean {
    if (chunks === undefined) return false;
    for (const chunk of chunks) if (this.chunks.get(chunk.id) !== chunk) return false;
    return true;
  }

  private addChunk(id: number, size: number, segment: Content): Chunk {
    const chunk = new Chunk(id, size, segment, 0);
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

const NONE: readonly Body[] = [];

/** The bodies that must be kept for a node to be read. */
export function bodiesOf(node: TreeNode | undefined): readonly Body[] {
  if (node?.type !== 'file' || typeof node.data === 'string') return NONE;
  return node.data instanceof Body ? [node.data] : node.data.sources;
}
