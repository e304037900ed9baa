import { defined, fatal, GitError } from '../primitives/errors.ts';
import type { Index } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { operationsInProgress, type Operation } from '../repository/state/operation-state.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { listUntracked } from '../repository/work-tree/untracked.ts';
import { trackingOf, type Tracking } from '../history/tracking.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { badSetting, envFlag } from '../repository/config/config.ts';
import { VolumeError } from '../storage/volume.ts';
import { listChanges, type StatusChange } from './status/changes.ts';
import { listConflicts, type StatusConflict } from './status/conflicts.ts';
import type { UntrackedMode, StatusOptions } from './status/options.ts';
import { rebaseProgress, type RebaseProgress } from './status/rebase.ts';

export type { StatusChange, StatusChangeKind, SubmoduleState } from './status/changes.ts';
export type { StatusConflict, StatusConflictKind } from './status/conflicts.ts';

export interface StatusOutcome {
  /** Undefined when HEAD is detached. */
  readonly branch: string | undefined;
  /** Undefined on a branch that has no commit yet. */
  readonly commit: Oid | undefined;
  /** Undefined unless the branch has an upstream. */
  readonly tracking: Tracking | undefined;
  /** The operations (a merge, a rebase…) that have stopped part of the way, the innermost first. */
  readonly operations: readonly Operation[];
  /** Only while `operations` has a rebase. */
  readonly rebase?: RebaseProgress;
  /** The tracked paths that have staged or unstaged changes, in order. */
  readonly changes: readonly StatusChange[];
  /** The unmerged paths, in order. */
  readonly conflicts: readonly StatusConflict[];
  /** The untracked paths, in order. A directory ends in a slash. */
  readonly untracked: readonly string[];
  /** The ignored paths. Empty unless the `ignored` option asks for them. */
  readonly ignored: readonly string[];
}

/** Compares HEAD, the index and the work tree. */
export function status(repo: Repository, options: StatusOptions = {}): StatusOutcome {
  repo.requireWorkTree();
  const index = repo.readIndex();
  const workTree = new WorkTree(repo, index);
  const outcome = statusOf(repo, index, repo.refs.resolve('HEAD'), options, workTree);
  if (workTree.hasRestamped) keepFreshStamps(repo, index);
  return outcome;
}

/** The status of any index, against any commit. Entries found clean by their content get fresh stamps. */
export function statusOf(
  repo: Repository,
  index: Index,
  commit: Oid | undefined,
  options: StatusOptions,
  workTree = new WorkTree(repo, index),
): StatusOutcome {
  const untracked = untrackedModeOf(repo, options);
  const { ignored } = options;
  if (ignored === 'matching' && untracked === 'no')
    throw fatal('invalid-argument', 'Unsupported combination of ignored and untracked-files arguments');
  const filter = options.paths?.length ? parsePathspec(repo, options.paths) : undefined;
  const wholeDirectories = untracked === 'normal';
  const others =
    untracked === 'no'
      ? undefined
      : listUntracked(repo, index, { filter, workTree, ignored, wholeDirectories });
  // A directory that stands where a tracked file should be shows as that file's deletion.
  const isOther = (path: string): boolean => !path.endsWith('/') || !index.has(path.slice(0, -1));
  const { ref, branch = ref } = repo.refs.head();
  const operations = operationsInProgress(repo);
  return {
    branch,
    commit,
    tracking: branch === undefined ? undefined : trackingOf(repo, branch),
    operations,
    ...(operations.includes('rebase') && { rebase: rebaseProgress(repo) }),
    changes: listChanges({ repo, index, workTree, filter }, repo.objects.treeOf(commit), {
      ...options,
      untracked,
    }),
    conflicts: listConflicts(index, workTree, filter),
    untracked: others?.untracked.filter(isOther) ?? [],
    ignored: others?.ignored.filter(isOther) ?? [],
  };
}

/** Which untracked files are listed. A bad `status.showUntrackedFiles` fails even if the options override it. */
export function untrackedModeOf({ config }: Repository, options: StatusOptions): UntrackedMode {
  const entry = config.entriesOf('status.showUntrackedFiles').at(-1);
  const setting = config.text('status.showUntrackedFiles') ?? 'normal';
  if (setting === 'no' || setting === 'normal' || setting === 'all') return options.untracked ?? setting;
  throw badSetting(defined(entry), `Invalid untracked files mode '${setting}'`);
}

/**
 * Writes the index with its fresh stamps, so that the next status need not read those files again. A failure is
 * no error: the index may be locked or read-only.
 */
function keepFreshStamps(repo: Repository, index: Index): void {
  const { env } = repo.invocation;
  if (env.GIT_OPTIONAL_LOCKS !== undefined && !envFlag(env, 'GIT_OPTIONAL_LOCKS')) return;
  try {
    repo.writeIndex(index);
  } catch (error) {
    const isLocked = error instanceof GitError && error.code === 'locked';
    if (!isLocked && !(error instanceof VolumeError)) throw error;
  }
}
