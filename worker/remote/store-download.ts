import type { IndexedPack } from '../libgit2/index-pack.ts';
import { fatal, GitError } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import { replaceFile } from '../repository/state/lock-file.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { packName, type PackKind } from '../repository/objects/directory.ts';
import { promisorPacks } from '../repository/objects/promisor-packs.ts';
import type { Repository } from '../repository/repository.ts';
import { removeRecursively } from '../storage/files.ts';
import { checkConnected, checkPresent } from './connectivity.ts';
import type { Download, DownloadRequest, Transport } from './transport.ts';
import { writeObject } from '../repository/objects/write.ts';

/** Downloads and stores what a repository lacks of the wanted objects and their history. */
export async function obtain(transport: Transport, request: DownloadRequest): Promise<void> {
  const { into, deepening } = request;
  const wants = [...new Set(request.wants)].filter(
    (oid) => deepening || into.objects.locate(oid) === undefined,
  );
  if (wants.length === 0) return;
  const filter = transport.canFilter ? request.filter : undefined;
  if (filter !== request.filter) into.invocation.warn('filtering not recognized by server, ignoring');
  const leavesOut = filter !== undefined || (request.isPromisor && promisorPacks(into.objects).length > 0);
  const download = await transport.download({ ...request, wants, filter });
  storeDownload(into, download, wants, leavesOut ? 'promisor' : 'whole');
}

/**
 * Adds a download to a repository, or throws and adds nothing. Afterwards `wants` are there, with all that
 * they lead to, unless that is promised. So refs may point at them.
 */
export function storeDownload(
  repo: Repository,
  download: Download,
  wants: readonly Oid[],
  kind: PackKind = 'whole',
): void {
  const { objects } = repo;
  const oldEdge = [...objects.shallow];
  let stem: string | undefined;
  try {
    if ('index' in download.objects) {
      stem = storePack(repo, download.objects, kind);
    } else {
      for (const [oid, { type, bytes }] of download.objects) {
        if (writeObject(objects, type, bytes) !== oid)
          throw fatal('corrupt-object', `hash mismatch for ${oid}`);
      }
    }
    const whole = new Set(download.unshallow);
    const edge = [
      ...oldEdge.filter((oid) => !whole.has(oid)),
      ...download.shallow.filter((oid) => objects.has(oid)),
    ];
    writeShallow(repo, edge);
    const parents = oldEdge.filter((oid) => whole.has(oid)).flatMap((oid) => objects.readCommit(oid).parents);
    if (stem !== undefined && 'index' in download.objects)
      checkConnected(objects, download.objects.links, kind);
    for (const oid of [...wants, ...parents]) checkPresent(objects, oid);
  } catch (error) {
    for (const ending of stem === undefined ? [] : ['idx', 'pack', 'promisor'])
      removeRecursively(repo.volume, `${stem}.${ending}`);
    writeShallow(repo, oldEdge);
    objects.reload();
    if (!(error instanceof GitError && /^(corrupt-object|wrong-object-type)$/.test(error.code))) throw error;
    throw fatal('corrupt-pack', `the remote sent a damaged object: ${error.message}`, { cause: error });
  }
}

/** Replaces the list of commits whose parents are left out. */
export function writeShallow(repo: Repository, commits: Iterable<Oid>): void {
  const sorted = [...new Set(commits)].sort();
  if (sorted.join() === [...repo.objects.shallow].sort().join()) return;
  const path = `${repo.commonDir}/shallow`;
  if (sorted.length > 0) replaceFile(repo.volume, path, encodeText(joinLines(sorted)));
  else removeRecursively(repo.volume, path);
  repo.objects.reload();
}

/** Gives its path without an ending, unless it adds nothing. */
function storePack(
  { objects }: Repository,
  { data, index, objects: count }: IndexedPack,
  kind: PackKind,
): string | undefined {
  const [directory] = objects.directories;
  const stem = `${directory?.path}/pack/${packName(data)}`;
  if (count === 0 || directory?.packs.has(stem)) return undefined;
  objects.writePack(data, index, kind);
  return stem;
}
