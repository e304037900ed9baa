import { clashingOptions } from '../../primitives/errors.ts';
import type { PointerAt } from '../../remote/lfs/failures.ts';
import { pathSelector, type LfsPathOptions } from '../../remote/lfs/settings.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import { walkObjects } from '../../repository/objects/reachable.ts';
import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { holdsPointer } from './fill.ts';
import { pointersInIndex, pointersInTree, pointersReached, requireTree, tipsBelow } from './scan.ts';

export interface LfsListOptions extends LfsPathOptions {
  /** A commit or a tree. By default the index is listed, or without a work tree, HEAD. */
  readonly revision?: string;
  /** In place of a revision: every version in the history of all refs. */
  readonly all?: boolean;
}

export interface LfsFile {
  readonly path: string;
  /** The content's SHA-256, and its size in bytes. */
  readonly oid: string;
  readonly size: number;
  /** Whether the content is in the repository, so that it needs no download. */
  readonly isDownloaded: boolean;
  /** Whether the work tree has a file of that size at the path, and not the pointer. */
  readonly isCheckedOut: boolean;
}

export function listLfsFiles(repo: Repository, options: LfsListOptions = {}): LfsFile[] {
  const objects = new LfsObjects(repo);
  const workTree = repo.workTree === undefined ? undefined : new WorkTree(repo, repo.readIndex());
  const isSelected = pathSelector(repo, undefined, options);
  const isCheckedOut = (file: PointerAt): boolean =>
    workTree?.lstat(file.path)?.stamp.size === file.pointer.size && !holdsPointer(workTree, file);
  return pointersOf(repo, options)
    .filter(({ path }) => isSelected(path))
    .map((file) => ({
      path: file.path,
      oid: file.pointer.oid,
      size: file.pointer.size,
      isDownloaded: objects.has(file.pointer),
      isCheckedOut: isCheckedOut(file),
    }));
}

function pointersOf(repo: Repository, { revision, all }: LfsListOptions): PointerAt[] {
  if (all && revision !== undefined) throw clashingOptions('all', 'revision');
  if (all) return pointersReached(repo, walkObjects(repo.objects, tipsBelow(repo, ['refs/'])));
  if (revision !== undefined) return pointersInTree(repo, requireTree(repo, revision));
  if (repo.workTree !== undefined) return pointersInIndex(repo);
  return pointersInTree(repo, repo.objects.treeOf(repo.refs.head().oid));
}
