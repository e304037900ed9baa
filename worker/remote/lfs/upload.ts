import { fatal } from '../../primitives/errors.ts';
import { pointerTo, type Pointer } from '../../repository/convert/lfs-pointer.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Content } from '../../storage/volume.ts';
import { findEndpoint } from './endpoint.ts';
import { checkTransferred, summaryOf, type PointerAt } from './failures.ts';
import { asFailure, wrongContent, type Results } from './server.ts';
import { lfsSettings } from './settings.ts';
import { distinctPointers, outcomeOf, transferSettings, type LfsTransferOutcome } from './transfer.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';

export interface UploadTarget {
  /** A remote's name, or a URL. */
  readonly remote: string;
  /** Which of the remote's URLs. By default the first. */
  readonly url?: string | undefined;
  /** The remote's ref that the contents are for. */
  readonly ref?: string | undefined;
}

const NOT_HERE = fatal('missing-object', 'the content is neither here nor on the remote', {
  hint: 'Get it with `git lfs fetch --all <remote>`, or set lfs.allowIncompletePush to push without it.',
});

/** Gives the remote the contents that it lacks, or throws. */
export async function uploadContents(
  repo: Repository,
  target: UploadTarget,
  files: readonly PointerAt[],
): Promise<LfsTransferOutcome> {
  const pointers = distinctPointers(files);
  const outcome = outcomeOf(files, pointers.length > 0 ? await send(repo, target, pointers) : new Map());
  const { failures } = outcome;
  const isOnlyIncomplete = failures.length > 0 && failures.every(({ reason }) => reason === NOT_HERE.message);
  if (isOnlyIncomplete && lfsSettings(repo).bool('lfs.allowIncompletePush')) {
    for (const line of summaryOf(failures, 'is pushed as a pointer alone')) repo.invocation.warn(line);
  } else {
    checkTransferred(failures, 'upload');
  }
  return outcome;
}

async function send(
  repo: Repository,
  target: UploadTarget,
  pointers: readonly Pointer[],
): Promise<Results<boolean>> {
  const read = readerFor(repo, pointers);
  const endpoint = findEndpoint(repo, target.remote, 'upload', target.url);
  if ('local' in endpoint) {
    const destination = new LfsObjects(endpoint.local);
    const copy = async (pointer: Pointer): Promise<boolean> => {
      if (destination.has(pointer)) return false;
      destination.keep(pointer, read(pointer));
      return true;
    };
    const results: Results<boolean> = new Map();
    for (const pointer of pointers) results.set(pointer.oid, await copy(pointer).catch(asFailure));
    return results;
  }
  const { server } = endpoint;
  const settings = transferSettings(repo, 'Uploading LFS objects', pointers, target.ref);
  const question = JSON.stringify(['lfs upload', server.url, pointers]);
  return repo.invocation.outside(question, () => server.upload(pointers, settings, read));
}

/** Reads and checks a content, which happens only if the remote asks for it. */
function readerFor(
  repo: Repository,
  pointers: readonly Pointer[],
): (pointer: Pointer) => Uint8Array<ArrayBuffer> {
  const objects = new LfsObjects(repo);
  const open = (pointer: Pointer): Content | undefined => repo.volume.open(objects.pathOf(pointer));
  if (!(repo.volume instanceof TreeVolume)) return (pointer) => readChecked(open(pointer), pointer);
  // A store is not locked during the upload, so its files are opened now. That reads none of them.
  const opened = new Map(pointers.map((pointer) => [pointer.oid, open(pointer)]));
  return (pointer) => readChecked(opened.get(pointer.oid), pointer);
}

function readChecked(content: Content | undefined, { oid, size }: Pointer): Uint8Array<ArrayBuffer> {
  if (content?.size !== size) throw NOT_HERE;
  const bytes = new Uint8Array(content.read(0, size));
  if (pointerTo(bytes).oid !== oid) throw wrongContent('the local');
  return bytes;
}
