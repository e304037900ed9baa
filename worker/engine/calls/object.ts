import {
  readBlob,
  readCommit,
  readObject,
  readTag,
  readTree,
  type ReadObjectOptions,
  type StoredObject,
  type StoredTree,
} from '../../commands/object/read.ts';
import {
  hashContent,
  writeCommit,
  writeObject,
  writeTag,
  writeTree,
  type WriteBlobOptions,
  type WriteCommitOptions,
  type WriteObjectOptions,
  type WriteTagOptions,
  type WriteTreeOptions,
} from '../../commands/object/write.ts';
import type { Commit, Tag } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { countObjects, type ObjectCounts } from '../../commands/count-objects.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

/** Git's four kinds of object. Writing moves no ref, and refuses what `git fsck` would complain of. */
export interface ObjectCommands {
  /** The type and the bytes of any object. */
  read(options: ReadObjectOptions & CallOptions): Promise<StoredObject>;
  /** The blob that a revision names, through any tags. */
  readBlob(options: ReadObjectOptions & CallOptions): Promise<StoredObject>;
  /** The entries of one tree. A commit or a tag stands for its tree. */
  readTree(options: ReadObjectOptions & CallOptions): Promise<StoredTree>;
  /** A commit as it is stored, with no mailmap applied, and with the parents that a shallow clone lacks. */
  readCommit(options: ReadObjectOptions & CallOptions): Promise<Commit>;
  /** An annotated tag. */
  readTag(options: ReadObjectOptions & CallOptions): Promise<Tag>;
  /** The id that some bytes would get. Nothing is checked or stored. */
  hash(options: WriteObjectOptions & CallOptions): Promise<Oid>;
  /** Stores bytes as an object of any type. */
  write(options: WriteObjectOptions & CallOptions): Promise<Oid>;
  /** Stores a file's content. */
  writeBlob(options: WriteBlobOptions & CallOptions): Promise<Oid>;
  /** Stores one directory, whose blobs and trees must be stored already. */
  writeTree(options: WriteTreeOptions & CallOptions): Promise<Oid>;
  /** Stores a commit exactly as it is given. No hook runs. */
  writeCommit(options: WriteCommitOptions & CallOptions): Promise<Oid>;
  /** Stores an annotated tag exactly as it is given. `ref.update` gives it a ref. */
  writeTag(options: WriteTagOptions & CallOptions): Promise<Oid>;
  /** How many objects are loose and packed, and their sizes. */
  count(options?: CallOptions): Promise<ObjectCounts>;
}

export default {
  read: readsRepository(readObject),
  readBlob: readsRepository(readBlob),
  readTree: readsRepository(readTree),
  readCommit: readsRepository(readCommit),
  readTag: readsRepository(readTag),
  hash: readsRepository(hashContent),
  write: changesRepository(writeObject),
  writeBlob: changesRepository(writeObject),
  writeTree: changesRepository(writeTree),
  writeCommit: changesRepository(writeCommit),
  writeTag: changesRepository(writeTag),
  count: readsRepository(countObjects),
} satisfies CallsOf<ObjectCommands>;

export type { NamedEntry, ReadObjectOptions, StoredObject, StoredTree } from '../../commands/object/read.ts';
export type {
  NewSignature,
  WriteBlobOptions,
  WriteCommitOptions,
  WriteObjectOptions,
  WriteTagOptions,
  WriteTreeOptions,
} from '../../commands/object/write.ts';
export type { ObjectCounts } from '../../commands/count-objects.ts';
