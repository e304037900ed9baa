import { patchContent } from '../../checkout/hunks/apply.ts';
import type { PatchHunk } from '../../checkout/hunks/patch.ts';
import { compareTrees } from '../../diff/compare.ts';
import { Differ } from '../../diff/differ.ts';
import type { FilePair } from '../../diff/pairs.ts';
import type { Place } from '../../checkout/hunks/mode.ts';
import { refusal, type GitError } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { refusalOf } from '../combining/check-out.ts';
import { writeObject } from '../../repository/objects/write.ts';

/** Applies the patch from one tree to another to the versions that `current` gives. All of it must fit. */
export async function replayChanges(
  repo: Repository,
  [from, to]: readonly [Oid, Oid],
  place: Place,
  current: (path: string) => Version | undefined,
): Promise<Map<string, Version | undefined>> {
  const pairs = compareTrees(repo, from, to, { ignoreSubmodules: 'none' });
  const differ = new Differ(repo, {});
  await differ.prepare(pairs);
  const results = new Map<string, Version | undefined>();
  const misfits: GitError[] = [];
  for (const pair of pairs) {
    const misfit = await refusalOf(() =>
      results.set(pair.path, patched(repo, differ, pair, place, current(pair.path))),
    );
    if (misfit) misfits.push(misfit);
  }
  if (misfits.length === 0) return results;
  throw refusal('patch-does-not-apply', misfits.map(({ message }) => message).join('\n'), {
    paths: misfits.flatMap(({ paths }) => paths),
    stderr: misfits.map(({ stderr }) => stderr).join(''),
  });
}

function patched(
  { objects }: Repository,
  differ: Differ,
  pair: FilePair,
  place: Place,
  found: Version | undefined,
): Version | undefined {
  const { path, before, after } = pair;
  if (found?.oid === before?.oid || before?.mode === Mode.gitlink)
    return after && { oid: after.oid, mode: found && before?.mode === after.mode ? found.mode : after.mode };
  const { texts, hunks } = differ.patchOf(pair);
  if (texts.binary && found && before)
    throw refusal('patch-does-not-apply', `${path}: patch does not apply`, { paths: [path] });
  let kind: PatchHunk['kind'] = 'text';
  if (!before) kind = 'addition';
  else if (!after) kind = 'deletion';
  const steps = hunks.map((hunk): PatchHunk => ({ ...hunk, kind }));
  const target = found && {
    mode: found.mode,
    bytes: found.mode === Mode.gitlink ? new Uint8Array() : objects.readBlob(found.oid),
  };
  const result = patchContent(target, { path, before, after, hunks: steps }, place);
  const mode = before?.mode === after?.mode ? result?.mode : after?.mode;
  return result && mode && { mode, oid: writeObject(objects, 'blob', result.bytes) };
}
