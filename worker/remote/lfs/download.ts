import { fatal, GitError } from '../../primitives/errors.ts';
import { limitExceeded, LIMITS } from '../../primitives/limits.ts';
import { pointerTo, type Pointer } from '../../repository/convert/lfs-pointer.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import type { Repository } from '../../repository/repository.ts';
import { findEndpoint, type Endpoint } from './endpoint.ts';
import type { PointerAt } from './failures.ts';
import { asFailure, wrongContent, type Results } from './server.ts';
import { distinctPointers, outcomeOf, transferSettings, type LfsTransferOutcome } from './transfer.ts';

/** Stores the contents that are not here yet. One that cannot be had is in the outcome, and stops no other. */
export async function downloadContents(
  repo: Repository,
  remote: string,
  files: readonly PointerAt[],
): Promise<LfsTransferOutcome> {
  const objects = new LfsObjects(repo);
  const missing = distinctPointers(files).filter((pointer) => !objects.has(pointer));
  const wanted = withinLimit(missing);
  const contents = wanted.length > 0 ? await obtain(repo, remote, wanted) : undefined;

  const results: Results<Uint8Array> = new Map();
  for (const pointer of missing) {
    const result = contents?.get(pointer.oid) ?? tooMuch(pointer);
    if (!(result instanceof GitError)) objects.keep(pointer, result);
    results.set(pointer.oid, result);
  }
  return outcomeOf(files, results);
}

async function obtain(
  repo: Repository,
  remote: string,
  pointers: readonly Pointer[],
): Promise<Results<Uint8Array>> {
  let endpoint: Endpoint;
  try {
    endpoint = findEndpoint(repo, remote, 'download');
  } catch (error) {
    const failure = asFailure(error);
    return new Map(pointers.map(({ oid }) => [oid, failure]));
  }
  if ('local' in endpoint) {
    const source = new LfsObjects(endpoint.local);
    return new Map(pointers.map((pointer) => [pointer.oid, readChecked(source, pointer)]));
  }
  const { server } = endpoint;
  const settings = transferSettings(repo, 'Downloading LFS objects', pointers, upstreamRef(repo));
  const question = JSON.stringify(['lfs download', server.url, pointers]);
  return repo.invocation.outside(question, () => server.download(pointers, settings));
}

function readChecked(source: LfsObjects, pointer: Pointer): Uint8Array | GitError {
  const content = source.read(pointer);
  if (content === undefined) return fatal('missing-object', 'the remote does not have the content');
  return pointerTo(content).oid === pointer.oid ? content : wrongContent("the remote's");
}

function upstreamRef({ refs, config }: Repository): string | undefined {
  const { branch, ref } = refs.head();
  return branch === undefined ? undefined : (config.text(`branch.${branch}.merge`) ?? ref);
}

/** All that a command downloads is in memory until it is stored. */
function withinLimit(pointers: readonly Pointer[]): Pointer[] {
  let room: number = LIMITS.lfsBytes;
  return pointers.filter(({ size }) => {
    const fits = size <= room;
    if (fits) room -= size;
    return fits;
  });
}

function tooMuch({ size }: Pointer): GitError {
  const what =
    size > LIMITS.lfsBytes ? 'its size in bytes' : 'the number of bytes to download in one command';
  return limitExceeded(what, LIMITS.lfsBytes);
}
