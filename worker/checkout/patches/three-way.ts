import { pathOf } from '../../diff/patch-file/patched-file.ts';
import { loadLibgit2 } from '../../libgit2/libgit2.ts';
import { equalBytes } from '../../primitives/bytes.ts';
import type { Conflict } from '../../repository/index/index.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import type { Mode } from '../../repository/objects/tree.ts';
import type { Draft } from '../draft.ts';
import { ContentMerger } from '../merge/content.ts';
import type { Unstored } from '../plan.ts';
import { misfit, patchBytes, type ContentOptions, type PatchJob } from './content.ts';
import type { PatchListener } from './events.ts';
import { writeObject } from '../../repository/objects/write.ts';

const LABELS = { base: 'base', ours: 'ours', theirs: 'theirs' };

/** The blob that an `index` line names, if it is here. */
export function blobNamed(objects: Objects, id = ''): Oid | undefined {
  if (id.length < 4) return undefined;
  const candidates = isOid(id) ? [id] : objects.withPrefix(id);
  const blobs = candidates.filter((oid) => objects.typeOf(oid) === 'blob');
  return blobs.length === 1 ? blobs[0] : undefined;
}

/** Applies a patch to the blob that it was made from, and merges the result with `ours`. */
export async function mergePatch(
  repo: Draft,
  job: PatchJob,
  ours: Unstored,
  mode: Mode,
  options: ContentOptions,
  tell: PatchListener,
): Promise<{ bytes: Uint8Array; conflict?: Conflict }> {
  const { objects } = repo;
  const { file } = job;
  const baseId = file.before && blobNamed(objects, file.ids?.before);
  if (file.before && !baseId) throw misfit('repository lacks the necessary blob to perform 3-way merge.');
  const base = baseId ? objects.readBlob(baseId) : new Uint8Array();
  const theirs = patchBytes(objects, base, job, options, tell).bytes;
  if (equalBytes(base, ours.bytes) || equalBytes(theirs, ours.bytes)) return { bytes: theirs };

  const merger = new ContentMerger(repo, await loadLibgit2(repo.invocation), {});
  const { bytes, conflicted } = await merger.merge(pathOf(file), { base, ours: ours.bytes, theirs }, LABELS);
  if (!conflicted) return { bytes };
  const stage = (content: Uint8Array): Conflict[0] => ({ mode, oid: writeObject(objects, 'blob', content) });
  return { bytes, conflict: [baseId ? stage(base) : undefined, stage(ours.bytes), stage(theirs)] };
}
