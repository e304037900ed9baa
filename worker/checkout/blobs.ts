/** Finds the blobs that a plan writes. In a partial clone, those that are missing are downloaded together. */
import { refusalFor } from '../primitives/errors.ts';
import { lazyUrl } from '../repository/config/promisors.ts';
import { EMPTY_BLOB, type Oid } from '../repository/objects/oid.ts';
import type { Leaf } from '../repository/objects/tree-walk.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import type { BlobReference } from '../storage/volume.ts';
import type { Change } from './plan.ts';

/** For each change, where the blob of its file is stored, or who promises it. */
export type Blobs = readonly (BlobReference | undefined)[];

/** Git itself reads these for most commands, which are to work offline. */
const READ_BY_GIT = /(^|\/)\.(gitignore|gitattributes|gitmodules|mailmap|lfsconfig)$/;

export function locateBlobs(repo: Repository, changes: readonly Change[]): Blobs {
  const { objects } = repo;
  const remote = promisingRemote(repo);
  if (repo.isPartial) objects.promised.need(blobsNeeded(repo, changes));
  const missing: { path: string; message: string }[] = [];
  const blobs = changes.map((change): BlobReference | undefined => {
    const file = storedFileOf(change);
    if (file === undefined) return undefined;
    const { path, oid } = file;
    if (remote !== undefined && oid === EMPTY_BLOB) objects.writeEmptyBlob();
    const blob = objects.locate(oid);
    if (blob) return blob;
    if (remote !== undefined && canWait(file))
      return { oid, sources: [], promised: { remote, size: undefined } };
    missing.push({ path, message: `unable to read sha1 file of ${path} (${oid})` });
    return undefined;
  });
  if (missing.length === 0) return blobs;
  const problems = missing.map(({ message }) => message);
  throw refusalFor('missing-object', problems, { paths: missing.map(({ path }) => path) });
}

/** The blobs that have to be here before the changes are made. In a lazy clone, most need not. */
export function blobsNeeded(repo: Repository, changes: readonly Change[]): Oid[] {
  const isLazy = promisingRemote(repo) !== undefined;
  const files = changes.flatMap((change) => storedFileOf(change) ?? []);
  return files.filter((file) => !(isLazy && canWait(file))).map(({ oid }) => oid);
}

/** The files that `blobs` only promises. */
export function promisedFiles(changes: readonly Change[], blobs: Blobs): Leaf[] {
  return changes.flatMap((change, at) => (blobs[at]?.promised && storedFileOf(change)) ?? []);
}

/** Only a store can hold a file without its bytes. */
function promisingRemote(repo: Repository): string | undefined {
  return repo.volume.link && repo.volume.exactStamps && repo.isPartial ? lazyUrl(repo.config) : undefined;
}

function canWait({ path, mode }: Leaf): boolean {
  return isRegular(mode) && !READ_BY_GIT.test(path);
}

function storedFileOf({ path, file }: Change): Leaf | undefined {
  if (typeof file !== 'object' || !('oid' in file) || file.mode === Mode.gitlink) return undefined;
  return { path, mode: file.mode, oid: file.oid };
}
