import { defined, fatal, GitError } from '../primitives/errors.ts';
import { basename, isWithin, joinPath, resolvePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { repositoryAt } from '../repository/discovery.ts';
import { holdsRepository } from '../repository/location.ts';
import type { Invocation } from '../repository/invocation.ts';
import { isDirectory } from '../storage/files.ts';
import { isNotDownloaded, isPromised } from '../storage/promised.ts';
import { unlessUnreadable } from '../storage/store-errors.ts';
import type { Entry } from '../storage/transfer/entry.ts';
import { writeZip } from '../storage/transfer/zip-write.ts';
import { TreeVolume } from '../storage/tree-volume.ts';

export interface ExportZipOptions {
  /** The directory to pack. The zip holds one folder of its name. */
  readonly dir: string;
  /** `repository`, the default, is all that is there. `work-tree` leaves out every `.git`. */
  readonly contents?: 'repository' | 'work-tree' | undefined;
  /** `skip` leaves out the files that damage to the store has touched, and lazy ones that cannot be had, with a warning for each. */
  readonly damaged?: 'refuse' | 'skip' | undefined;
}

/** Packs a directory as it is now, with uncommitted and ignored files, modes and symlinks. */
export function exportZip(invocation: Invocation, options: ExportZipOptions): Blob {
  const { volume, cwd } = invocation;
  const top = volume.realpath(resolvePath(cwd, options.dir));
  if (top === undefined || !isDirectory(volume, top)) {
    throw fatal('not-found', `cannot export '${options.dir}': No such directory`);
  }
  const withGit = options.contents !== 'work-tree';
  const skipsDamaged = options.damaged === 'skip';
  const attempt = <T>(read: () => T): T | undefined => (skipsDamaged ? unlessLost(read) : read());
  if (skipsDamaged && volume instanceof TreeVolume) volume.tolerateDamage();
  if (withGit && holdsRepository(volume, top)) attempt(() => checkSelfContained(invocation, top));
  attempt(() => volume.needFiles?.(top));
  const isLazy = (path: string): boolean =>
    volume instanceof TreeVolume && isPromised(defined(volume.lstat(path)));
  let loaded = 0;

  function* entriesAt(absolute: string, path: string): Generator<Entry> {
    const { type, mode, stamp } = defined(volume.lstat(absolute));
    const shared = { path, mode, mtimeMs: stamp.mtime * 1000 };
    invocation.progress({ phase: 'Packing files', loaded: ++loaded, unit: 'files' });
    if (type === 'file') {
      const bytes = attempt(() => defined(volume.readFile(absolute)));
      if (bytes) yield { ...shared, type, bytes };
      else
        invocation.warn(
          `'${absolute}' ${isLazy(absolute) ? 'is not here yet' : 'is damaged'}, and was left out`,
        );
    }
    if (type === 'symlink') yield { ...shared, type, target: volume.readlink(absolute) };
    if (type !== 'directory') return;
    yield { ...shared, type };
    for (const name of [...defined(volume.list(absolute)).keys()].sort(compareText)) {
      if (withGit || name !== '.git') yield* entriesAt(joinPath(absolute, name), `${path}/${name}`);
    }
  }
  return writeZip(entriesAt(top, basename(top) || 'store'));
}

/** The zip of a linked worktree or a submodule would look like a backup, and hold no history. */
function checkSelfContained(invocation: Invocation, top: string): void {
  const repo = repositoryAt(invocation, top);
  const parts = repo ? [repo.commonDir, ...repo.objects.directories.map(({ path }) => path)] : [];
  const outside = parts.find((path) => !isWithin(top, path));
  if (outside === undefined) return;
  throw fatal('unsupported', `cannot export '${top}': its history is kept in '${outside}'`, {
    hint: "Export a directory that holds both, or only the files, with `contents: 'work-tree'`.",
  });
}

/** A rescue must save what it can, offline or locked out of the remote too. */
function unlessLost<T>(read: () => T): T | undefined {
  try {
    return unlessUnreadable(read);
  } catch (error) {
    const isLockedOut = error instanceof GitError && /^(unauthorized|forbidden)$/.test(error.code);
    if (isNotDownloaded(error) || isLockedOut) return undefined;
    throw error;
  }
}
