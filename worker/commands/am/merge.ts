import { Draft } from '../../checkout/draft.ts';
import { withRecursiveConflicts } from '../../checkout/merge/recursive-conflicts.ts';
import type { MergedTree } from '../../checkout/merge/trees.ts';
import { blobNamed } from '../../checkout/patches/three-way.ts';
import type { PatchedFile } from '../../diff/patch-file/patched-file.ts';
import type { ThreeSides } from '../../libgit2/merge-text.ts';
import { refusal } from '../../primitives/errors.ts';
import { compareText } from '../../primitives/text.ts';
import { Index, indexEntry } from '../../repository/index/index.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { Mode, sameVersion } from '../../repository/objects/tree.ts';
import { diffTrees, lookUpPath } from '../../repository/objects/tree-walk.ts';
import type { Repository } from '../../repository/repository.ts';
import { applyFiles } from '../apply.ts';
import type { PatchFitting } from '../apply/options.ts';
import { checkOutMerge } from '../combining/check-out.ts';
import { mergeWith } from '../combining/strategies.ts';
import { withoutDirectoryRenames } from '../rebase/apply.ts';
import type { AmListener } from './options.ts';
import type { AmState } from './state.ts';

/** Applies a patch to the blobs that it was made from, and merges that change into the index and the work tree. */
export async function mergePatchedBase(
  repo: Repository,
  state: AmState,
  files: readonly PatchedFile[],
  fitting: PatchFitting,
  subject: string,
  tell: AmListener,
): Promise<MergedTree> {
  const { objects } = repo;
  const staged = repo.readIndex();
  const scratch = baseOf(repo, staged, files);
  const base = writeTree(objects, scratch);
  state.saveMergeIndex(scratch);
  const differences = scratch.entries
    .filter((entry) => !sameVersion(entry, staged.get(entry.path)))
    .map(({ path }) => ({ status: staged.has(path) ? ('M' as const) : ('A' as const), path }));
  tell({ kind: 'base-built', differences });

  const options = { ...fitting, target: 'index' } as const;
  const outcome = await applyFiles(
    repo,
    [files],
    options,
    (event) => tell({ kind: 'patch', event }),
    scratch,
  );
  state.saveMergeIndex(scratch);
  tell({ kind: 'patched', outcome });
  tell({ kind: 'merging' });

  const ours = objects.treeOf(repo.refs.resolve('HEAD'));
  const trees = { base, ours, theirs: writeTree(objects, scratch) };
  const labels = { base: 'constructed merge base', ours: 'HEAD', theirs: subject };
  // The base holds only the patched files, so it would seem to tell of directories that were renamed.
  const draft = new Draft(withoutDirectoryRenames(repo));
  const merged = await mergeWith(draft, { strategy: 'recursive' }, trees, { labels });
  checkOutMerge(repo, ours, withRecursiveConflicts(draft, merged, [ours, trees.theirs]));
  noteResolved(repo, trees);

  const isDeleted = (path: string): boolean =>
    files.some(({ before, after }) => !after && before?.path === path);
  const removals = diffTrees(objects, ours, merged.tree)
    .filter(({ path, after }) => !after && isDeleted(path))
    .map(({ path }) => ({ path, text: `Removing ${path}` }));
  const messages = [...merged.messages, ...removals].sort((a, b) => compareText(b.path, a.path));
  tell({ kind: 'merged', lines: messages.map(({ text }) => text) });
  return merged;
}

/**
 * Notes in the index, as resolved conflicts, the paths that merged cleanly although no side's version could simply
 * be taken: both sides changed the file, or one lacks it. `checkout -m` can then merge them again, as it can after git.
 */
function noteResolved(repo: Repository, trees: ThreeSides<Oid>): void {
  const { objects } = repo;
  const index = repo.readIndex();
  for (const { path, before: base, after: theirs } of diffTrees(objects, trees.base, trees.theirs)) {
    const found = lookUpPath(objects, trees.ours, path);
    const ours = found?.mode === Mode.tree ? undefined : found;
    const takesTheirs = theirs !== undefined && (sameVersion(ours, base) || sameVersion(ours, theirs));
    if (!takesTheirs && index.conflictAt(path) === undefined)
      index.resolveUndo.set(path, [base, ours, theirs]);
  }
  repo.writeIndex(index);
}

/** An index of the versions that the patch starts from. */
function baseOf({ objects }: Repository, staged: Index, files: readonly PatchedFile[]): Index {
  const base = new Index();
  for (const { before, ids } of files) {
    if (before === undefined) continue;
    const { path } = before;
    const mode = before.mode ?? staged.get(path)?.mode ?? Mode.file;
    // A patch that only renames a file, or changes its mode, names no blob.
    const oid = ids ? blobNamed(objects, ids.before) : staged.get(path)?.oid;
    if (oid === undefined)
      throw refusal('patch-does-not-apply', `sha1 information is lacking or useless (${path}).`, {
        paths: [path],
        hint: 'A merge needs the version that the patch was made from. Fetch the commits that it builds on.',
      });
    base.set(indexEntry(path, { mode, oid }));
  }
  return base;
}
