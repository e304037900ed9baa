import { fatal } from '../../primitives/errors.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import type { PointerAt } from '../../remote/lfs/failures.ts';
import { MOST_POINTER_BYTES, parsePointer } from '../../repository/convert/lfs-pointer.ts';
import type { IndexEntry } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Reached } from '../../repository/objects/reachable.ts';
import { listLeaves, lookUpPath } from '../../repository/objects/tree-walk.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { Attributes, workTreeAttributes } from '../../repository/rules/attributes.ts';

interface Blob {
  readonly path: string;
  readonly oid: Oid;
}

/** Those of some blobs that are pointers, whatever their attributes. One that a partial clone lacks is passed over. */
export function pointersAmong<B extends Blob>(
  { objects }: Repository,
  blobs: readonly B[],
): (B & PointerAt)[] {
  return blobs.flatMap((blob) => {
    const size = objects.has(blob.oid) ? objects.header(blob.oid)?.size : undefined;
    if (size === undefined || size > MOST_POINTER_BYTES) return [];
    const pointer = parsePointer(objects.readBlob(blob.oid));
    return pointer ? { ...blob, pointer } : [];
  });
}

/** A blob of history has no attributes to go by, so a partial clone downloads all that it lacks. */
export function pointersReached(repo: Repository, reached: readonly Reached[]): PointerAt[] {
  const blobs = reached.filter(({ type }) => type === 'blob');
  repo.objects.promised.need(blobs.map(({ oid }) => oid));
  return pointersAmong(repo, blobs);
}

export function pointersInTree(repo: Repository, tree: Oid): PointerAt[] {
  const files = listLeaves(repo.objects, tree).filter(({ mode }) => isRegular(mode));
  const attributes = new Attributes(repo, (path) => {
    const file = lookUpPath(repo.objects, tree, path);
    return file && isRegular(file.mode) ? repo.objects.readBlob(file.oid) : undefined;
  });
  needTracked(repo, files, attributes);
  return pointersAmong(repo, files);
}

export function pointersInIndex(repo: Repository, index = repo.readIndex()): (IndexEntry & PointerAt)[] {
  const files = index.entries.filter(({ mode, stage }) => isRegular(mode) && (stage === 0 || stage === 2));
  needTracked(repo, files, workTreeAttributes(repo, index));
  return pointersAmong(repo, files);
}

/** In a partial clone, downloads the blobs that their attributes say are pointers. */
function needTracked(repo: Repository, blobs: readonly Blob[], attributes: Attributes): void {
  if (!repo.isPartial) return;
  const tracked = blobs.filter(({ path }) => attributes.of(path).get('filter') === 'lfs');
  repo.objects.promised.need(tracked.map(({ oid }) => oid));
}

export function requireRevision(repo: Repository, text: string): Oid {
  const oid = resolveRevision(repo, text);
  if (oid === undefined) throw fatal('unknown-revision', `bad revision '${text}'`);
  return oid;
}

export function requireTree(repo: Repository, text: string): Oid {
  const tree = repo.objects.peel(requireRevision(repo, text), 'tree');
  if (tree === undefined) throw fatal('wrong-object-type', `'${text}' is no commit or tree`);
  return tree;
}

/** What the refs below some prefixes are at. */
export function tipsBelow({ refs }: Repository, prefixes: readonly string[]): Oid[] {
  const listed = refs.list().filter(({ name }) => prefixes.some((prefix) => name.startsWith(prefix)));
  return listed.map(({ oid }) => oid);
}
