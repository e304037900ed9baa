import { applyChanges } from '../checkout/writer.ts';
import { fatal } from '../primitives/errors.ts';
import { leadingDirectories, resolvePath } from '../primitives/path.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import { Repository } from '../repository/repository.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { makeDirectories } from '../storage/files.ts';

export interface CheckoutIndexOptions {
  /** Whether what is in the way is overwritten. */
  readonly force?: boolean | undefined;
  /** Whether files that do not exist are written. They are by default. */
  readonly create?: boolean | undefined;
  /** What goes before each path: a directory with its slash, or the start of a name. */
  readonly prefix?: string | undefined;
}

/** Writes the files of some entries, and gives them fresh stamps in `index`. Gives the paths that were in the way. */
export function checkoutEntries(
  repo: Repository,
  index: Index,
  entries: readonly IndexEntry[],
  options: CheckoutIndexOptions,
): string[] {
  const { force = false, create = true, prefix = '' } = options;
  const nameStart = prefix.slice(prefix.lastIndexOf('/') + 1);
  const root = resolvePath(repo.requireWorkTree(), prefix.slice(0, prefix.length - nameStart.length));
  makeDirectories(repo.volume, root);
  const { gitDir, commonDir, invocation } = repo;
  const target =
    root === repo.workTree ? repo : new Repository(invocation, { gitDir, commonDir, workTree: root });
  const workTree = new WorkTree(target, index);

  const inTheWay: string[] = [];
  const changes = entries.flatMap((entry) => {
    const path = nameStart + entry.path;
    const stat = workTree.lstat(path);
    if (stat === undefined && !create) return [];
    if (stat !== undefined && workTree.isUntouched({ ...entry, path })) return [];
    const blocker = leadingDirectories(path).find(
      (above) => (workTree.lstat(above)?.type ?? 'directory') !== 'directory',
    );
    if (force || (stat === undefined && blocker === undefined)) return { path, file: entry };
    if (stat === undefined)
      throw fatal(
        'already-exists',
        `cannot create directory at '${prefix}${blocker?.slice(nameStart.length)}': File exists`,
      );
    inTheWay.push(prefix + entry.path);
    return [];
  });
  applyChanges(target, prefix === '' ? index : index.clone(), changes);
  return inTheWay;
}

/** Writes an entry to a file of a new name at the top of the work tree, and gives that name. */
export function checkoutTemporary(repo: Repository, index: Index, entry: IndexEntry): string {
  const workTree = new WorkTree(repo, index);
  const name = `.merge_${entry.mode === Mode.symlink ? 'link' : 'file'}_${crypto.randomUUID().slice(0, 6)}`;
  const blob = repo.objects.readBlob(entry.oid);
  const bytes = isRegular(entry.mode) ? workTree.converter.toWorkTree(entry.path, blob, entry.oid) : blob;
  repo.volume.writeFile(workTree.absolute(name), bytes, { exclusive: true, mode: 0o600 });
  return name;
}
