import { resolveRevision } from '../../history/revisions/revisions.ts';
import { orEmptyTree } from '../../history/revisions/unborn.ts';
import { fatal } from '../../primitives/errors.ts';
import { parseCommit, type Commit, type Tag } from '../../repository/objects/commit.ts';
import type { ObjectType, Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { entryKind, type TreeEntryKind } from '../ls-tree.ts';

export interface ReadObjectOptions {
  /** An id, or any other name of gitrevisions(7), as `HEAD~2` or `v1:README.md`. */
  readonly revision: string;
}

/** An object as git hashes it, without its header. */
export interface StoredObject {
  readonly oid: Oid;
  readonly type: ObjectType;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface NamedEntry {
  /** One name, with no slash. */
  readonly name: string;
  readonly kind: TreeEntryKind;
  /** The id of its blob or tree, or of a submodule's commit. */
  readonly oid: Oid;
}

export interface StoredTree {
  readonly oid: Oid;
  /** In the order in which they are stored. */
  readonly entries: readonly NamedEntry[];
}

export function readObject(repo: Repository, { revision }: ReadObjectOptions): StoredObject {
  return stored(repo, requireObject(repo, revision));
}

export function readBlob(repo: Repository, { revision }: ReadObjectOptions): StoredObject {
  return stored(repo, peeled(repo, revision, 'blob'));
}

export function readTree(repo: Repository, { revision }: ReadObjectOptions): StoredTree {
  const oid = peeled(repo, orEmptyTree(repo, revision), 'tree');
  const entries = repo.objects.readTreeAsStored(oid);
  return { oid, entries: entries.map(({ name, mode, oid }) => ({ name, kind: entryKind(mode), oid })) };
}

export function readCommit(repo: Repository, { revision }: ReadObjectOptions): Commit {
  const oid = peeled(repo, revision, 'commit');
  // Unlike a walk, this tells the parents that a shallow clone lacks.
  return parseCommit(oid, repo.objects.read(oid).bytes);
}

export function readTag(repo: Repository, { revision }: ReadObjectOptions): Tag {
  return repo.objects.readTag(peeled(repo, revision, 'tag'));
}

/** The id of the stored object that a revision names. */
export function requireObject(repo: Repository, revision: string): Oid {
  const oid = resolveRevision(repo, revision);
  if (oid === undefined) throw fatal('unknown-revision', `Not a valid object name ${revision}`);
  if (repo.objects.typeOf(oid) === undefined) throw fatal('missing-object', `bad object ${revision}`);
  return oid;
}

function peeled(repo: Repository, revision: string, type: ObjectType): Oid {
  const named = requireObject(repo, revision);
  const oid = repo.objects.peel(named, type);
  if (oid !== undefined) return oid;
  throw fatal(
    'wrong-object-type',
    `'${revision}' is a ${repo.objects.typeOf(named)}, and leads to no ${type}`,
  );
}

/** The stored bytes are shared with caches, and the caller may change or transfer what it gets. */
function stored({ objects }: Repository, oid: Oid): StoredObject {
  const { type, bytes } = objects.read(oid);
  return { oid, type, bytes: new Uint8Array(bytes) };
}
