import { splitMessage } from '../../history/refs/fields-object.ts';
import { branchNameOf, HEADS, plainRefName, REMOTES } from '../../repository/refs/names.ts';
import { filterRefs, soundRefs, type RefFilter } from '../../history/refs/selection.ts';
import { sortRefs } from '../../history/refs/sorting.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Repository } from '../../repository/repository.ts';
import { trackingOf, type Tracking } from '../../history/tracking.ts';
import { listWorktrees } from '../../repository/worktrees/worktrees.ts';

export interface ListBranchOptions extends RefFilter {
  /** By default, `local`. */
  readonly kind?: 'local' | 'remote' | 'all';
  /** Fields to sort by, such as `-committerdate`. They outrank `branch.sort`, and the last one counts most. */
  readonly sort?: readonly string[];
  /** Whether to add `subject` and `tracking`, which take reading commits. */
  readonly details?: boolean;
}

export interface Branch {
  /** `main`, or `origin/main`. */
  readonly name: string;
  /** `refs/heads/main`, or `refs/remotes/origin/main`. */
  readonly ref: string;
  readonly oid: string;
  /** Whether it is a remote-tracking branch. */
  readonly remote: boolean;
  /** Whether HEAD is on it. */
  readonly current: boolean;
  /** The full name that a symbolic ref, such as `origin/HEAD`, leads to. */
  readonly target?: string;
  /** The path of a worktree that has it checked out. */
  readonly worktree?: string;
  /** The subject of its commit, with `details`. */
  readonly subject?: string;
  /** How it stands to its upstream, with `details`. */
  readonly tracking?: Tracking;
}

/** Lists branches. Patterns are matched against their short names. */
export function listBranches(repo: Repository, options: ListBranchOptions = {}): Branch[] {
  const branches = branchRefs(repo, options).filter(({ name }) => name !== 'HEAD');
  return describeBranches(repo, branches, options.details);
}

/** The refs of a list of branches. As in git's, a detached HEAD comes first. */
export function branchRefs(repo: Repository, options: ListBranchOptions): Ref[] {
  const { kind = 'local', sort = [], ignoreCase } = options;
  const head = repo.refs.head();
  const refs = [
    ...(kind === 'remote' ? [] : soundRefs(repo, HEADS)),
    ...(kind === 'local' ? [] : soundRefs(repo, REMOTES)),
    ...(kind !== 'remote' && head.ref === undefined && head.oid ? [{ name: 'HEAD', oid: head.oid }] : []),
  ];
  const chosen = filterRefs(repo, refs, options, 'short').filter(
    ({ oid }) => !options.details || repo.objects.peel(oid, 'commit'),
  );
  const sorted = sortRefs(repo, chosen, [...repo.config.getAll('branch.sort'), ...sort], ignoreCase);
  return sorted.sort((a, b) => Number(b.name === 'HEAD') - Number(a.name === 'HEAD'));
}

export function describeBranches(repo: Repository, refs: readonly Ref[], details = false): Branch[] {
  const head = repo.refs.follow('HEAD')?.name;
  const worktrees = new Map(listWorktrees(repo).map(({ ref, path }) => [ref, path]));
  return refs.map(({ name: ref, oid, target }) => {
    const local = branchNameOf(ref);
    const commit = details ? repo.objects.peel(oid, 'commit') : undefined;
    return {
      name: plainRefName(ref),
      ref,
      oid,
      remote: ref.startsWith(REMOTES),
      current: ref === head,
      target,
      worktree: local && worktrees.get(ref),
      subject: commit && splitMessage(repo.objects.readCommit(commit).message).subject,
      tracking: details && local !== undefined ? trackingOf(repo, local) : undefined,
    };
  });
}
