/** The stored format, as docs/storage.md specifies it. */
import type { HistoryEntry } from './history.ts';

export const FORMAT_VERSION = 1;

/** Nodes, written as a flat run of values. See `rows.ts`. */
export type Rows = (string | number)[];

/** The one record that is overwritten. Every other has a key that was never used before. */
export interface HeadRecord {
  readonly kind: 'head';
  readonly format: number;
  /** Tells this store from one that was made under the same name after a deletion. */
  readonly identity: string;
  /** The highest key of a record, or id of a chunk. It grows with every transaction. */
  readonly lastKey: number;
  readonly lastSerial: number;
  /** The keys of the history's entries, oldest first, and which of them are undone. */
  readonly history: readonly number[];
  readonly undone: readonly number[];
}

/** Directories. One that appears again under a higher key is replaced by that. */
export interface PageRecord {
  readonly kind: 'page';
  readonly key: number;
  readonly directories: readonly Rows[];
}

/** Chunks, end to end. One that appears again under a higher key has moved there. */
export interface SegmentRecord {
  readonly kind: 'segment';
  readonly key: number;
  readonly ids: readonly number[];
  readonly sizes: readonly number[];
  readonly data: Uint8Array | Blob;
}

/** An entry of the history. Its changes lie apart under the same key, and are read only to undo or redo. */
export interface EntryRecord extends Omit<HistoryEntry, 'id' | 'undone'> {
  readonly kind: 'entry';
  readonly key: number;
  /** The chunks that its changes name. */
  readonly chunks: readonly number[];
  /** About how many bytes its changes take. */
  readonly weight: number;
}

export type KeyedRecord = PageRecord | SegmentRecord | EntryRecord;

/** What one transaction stores. */
export interface Batch {
  readonly head: HeadRecord;
  readonly put: readonly KeyedRecord[];
  readonly remove: readonly number[];
  readonly putChanges: { readonly key: number; readonly rows: Rows } | undefined;
  readonly removeChanges: readonly number[];
}

/** Where records are kept. Its methods are called under the store's lock, and fail with a `GitError`. */
export interface Database {
  /** The head, if anything was ever stored, and the records above `key` in the order of their keys. */
  readAfter(key: number): Promise<{ head: HeadRecord | undefined; records: KeyedRecord[] }>;
  readChanges(key: number): Promise<Rows | undefined>;
  /** Stores all of a batch, durably, or none of it. May return its segments in a form that takes less memory. */
  write(batch: Batch): Promise<readonly SegmentRecord[]>;
  /** Joins bytes in the form that suits their size. */
  join(parts: readonly Uint8Array[]): SegmentRecord['data'];
}
