import { planRemerge } from '../checkout/plan-remerge.ts';
import { planRestore, type RestoreRequest } from '../checkout/plan-restore.ts';
import { fileChangesOf, type FileChange } from '../checkout/plan.ts';
import { findTarget, type Target } from '../checkout/target.ts';
import { applyChanges } from '../checkout/writer.ts';
import type { ConflictStyle } from '../libgit2/merge-text.ts';
import { fatal } from '../primitives/errors.ts';
import { loadCode } from '../repository/load-code.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { orEmptyTree } from '../history/revisions/unborn.ts';
import { EMPTY_TREE } from '../repository/objects/oid.ts';
import { recursesByDefault } from '../repository/submodules/submodules.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { runPostCheckoutHook } from './switch.ts';

export interface PathOptions {
  /** Pathspecs. Each must match something. */
  readonly paths: readonly string[];
  /** A commit or tree to take the content from. */
  readonly source?: string;
  /** Whether tracked paths that the source lacks are kept. They are by `checkout`, and not by `restore`. */
  readonly overlay?: boolean;
  /** What an unmerged path is restored to: one side, or with `merge` the conflict itself, even if it was resolved. */
  readonly unmerged?: 'refuse' | 'ours' | 'theirs' | 'merge';
  /** Whether unmerged paths that would be refused are passed over. */
  readonly ignoreUnmerged?: boolean;
  /** How conflicts are marked. By default `merge.conflictStyle`. */
  readonly conflictStyle?: ConflictStyle;
  /** Whether paths that a sparse checkout hides are restored too. */
  readonly ignoreSkipWorktree?: boolean;
  /** Whether active submodules move to the commits that are recorded for them. By default `submodule.recurse`. */
  readonly recurseSubmodules?: boolean;
}

export interface RestoreOptions extends PathOptions {
  /** Whether the index is restored. Then the source is HEAD by default, and otherwise the index. */
  readonly staged?: boolean;
  /** Whether the work tree is restored. By default it is, unless `staged` is given. */
  readonly worktree?: boolean;
}

export interface RestoreOutcome {
  /** The files that were written or removed. Those that were right already are not touched. */
  readonly files: readonly FileChange[];
  /** The paths whose index entries changed. */
  readonly staged: readonly string[];
  /** The paths whose files now show their conflict. */
  readonly conflicts: readonly string[];
  /** The unmerged paths that were passed over. */
  readonly ignored: readonly string[];
}

type Places = Pick<RestoreRequest, 'staged' | 'worktree'>;

/** Overwrites paths in the work tree, the index or both with their content in a commit or the index. */
export async function restore(repo: Repository, options: RestoreOptions): Promise<RestoreOutcome> {
  const { source, ...places } = resolveTypedRestore(repo, options);
  const outcome = await restorePaths(repo, source, { overlay: false, ...options, ...places });
  await runHookAfterRestore(repo);
  return outcome;
}

/** Like `resolveRestore`, and an unborn HEAD is a source with no files. */
export function resolveTypedRestore(
  repo: Repository,
  options: Pick<RestoreOptions, 'source' | 'staged' | 'worktree'>,
): ReturnType<typeof resolveRestore> {
  const name = options.source ?? (options.staged ? 'HEAD' : undefined);
  if (name === undefined) return resolveRestore(repo, options);
  const { source, ...places } = resolveRestore(repo, { ...options, source: orEmptyTree(repo, name) });
  return {
    source: source && { ...source, name: source.tree === EMPTY_TREE ? name : source.name },
    ...places,
  };
}

/** Fills in `restore`'s defaults for where it reads and where it writes. */
export function resolveRestore(
  repo: Repository,
  options: Pick<RestoreOptions, 'source' | 'staged' | 'worktree'>,
): { source: Target | undefined; staged: boolean; worktree: boolean } {
  const { staged = false, worktree = options.staged === undefined } = options;
  const name = options.source ?? (staged ? 'HEAD' : undefined);
  const source = name === undefined || name === '-' ? undefined : findTarget(repo, name);
  if (name !== undefined && source === undefined)
    throw fatal('unknown-revision', `could not resolve ${name}`);
  return { source, staged, worktree };
}

/** Restores paths from `source`, or else from the index. Both `restore` and `checkout -- <paths>` call it. */
export async function restorePaths(
  repo: Repository,
  source: Target | undefined,
  options: Omit<PathOptions, 'source'> & Places,
): Promise<RestoreOutcome> {
  const { paths, staged, worktree, overlay = true, unmerged = 'refuse' } = options;
  repo.requireWorkTree();
  if (paths.length === 0) throw fatal('invalid-argument', 'you must specify path(s) to restore');
  const pathspec = parsePathspec(repo, paths);
  checkedPlaces(options);
  if (!worktree && unmerged !== 'refuse') {
    const names = unmerged === 'merge' ? "'--merge' or '--conflict'" : "'--ours' or '--theirs'";
    throw fatal('invalid-argument', `${names} cannot be used with --staged`);
  }

  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const { ignoreUnmerged = false, ignoreSkipWorktree = false } = options;
  const tree = source?.tree;
  const plan = planRestore(repo, index, {
    pathspec,
    tree,
    staged,
    worktree,
    overlay,
    unmerged,
    ignoreUnmerged,
    ignoreSkipWorktree,
  });
  const changes = [...plan.changes, ...(await planRemerge(repo, index, plan.remerge, options))].sort(byPath);
  if (worktree && (options.recurseSubmodules ?? recursesByDefault(repo))) {
    const { applyWithSubmodules } = await loadCode(
      repo.invocation,
      'submodules',
      () => import('../checkout/submodules.ts'),
    );
    applyWithSubmodules(repo, index, { changes, obstacles: [] }, { force: true, resetting: plan.submodules });
  } else {
    applyChanges(repo, index, changes);
  }
  if (staged || tree === undefined) repo.writeIndex(index);
  return {
    files: fileChangesOf(changes),
    staged: changes.filter((change) => change.index !== undefined).map(({ path }) => path),
    conflicts: [...plan.remerge.keys()],
    ignored: plan.ignored,
  };
}

export function checkedPlaces(places: Places): Places {
  if (places.staged || places.worktree) return places;
  throw fatal('invalid-argument', "neither '--staged' or '--worktree' is specified");
}

export async function runHookAfterRestore(repo: Repository): Promise<number> {
  const head = repo.refs.resolve('HEAD');
  return runPostCheckoutHook(repo, head, head, false);
}
