import { fatal } from '../primitives/errors.ts';
import type { Index } from '../repository/index/index.ts';
import { parsePathspec, type Pathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { refreshIndex, type StalePath } from '../repository/work-tree/refresh.ts';
import { Stager, Unstageable, type StagedPath } from '../repository/work-tree/stager.ts';
import { Selection } from './add/selection.ts';
import type { AddOptions } from './add/options.ts';
import { writeObject } from '../repository/objects/write.ts';

export interface AddOutcome {
  /** What changed in the index. */
  readonly staged: readonly StagedPath[];
  /** Files and directories that were asked for by name, and left out since they are ignored. */
  readonly ignored: readonly string[];
  /** Paths and pathspecs that were left out since they lie outside the sparse checkout. */
  readonly outsideSparse: readonly string[];
  /** Repositories inside the work tree that were added as a bare link to their commit. */
  readonly embedded: readonly string[];
  /** Files that could not be added, and were passed over. */
  readonly failed: readonly string[];
  /** Entries that are no regular files, and so cannot take `executable`. */
  readonly notRegular: readonly string[];
}

/** Stages the content of files for the next commit. `onEmbedded` hears of each repository as it is added. */
export function add(
  repo: Repository,
  options: AddOptions = {},
  onEmbedded?: (path: string) => void,
): AddOutcome {
  repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const pathspec = parsePathspec(repo, options.paths ?? []);
  const { intentToAdd: intentOnly, renormalize, dryRun } = options;
  const stager = new Stager(repo, index, { intentOnly, renormalize, dryRun });
  const selection = new Selection(repo, index, stager.workTree, pathspec, options);
  const before = index.entries.slice();
  const { paths: newPaths, ignored, outsideSparse } = selection.findNewPaths();

  const staged: StagedPath[] = [];
  const failed: string[] = [];
  const stage = (path: string, lastErrorLine: string): void => {
    try {
      if (stager.stage(path)) staged.push({ path, action: 'added' });
    } catch (error) {
      if (!(error instanceof Unstageable)) throw error;
      if (!ignoresErrors(repo, options)) throw error.ending(lastErrorLine);
      for (const problem of error.problems) repo.invocation.warn(problem, 'error');
      failed.push(path);
    }
  };

  const tracked = renormalize ? renormalizable(index, stager, pathspec) : stager.pendingChanges(pathspec);
  for (const change of tracked.filter(({ path }) => selection.mayChange(path))) {
    if (change.action === 'added') stage(change.path, 'updating files failed');
    else if (options.removals ?? true) {
      index.remove(change.path);
      staged.push(change);
    }
  }
  for (const path of newPaths) {
    stage(path, 'adding files failed');
    if (index.get(path)?.mode === Mode.gitlink) onEmbedded?.(path);
  }
  const notRegular =
    options.executable === undefined ? [] : setExecutable(index, selection, options.executable);

  if (!dryRun) {
    // An intent-to-add entry names the empty blob, so that object must exist.
    if (intentOnly) writeObject(repo.objects, 'blob', new Uint8Array());
    const { entries } = index;
    const hasChanged = entries.length !== before.length || entries.some((entry, at) => entry !== before[at]);
    if (hasChanged) repo.writeIndex(index);
  }
  const embedded = newPaths.filter((path) => index.get(path)?.mode === Mode.gitlink);
  return { staged, ignored, outsideSparse, embedded, failed, notRegular };
}

/** The outcome for an empty list of paths. */
export function addNothing(): AddOutcome {
  return { staged: [], ignored: [], outsideSparse: [], embedded: [], failed: [], notRegular: [] };
}

/** Brings the stamps of matching entries up to date, and stages nothing. */
export function refreshPaths(
  repo: Repository,
  paths: readonly string[],
): { stale: StalePath[]; outsideSparse: string[] } {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const pathspec = parsePathspec(repo, paths);
  const outsideSparse = new Selection(repo, index, new WorkTree(repo, index), pathspec, {}).checkAllTracked();
  const stale = refreshIndex(repo, index, pathspec);
  repo.writeIndex(index);
  return { stale, outsideSparse };
}

function ignoresErrors({ config }: Repository, options: AddOptions): boolean {
  return options.ignoreErrors ?? config.bool('add.ignoreErrors') ?? config.bool('add.ignore-errors') ?? false;
}

/** The tracked files that `--renormalize` reads again. It fails if one is missing. */
function renormalizable(index: Index, { workTree }: Stager, pathspec: Pathspec): StagedPath[] {
  const entries = index.entries.filter(
    ({ path, stage, mode, skipWorktree }) =>
      stage === 0 && mode !== Mode.gitlink && !skipWorktree && pathspec.matches(path),
  );
  return entries.map(({ path }) => {
    if (workTree.lstat(path) !== undefined) return { path, action: 'added' };
    throw fatal('not-found', `unable to stat '${path}': No such file or directory`, { paths: [path] });
  });
}

/** Sets or clears the executable bit of the selected entries. Gives the paths that are not regular files. */
function setExecutable(index: Index, selection: Selection, executable: boolean): string[] {
  const entries = selection.changeableEntries();
  const mode = executable ? Mode.executable : Mode.file;
  for (const entry of entries) if (isRegular(entry.mode) && entry.stage === 0) index.set({ ...entry, mode });
  return entries.filter((entry) => !isRegular(entry.mode)).map(({ path }) => path);
}
