/** The stored format, as docs/storage.md specifies it. */
import type { BlobHolder } from './blob-handles.ts';
import type { HistoryEntry } from './history.ts';

export const FORMAT_VERSION = 2;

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
  /** The keys of all pages, so that a lost one is missed. Absent in format 1. */
  readonly pages?: readonly number[];
}

/** Directories, and edits to them. A directory is its latest whole listing with the edits that follow it. */
export interface PageRecord {
  readonly kind: 'page';
  readonly key: number;
  readonly directories: readonly Rows[];
  /** Absent in format 1. */
  readonly edits?: readonly Rows[];
}

/** Chunks, end to end. One that appears again under a higher key has moved there. */
export interface SegmentRecord {
  readonly kind: 'segment';
  readonly key: number;
  readonly ids: readonly number[];
  readonly sizes: readonly number[];
  /** The checksum of each block of `data`. Absent in format 1. */
  readonly sums?: readonly number[];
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

export interface ChangesRecord {
  readonly kind: 'changes';
  readonly key: number;
  readonly rows: Rows;
  /** The spare of the entry. Absent in format 1. */
  readonly entry?: EntryRecord;
}

export type KeyedRecord = PageRecord | SegmentRecord | EntryRecord;
export type StoredRecord = HeadRecord | KeyedRecord | ChangesRecord;

export const TABLES = ['records', 'changes'] as const;
export type Table = (typeof TABLES)[number];

export interface Address {
  readonly table: Table;
  readonly key: number | string;
}

/** A string sorts after every number, so one request reads the head together with all newer records. */
export const HEAD: Address = { table: 'records', key: 'head' };
/** Spares lie below the first key, where a catch-up does not read them. */
export const SPARE_HEAD: Address = { table: 'records', key: 0 };

export function recordAt(key: number): Address {
  return { table: 'records', key };
}

export function sparePageAt(key: number): Address {
  return { table: 'records', key: -key };
}

export function changesAt(key: number): Address {
  return { table: 'changes', key };
}

/** Where a record is stored, and its spare. */
export function addressesOf(record: StoredRecord): Address[] {
  if (record.kind === 'head') return [SPARE_HEAD, HEAD];
  if (record.kind === 'page') return [recordAt(record.key), sparePageAt(record.key)];
  return [record.kind === 'changes' ? changesAt(record.key) : recordAt(record.key)];
}

/** A record as a database holds it. See `sealing.ts`. */
export interface Sealed {
  readonly json: Uint8Array;
  readonly sum: number;
  readonly data?: Uint8Array | Blob;
}

/** What one transaction stores. The removals come last. */
export interface Batch {
  readonly put: readonly (Address & { readonly value: Sealed })[];
  readonly remove: readonly Address[];
  /** Whether it is a step towards freeing room, which must go through even at a full quota. */
  readonly makesRoom: boolean;
}

/**
 * Where records are kept. Its methods are called under the store's lock, and fail with a `GitError`. What it
 * gives back may be anything, since it may be damaged.
 */
export interface Database {
  /** The values in `records` above `key`, in the order of their keys. */
  readAfter(key: number): Promise<unknown[]>;
  /** Undefined for what is not there. */
  read(addresses: readonly Address[]): Promise<unknown[]>;
  /** The addresses that are numbers, in both tables. */
  list(): Promise<Address[]>;
  /** Stores all of a batch, durably, or none of it. */
  write(batch: Batch): Promise<void>;
  /** A segment's bytes in the form that suits their size. */
  wrap(bytes: Uint8Array): SegmentRecord['data'];
  /** Is told who reads the Blob in a record. */
  noteBlob(key: number, holder: BlobHolder): void;
}
