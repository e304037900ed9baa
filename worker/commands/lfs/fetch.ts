import { clashingOptions } from '../../primitives/errors.ts';
import { dirname } from '../../primitives/path.ts';
import { downloadContents } from '../../remote/lfs/download.ts';
import { checkTransferred } from '../../remote/lfs/failures.ts';
import { lfsRemoteName, lfsSettings, pathSelector, type LfsPathOptions } from '../../remote/lfs/settings.ts';
import type { LfsTransferOutcome } from '../../remote/lfs/transfer.ts';
import { walkObjects } from '../../repository/objects/reachable.ts';
import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { holdsPointer, writeContents, type Fillable } from './fill.ts';
import {
  pointersInIndex,
  pointersInTree,
  pointersReached,
  requireRevision,
  requireTree,
  tipsBelow,
} from './scan.ts';

export interface LfsPullOptions extends LfsPathOptions {
  /** A remote's name, a URL or a path. By default the current branch's remote, or `origin`. */
  readonly remote?: string;
}

export interface LfsFetchOptions extends LfsPullOptions {
  /** Whose files to download. By default HEAD's, or with `all`, those of every ref. */
  readonly revisions?: readonly string[];
  /** Whether to download every version in their history too, at any path. */
  readonly all?: boolean;
}

export interface LfsCheckoutOutcome {
  /** The files that were given their contents. */
  readonly paths: readonly string[];
}

export interface LfsPullOutcome extends LfsTransferOutcome, LfsCheckoutOutcome {}

/** Downloads contents, and changes no file. What cannot be had is in the outcome: see `checkDownloaded`. */
export function fetchLfs(repo: Repository, options: LfsFetchOptions = {}): Promise<LfsTransferOutcome> {
  const { remote = lfsRemoteName(repo), revisions } = options;
  const head = repo.refs.head().oid;
  const heads = head === undefined ? [] : [head];
  if (options.all) {
    if (options.include) throw clashingOptions('all', 'include');
    if (options.exclude) throw clashingOptions('all', 'exclude');
    const tips = revisions?.map((text) => requireRevision(repo, text)) ?? [
      ...heads,
      ...tipsBelow(repo, ['refs/']),
    ];
    return downloadContents(repo, remote, pointersReached(repo, walkObjects(repo.objects, tips)));
  }
  const isSelected = pathSelector(repo, lfsSettings(repo), options);
  const files = (revisions ?? heads).flatMap((text) => pointersInTree(repo, requireTree(repo, text)));
  const selected = files.filter(({ path }) => isSelected(path));
  return downloadContents(repo, remote, selected);
}

/** Downloads the contents of the files that are checked out, and puts them in place of their pointers. */
export async function pullLfs(repo: Repository, options: LfsPullOptions = {}): Promise<LfsPullOutcome> {
  if (repo.workTree === undefined) return { ...(await fetchLfs(repo, options)), paths: [] };
  const files = checkedOutFiles(repo, pathSelector(repo, lfsSettings(repo), options));
  const outcome = await downloadContents(repo, options.remote ?? lfsRemoteName(repo), files);
  return { ...outcome, paths: fillUnedited(repo, files) };
}

/** Puts the contents that are here in place of their pointers. */
export function checkOutLfs(repo: Repository, options: LfsPathOptions = {}): LfsCheckoutOutcome {
  return { paths: fillUnedited(repo, checkedOutFiles(repo, pathSelector(repo, undefined, options))) };
}

/** Throws if a content could not be had. The others are to be stored first. */
export function checkDownloaded({ failures }: LfsTransferOutcome): void {
  checkTransferred(failures, 'download');
}

function checkedOutFiles(repo: Repository, isSelected: (path: string) => boolean): Fillable[] {
  const index = repo.readIndex();
  const { attributes } = new WorkTree(repo, index);
  // Without the attribute, a content would count as an edit of its pointer.
  const isTracked = (path: string): boolean => attributes.of(path).get('filter') === 'lfs';
  return pointersInIndex(repo, index)
    .filter(
      ({ path, stage, skipWorktree }) => stage === 0 && !skipWorktree && isSelected(path) && isTracked(path),
    )
    .map(({ path, pointer, mode, oid }) => ({ path, pointer, file: { mode, oid } }));
}

/** Writes each file that is its pointer, or is missing with nothing in its way. */
function fillUnedited(repo: Repository, files: readonly Fillable[]): string[] {
  const workTree = new WorkTree(repo, repo.readIndex());
  const isFree = (path: string): boolean => {
    if (workTree.lstat(path) !== undefined) return false;
    return workTree.list(dirname(path)) !== undefined || isFree(dirname(path));
  };
  const unedited = files.filter((file) => holdsPointer(workTree, file) || isFree(file.path));
  return writeContents(repo, unedited);
}
